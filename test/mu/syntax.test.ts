import { describe, expect, test } from "vitest";
import type { InputError } from "../../bes/base/errors.js";
import { compare } from "../../src/api/compare.js";
import { spelt } from "../../translate/equivalence/difference/print.js";
import { modelOf } from "../support/models.js";
import { loopsOf, outcome, parsed, runOf, verdict } from "./support.js";

describe("reading", () => {
  test.each([
    ["p || q && r => s => t", "p || q && r => s => t"],
    ["[a + b.c*]p", "[a + b . c*]p"],
    ["<a+ + b+ . c>p", "<a+ + b+ . c>p"],
    ["<!a*>p", "<(!a)*>p"],
    ["<a || b . c>p", "<(a || b) . c>p"],
    ["<(a || b) && !c|d>p", "<(a || b) && !c|d>p"],
    ["μX. p → ff ∨ X", "mu X. p => false || X"],
    ["νX. ¬p ∧ ⟨a⟩X ∨ tt", "nu X. !p && <a>X || true"],
    ["<->p & [-a]q | r", "<true>p && [!a]q || r"],
    ["% comment\nform <a>true; % more", "<a>true"],
    ["x.y[2] = busy && <t>p1 + 2*p2 <= 3 || fireable(t-1)", "x.y[2] = busy && <t>p1 + 2*p2 <= 3 || fireable(t-1)"],
    ["(a + 1) mod 3 != b && (muX || nuts)", "(a + 1) mod 3 != b && (muX || nuts)"],
    ["[true*] nu X. p && [a]X", "[true*](nu X. p && [a]X)"],
    ["[a] forall n: Nat. <b(n)>p || <c(n)>p", "[a](forall n: Nat. <b(n)>p || <c(n)>p)"],
    ["p && mu X. q && <a>X", "p && (mu X. q && <a>X)"],
    ["val([(1 + 2) mod 2*3] == -(-1) |> 2 |> [])", "val([(1 + 2) mod 2 * 3] == -(-1) |> (2 |> []))"],
  ])("%s", (text, printed) => {
    const { formula, warnings } = parsed(text);
    expect([formula.text, warnings]).toEqual([printed, []]);
  });

  test.each([
    ["<a> mu X. p || q", "<a>(mu X. p) || q"],
    ["p && nu X. [a]X || q", "p && (nu X. [a]X) || q"],
    ["<a> mu X. <a>X || <b> mu X. <b>X", "<a>(mu X. <a>X) || <b>(mu X. <b>X)"],
    ["nu X. [a] nu X. p && [b]X", "nu X. [a](nu X. p) && [b]X"],
    ["[!exists n: Nat. a(n) || b]p", "!(exists n: Nat. a(n)) || b"],
  ])("the binder in %s ends early, with a warning", (text, reading) => {
    const { formula, warnings } = parsed(text);
    expect(formula.text).toContain(reading);
    expect(warnings).toEqual([expect.stringContaining(reading)]);
  });

  test.each([
    ["[b]p && && true", 9, /expected a formula/],
    ["<a.>true", 4, /expected an action/],
    ["nu X. <a>X => p", 10, /odd number of negations/],
    ["<!(a.b)>true", 4, /expected an action formula/],
    ["nu X(n: Nat = 0). X", 19, /expected 1 argument/],
    ["nu X(n: Nat = 0). X(n +)", 19, /fixpoint variable X/],
    ["forall n: Nat. n > 3", 16, /expected val/],
    ["AG(p)", 1, /no fixpoint binds AG/],
    ["<a@3>true", 3, /not supported: time/],
    ["p && delay@2", 6, /not supported: time/],
    ["val(1) * <a>true", 8, /not supported: quantitative/],
    ["sup n: Nat. val(n)", 1, /not supported: quantitative/],
    ["(".repeat(5000), 401, /nested.*--max-nesting/],
    [`${"!".repeat(5000)}p`, 402, /nested.*--max-nesting/],
  ])("mistake %#", (text, column, message) => {
    let caught: InputError | undefined;
    try {
      parsed(text);
    } catch (error) {
      caught = error as InputError;
    }
    expect([caught?.message, caught?.place?.column]).toEqual([expect.stringMatching(message), column]);
  });

  test("long flat chains and deep brackets", async () => {
    const model = loopsOf("a");
    expect(
      await verdict(
        model,
        Array.from({ length: 5000 }, (_, index) => (index % 10 ? "p" : `val(${index} >= 0)`)).join(" && "),
      ),
    ).toBe(true);
    expect(await verdict(model, `<${Array(200).fill("a*.a").join(".")}>p`)).toBe(true);
    expect(await verdict(model, `<${"(".repeat(300)}a${")".repeat(300)}>${"(".repeat(300)}p${")".repeat(300)}`)).toBe(
      true,
    );
  });

  test("a file's declarations are exported with its formula", async () => {
    const { formula } = parsed("sort D = struct d; % one value\nform forall x: D. <a(x)>tt;\nmap n: Nat;");
    expect(await formula.render!("mcf", undefined as never)).toBe(
      "sort D = struct d;\nmap n: Nat;\n\nform forall x: D. <a(x)>true;\n",
    );
  });
});

test.each([
  ["<a>p", [0, 0, 0]],
  ["[true*]<true*>p", [2, 1, 1]],
  ["nu X. [a]X && mu Y. <b>Y || p", [2, 1, 1]],
  ["nu X. <a*.b>X", [2, 2, 2]],
  ["nu X. !nu Y. !(<a>X || <b>!Y)", [2, 2, 2]],
  ["nu X. mu Y. nu Z. [a]X && [b]Y && [c]Z", [3, 3, 3]],
  ["mu X. nu Y. <a>X && mu Z. <b>Y || <c>Z", [3, 3, 3]],
  ["mu X. <a>X || mu W. <a>W && nu Y. <b>Y && <a>X", [3, 2, 2]],
  ["mu X. <a>X || nu Y. <a>Y && nu Z. <b>Z && <b>Y", [3, 1, 1]],
])("the depths of %s", (text, [nesting, emersonLei, niwinski]) => {
  expect(parsed(text).formula.depth!()).toEqual({ nesting, emersonLei, niwinski });
});

describe("textbook notation", () => {
  test.each([
    ["not p or q and r implies <a or not b>tt", "!p || q && r => <a || !b>true"],
    ["mu X. q || <>X && [ ]X", "mu X. q || <true>X && [true]X"],
    ["nu Z. p & AX Z & EX(Z) & not(q)", "nu Z. p && [true]Z && <true>Z && !q"],
    ["nu AX(n: Nat = 0). [not(n)]AX(n) && not && EX", "nu AX(n: Nat = 0). [not(n)]AX(n) && not && EX"],
  ])("%s", (text, printed) => expect(parsed(text).formula.text).toBe(printed));

  test("[] is no step outside a fixpoint, where it may be meant as always", () =>
    expect(() => parsed("[](p -> <a>true)")).toThrow(/\[true\*\] for any number/));

  test("if one binder of a chain must be wide, all are", () => {
    const { formula, warnings } = parsed("<go> exists i: Nat. <a(i)> exists j: Nat. val(j == i) && <b(i)>true");
    expect(formula.text).toBe("<go>(exists i: Nat. <a(i)>(exists j: Nat. val(j == i) && <b(i)>true))");
    expect(warnings).toEqual([expect.stringMatching(/"exists j" reaches to the end/)]);
  });

  test("a state's name is an atom, and a model's own tt wins", async () => {
    const ks = (text: string) => ({ text, format: "ks" });
    expect(await verdict(ks("a -go-> b"), "a && !b && <go>b")).toBe(true);
    expect((await outcome(ks("go -go-> go"), "go")).notes).toEqual([expect.stringMatching(/read as the state/)]);
    expect(await verdict(ks("a -> b; b: tt"), "!tt && <true>tt")).toBe(true);
    expect(await verdict(ks("a -tt-> b"), "tt")).toBe(true);
  });
});

describe("actions", () => {
  test("a space between two words or numbers counts, in compare too", async () => {
    expect(await verdict(runOf("move 11 2"), '["move 1 12"]false && <"move  11 2 ">true')).toBe(true);
    const { results } = await compare(runOf("move 11 2"), runOf("move 1 12"), { relation: "strong" });
    expect(results[0].holds).toBe(false);
  });

  test.each([
    ["deliver", /the nearest is "deliver\(tea\)"/],
    ["delivr(cak)", /the nearest is "deliver\(cake\)"/],
    ["explode", /"explode"$/],
  ])("only a near name is suggested for %s", async (name, note) => {
    const { notes } = await outcome(loopsOf("delivery", "deliver(tea)", "deliver(cake)", "accept"), `<${name}>true`);
    expect(notes).toEqual([expect.stringMatching(note)]);
  });

  test.each(["a", "true", "tt", "G !TRUE", 'say "hi" \\', "a(1, [x])|b", "50%", "__proto__", "forall", ""])(
    "the spelling that compare gives matches %j and nothing else",
    async (label) => {
      expect(await verdict(runOf(label, "other"), `<${spelt(label)}>[${spelt(label)}]false`)).toBe(true);
    },
  );

  test("spaces and the order in a multi-action do not count; a part is not the whole", async () => {
    expect(await verdict(runOf("a|b(1, x)"), "<b(1,x) | a>true && [a]false && <b(0 + 1, x)|a>true")).toBe(true);
  });

  test("further labels count as tau", async () => {
    expect(await verdict(runOf("i"), "<tau>true")).toBe(false);
    expect(await verdict(runOf("i"), "<tau>true && [!tau]false", { tau: ["i"] })).toBe(true);
  });

  test("unknown names get the nearest known one", async () => {
    const model = modelOf({ states: [["ready"]], transitions: [{ from: 0, to: 0, action: "send" }] });
    expect((await outcome(model, "[sned]raedy")).notes).toEqual([
      expect.stringMatching(/"raedy".*nearest is "ready"/),
      expect.stringMatching(/"sned".*nearest is "send"/),
    ]);
  });
});

test.each([
  ["[true*]p", 1],
  ["mu X. q || (p && <a>X) || <b>X", 1],
  ["(mu X. <a>X || q) || <a>(mu X. <a>X || q)", 2],
  ["[true*] forall n: Nat. [a(n)]val(n < 5)", 1],
])("%s costs %i variables a state", async (text, variables) => {
  expect((await outcome(loopsOf("a", "b", "a(1)", "a(2)"), text, { solver: "zielonka" })).stats?.variables).toBe(
    variables,
  );
});
