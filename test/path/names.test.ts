import { describe, expect, test } from "vitest";
import { check, exportAs } from "../../src/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import { parsed } from "./support.js";

const ks = (text: string) => ({ format: "ks", text });
const door = ks("init a\na -> b -> c -> a\na: req\nc: grant");

async function outcome(model, text: string, options = {}) {
  const { results, notes } = await check(model, text, options);
  return [results[0].holds, ...notes.map(({ message }) => message)];
}

describe("other tools' notation", () => {
  test.each([
    ["always (p implies eventually q)", "G (p -> F q)"],
    ["not p or q and tt", "!p | q & true"],
    ["not(p) until ff iff next p", "!p U false <-> X p"],
    ["X[2] p", "X X p"],
    ["AF[1:2] p", "A X (p | X p)"],
    ["G[0..1] p", "!(!p | X !p)"],
    ["F[1:$] p", "X F p"],
    ["X[1]", "X true"],
    ["O(p) S Y !q", "(O p) S (Y (!q))"],
    ["O U T & H(1) & Z", '("O" U "T") & "H(1)" & "Z"'],
    ["Y = 1 | not", '"Y = 1" | "not"'],
  ])("%s", (text, plain) => {
    expect(printPath(parsed(text))).toBe(printPath(parsed(plain)));
  });

  test.each([
    ["F[2:1] p", /rising range/],
    ["X[1000] p", /--max-nesting/],
    [`${"F[0:9] ".repeat(9)}p`, /too large/],
  ])("%s is refused", (text, message) => {
    expect(() => parsed(text)).toThrow(message);
  });

  test("operators are split off a name only if the model has the rest, and not the whole", async () => {
    expect(await outcome(door, "G(req -> Fgrant)")).toEqual([true, expect.stringContaining("read as F grant")]);
    expect(await outcome(door, "GFreq")).toEqual([true, expect.stringContaining("read as GF req")]);
    expect(await outcome(door, '"Fgrant"')).toEqual([false, expect.stringContaining("no proposition")]);
    expect(await outcome(ks("a -> b -> b\nb: Fail, ail"), "Fail")).toEqual([false]);
  });
});

describe("the model's names win", () => {
  const model = ks('init a\na -"O(x)"-> b -> b\nb: present, tt, not, and, S');

  test.each([
    ["AX present", true],
    ["tt", false],
    ["AX not", true],
    ["not and", true],
    ["E O(x)", true],
    ["AX (S S and)", true],
  ])("%s", async (text, holds) => {
    expect(await outcome(model, text)).toEqual([holds]);
  });

  test("in a file, and in --fair", async () => {
    const { results } = await check(model, { file: { text: "AX not\nand\nS\nAF S" } }, { fair: ["present"] });
    expect(results.map(({ holds }) => holds)).toEqual([true, false, false, true]);
  });

  test("with a warning under mCTL*", async () => {
    expect(await outcome(model, "present", { logic: "mctlstar" })).toEqual([false, expect.stringContaining("hides")]);
  });
});

test("an operator of CTL+Sync warns outside that logic", async () => {
  expect(await outcome(door, "GFA grant")).toEqual([
    true,
    expect.stringMatching(/^GFA is read as G F A.*--logic sync/),
  ]);
  expect(await outcome(door, "AGE[true U req]")).toEqual([true]);
  expect(await outcome(door, "FA grant", { logic: "sync" })).toEqual([true]);
});

test("a bound warns on a model without weights", async () => {
  expect(await outcome(door, "EF[<=1] grant")).toEqual([true, expect.stringContaining("no weights")]);
  const weighted = {
    format: "json",
    text: '{"initial":["a"],"states":{"a":[]},"transitions":[{"from":"a","to":"a","weight":1}]}',
  };
  expect(await outcome(weighted, "EF[<=1] true")).toEqual([true]);
});

test("a state's name is an atom, unless an action has it", async () => {
  const model = ks("init open\nopen -close-> shut\nshut -open-> open");
  expect(await outcome(model, "AX shut & AG (shut -> !Y shut)")).toEqual([true]);
  expect(await outcome(model, "open")).toEqual([false, expect.stringContaining("both an action and a state")]);
});

test("an export with answers as constants says so", async () => {
  const warnings = [];
  const options = { to: "bes", logic: "sync", onNote: ({ message }) => warnings.push(message) };
  const text = [...(await exportAs(door, "AG FA grant", options))].join("");
  expect([text, ...warnings]).toEqual(Array(2).fill(expect.stringContaining("only the last stage")));
});
