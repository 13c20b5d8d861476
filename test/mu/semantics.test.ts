import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import { arbitraryModel, modelOf, type PlainModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { arbitraryMuFormula, DATA_DECLARATIONS, DATA_LABELS, type RandomFormula } from "./formulas.js";
import { parsed } from "./support.js";

/** Checks the formula and its negation in every state. */
async function agrees(plain: PlainModel, formula: RandomFormula, solver: string, preamble = "") {
  const model = modelOf({ ...plain, initial: plain.states.map((_, state) => state) });
  const texts = [formula.text, `!${formula.text}`].map((text) => `${preamble} ${text}`);
  const { results } = await check(model, texts, { logic: "mu", states: true, solver, maxInstances: 5000 });
  if (results.some(({ holds }) => holds === null)) throw new Error("stopped by a limit");
  const expected = formula.meaning(plain);
  const where = (value: boolean) => expected.flatMap((holds, state) => (holds === value ? [`s${state}`] : []));
  expect(results.map(({ states }) => states?.toSorted())).toEqual([where(true), where(false)]);
}

const dataModel = arbitraryModel({ maxStates: 4, maxWeight: DATA_LABELS.length - 1 }).map((model) => ({
  ...model,
  transitions: model.transitions.map(({ from, to, weight }) => ({ from, to, action: DATA_LABELS[weight!] })),
}));

test.each([
  ["auto", 70],
  ["asp", 5],
])("solver %s follows the semantics, for a formula and for its negation", async (solver, count) => {
  const property = fc.asyncProperty(arbitraryModel(), arbitraryMuFormula(), (model, formula) =>
    agrees(model, formula, solver),
  );
  await fc.assert(property, runs(count));
});

test("quantifiers and parameters agree with their expansion", async () => {
  let refused = 0;
  const property = fc.asyncProperty(dataModel, arbitraryMuFormula({ data: true, depth: 4 }), async (model, formula) => {
    await agrees(model, formula, "auto", DATA_DECLARATIONS).catch((error: Error) => {
      if (!/^(not supported|stopped)/.test(error.message)) throw error;
      refused++;
    });
  });
  await fc.assert(property, runs(70));
  // About one formula in a thousand keeps unbounded values in a parameter.
  expect(refused).toBeLessThanOrEqual(runs(2).numRuns);
});

test("a printed formula reads back as itself, and keeps its meaning", async () => {
  const formulas = fc.tuple(arbitraryMuFormula({ depth: 4 }), arbitraryMuFormula({ data: true }));
  const property = fc.asyncProperty(arbitraryModel(), formulas, async (model, both) => {
    const printed = both.map(({ text }) => parsed(text).formula.text);
    expect(printed.map(parsed).map(({ formula, warnings }) => [formula.text, ...warnings])).toEqual(
      printed.map((text) => [text]),
    );
    await agrees(model, { ...both[0], text: `(${printed[0]})` }, "auto");
  });
  await fc.assert(property, runs(20));
});
