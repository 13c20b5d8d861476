import { expect, test } from "vitest";
import { alternatingBit, leaderElection } from "../../examples/scalable.mjs";
import { check } from "../../src/index.js";

const verdicts = async (format: string, text: string, formulas: string[], options = {}) =>
  (await check({ format, text }, formulas, options)).results.map(({ holds }) => holds);
const states = async (format: string, text: string, options = {}) =>
  (await check({ format, text }, "true", { states: true, maxStates: 100, ...options })).results[0].states;
const project = (definition: string, ...properties: [string, string][]) =>
  JSON.stringify(
    { model: { language: "WCCS", definition }, properties: properties.map(([state, formula]) => ({ state, formula })) },
    null,
    1,
  );

test("CAAL's syntax, starting from the outermost process", async () => {
  const text = "* a comment\nagent P' = a.'b.P' + tau.0;\nQ = a.Q; set L = {b};\nS = (P' | Q[b/a]) \\ L; * the end";
  expect(await states("ccs", text)).toEqual(["S", "('b.P' | Q[b/a]) \\ L", "Q[b/a] \\ L"]);
  expect(await states("ccs", text, { process: "P'" })).toEqual(["P'", "'b.P'", "0"]);
});

test("recursion through restriction, renaming and 0 stays finite", async () => {
  expect(await states("ccs", "P = a.(P | 0) \\ {c};")).toHaveLength(2);
  expect(await states("ccs", "P = a.P[b/a, a/b];")).toHaveLength(2);
});

test("equal parts are counted", async () => {
  expect(await states("ccs", `S = ${Array(40).fill("P").join(" | ")}; P = a.0;`)).toHaveLength(41);
});

test("long chains need no deep stack", async () => {
  const aliases = Array.from({ length: 12_000 }, (_, index) => `P${index} := p:P${index + 1};`).join("\n");
  const text = `${aliases} P12000 := ${"<a,1>.".repeat(12_000)}done:0;`;
  expect(await verdicts("wccs", text, ["p == 12000", "AF[<=12000] done"])).toEqual([true, true]);
});

test.each([
  ["ccs", "P = a.0;\nQ = b.0 + (P | Q);", /unguarded/, 2, 16],
  ["wccs", "P := p:Q;\nQ := P[a -> b];", /unguarded/, 2, 6],
  ["ccs", "Send = a.Sned;", /Sned is undefined.*"Send"/, 1, 10],
  ["ccs", "P = a.0 \\ L;", /set L is undefined/, 1, 11],
  ["ccs", "P = a.0;\nP = 0;", /twice/, 2, 1],
  ["ccs", "P = 'tau.0;", /tau/, 1, 6],
  ["ccs", "* none", /expected the definition/, 1, 7],
  ["ccs", `P = ${"(".repeat(5000)}`, /nested/, 1, 405],
  ["wccs", "P := <a,9007199254740992>.0;", /2\^53/, 1, 9],
  ["wks", 'digraph { a [label="a {p}"];\na -> b [label="1"]; }', /b is undefined/, 2, 6],
  ["wkp", project("P := 0;\nR := Q;"), /Q is undefined/, 4, 32],
  ["wkp", project("P := 0;", ["Q", "true"]), /no process or state "Q"/, 8, 14],
  ["wkp", '{"model": 1}', /"language"/, 1, 11],
])("a fault in a .%s file is placed (%#)", async (format, text, message, line, column) => {
  await expect(check({ format, text })).rejects.toMatchObject({
    message: expect.stringMatching(message),
    place: { line, column },
  });
});

test("WKTool's formulas keep their meaning, and standard ones still work", async () => {
  const text = "P := start:(<a,1>.done:0 | <a!,4>.done:0) \\ {a};";
  const expected = new Map([
    ["E True U[<=4] done == 2 # the heavier side counts", true],
    ["EX[<4] done", false],
    ["EF done && start", false],
    ["(EF done) && start", true],
    ["done && start || start", false],
    ["AX (done + 1) ^ 2 == 9", true],
    ["EX EX true", false],
    ["A[start U[<=4] done == 2] & start", true],
    ["G (start -> X done > 1)", true],
    ["<tau>[true]false", true],
  ]);
  expect(await verdicts("wccs", text, [...expected.keys()])).toEqual([...expected.values()]);
  const { notes } = await check({ format: "wccs", text }, ["EF done && start", "EF dnoe > 1"]);
  expect(JSON.stringify(notes)).toMatch(/as in WKTool.*dnoe.*nearest/);
});

test("each property of a project is asked in its own state", async () => {
  const text = project("P := p:<a>.Q; Q := q:0;", ["P", "p"], ["Q", "q"], ["Q", "AF[<=0] p"]);
  const { results } = await check({ format: "wkp", text }, [], { states: true });
  expect(results.map(({ holds, states }) => [holds, states])).toEqual([
    [true, ["P"]],
    [true, ["Q"]],
    [false, []],
  ]);
  expect(await verdicts("wkp", text, [], { process: "P" })).toEqual([true, false, true]);
});

test("a property with a lower bound is left out, and the others are checked", async () => {
  const text = project("P := p:<a,4>.P;", ["P", "EX[>=3] p"], ["P", "EX[<=3] p"], ["P", "A p W[>2] p"]);
  const { results, notes } = await check({ format: "wkp", text });
  expect(results.map(({ name, holds }) => [name, holds])).toEqual([["P: EX[<=3] p", false]]);
  expect(notes.map(({ message, place }) => [message.includes("lower bounds"), place?.line])).toEqual([
    [true, 9],
    [true, 17],
  ]);
});

test("an election takes between n and n(n + 1)/2 messages, and has one winner", async () => {
  const model = { format: "wccs", text: [...leaderElection(5)].join("\n") };
  const { results } = await check(model, ["EF[<=?] leader", "AF[<=?] leader", "AG leader <= 1"]);
  expect(results.map(({ value, holds }) => value ?? holds)).toEqual([5, 15, true]);
});

test("a deep goal is found without the states beside the way", async () => {
  const text = [...leaderElection(14)].join("\n");
  expect(await verdicts("wccs", text, ["EF[<=1000] leader"], { maxStates: 5000 })).toEqual([true]);
});

test("the alternating-bit protocol hands over only the bit being sent", async () => {
  const formulas = ["AG !(handing0 && sending1)", "EF[<=14] delivered == 3", "EF[<=13] delivered == 3", "AF delivered"];
  expect(await verdicts("wccs", [...alternatingBit(3)].join("\n"), formulas)).toEqual([true, true, false, false]);
});
