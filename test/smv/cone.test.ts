import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { randomSmv } from "./random-model.js";
import { checked, verdicts } from "./support.js";

const EXPLICIT = { engine: "explicit" };
const UNREAD = `MODULE main VAR tick : 0..3; spare : array 1..30 of boolean; light : {red, green};
  ASSIGN init(tick) := 0; next(tick) := (tick + 1) mod 4; next(light) := case light = red : green; light = green : red; esac;`;

test("the explicit engine leaves out the variables that a formula does not depend on", async () => {
  const formulas = ["AG AF tick = 0", "G F tick = 3 & G tick < 3", "nu Z. <true>Z && tick < 4"];
  const { results } = await checked(UNREAD, formulas, { ...EXPLICIT, maxStates: 100 });
  expect(results.map(({ holds }) => holds)).toEqual([true, false, true]);
  for (const options of [{ states: true }, { reduction: false }])
    expect(await verdicts(UNREAD, formulas.slice(0, 1), { ...EXPLICIT, maxStates: 100, ...options })).toEqual([null]);
});

test("evidence shows all variables where it can, and else says that it does not", async () => {
  const shown = async (text: string) => {
    const { results, notes } = await checked(text, ["AG tick < 2"], { ...EXPLICIT, explain: true, maxStates: 1000 });
    return [[...new Set(JSON.stringify(results[0].trace).match(/tick = 2|spare\[4\]/g))].sort(), notes.length];
  };
  expect(await shown(UNREAD)).toEqual([["tick = 2"], 1]);
  expect(await shown(UNREAD.replace("1..30", "1..4"))).toEqual([["spare[4]", "tick = 2"], 0]);
});

test("cones keep the verdicts of the whole model", async () => {
  let smaller = 0;
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { text, atoms, stepAtoms } = randomSmv(seed);
    const [p, q] = atoms;
    const formulas = [
      `AG EF ${p}`,
      `EG ${q}`,
      `G F ${stepAtoms[0] ?? p} -> F G ${q}`,
      `INVARSPEC ${p} | next(x) = x`,
      `mu Z. [true]Z || {${p}}`,
    ];
    const formula = formulas[seed % formulas.length];
    const [[cone], [whole]] = [
      (await checked(text, [formula], EXPLICIT)).results,
      (await checked(text, [formula], { ...EXPLICIT, reduction: false })).results,
    ];
    expect(cone.holds, `${formula} on\n${text}`).toBe(whole.holds);
    if (cone.stats.states < whole.stats.states) smaller++;
  });
  await fc.assert(property, { ...runs(60), endOnFailure: true });
  expect(smaller).toBeGreaterThan(5);
}, 0);

test.each([
  ["next(x) := case x < 2 : x + 1; esac;", /did not need, no condition of this case holds/],
  ["next(x) := x + 1;", /did not need, cannot assign 3/],
  ["next(x) := x + 1; TRANS next(x) > x", /did not need, cannot assign 3/],
  ["next(x) := x + 1; TRANS x < 2", /^$/],
  ["next(x) := case x < 2 : x + 1; x = 2 : 0; esac;", /^$/],
])("a failure in a state that was reached but not expanded draws a warning: %s", async (rest, warning) => {
  const { results, notes } = await checked(
    `MODULE main VAR x : 0..2; ASSIGN init(x) := 0; ${rest} INVARSPEC x < 2`,
    [],
    EXPLICIT,
  );
  expect(results[0].holds).toBe(false);
  expect(notes.map(({ message }) => message).join()).toMatch(warning);
});

test("saved evidence holds the proofs of one cone, with the model's fairness", async () => {
  const options = { ...EXPLICIT, evidence: "json" as const, maxStates: 1000 };
  const formulas = ["INVARSPEC tick < 2", "AG (spare[1] | tick < 3)"];
  const { results, evidence } = await checked(`${UNREAD} JUSTICE light = red`, formulas, options);
  expect(results.map(({ holds, stopped }) => [holds, /--only/.test(stopped ?? "")])).toEqual([
    [false, false],
    [false, true],
  ]);
  expect([...evidence!].join("")).toMatch(/tick = 2/);
});
