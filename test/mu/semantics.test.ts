import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/check.js";
import { arbitraryModel, modelOf, type PlainModel } from "../support/models.js";
import { arbitraryMuFormula, DATA_DECLARATIONS, DATA_LABELS, type RandomFormula } from "./formulas.js";
import { parsed } from "./support.js";

const SCALE = Number(process.env.CASES ?? 1);

/** Checks the formula and its negation in every state. */
async function agrees(plain: PlainModel, formula: RandomFormula, solver: string, preamble = "") {
  const model = modelOf({ ...plain, initial: plain.states.map((_, state) => state) });
  const texts = [formula.text, `!${formula.text}`].map((text) => `${preamble} ${text}`);
  const { results } = await check(model, texts, { logic: "mu", states: true, solver });
  const expected = formula.meaning(plain);
  const where = (value: boolean) => expected.flatMap((holds, state) => (holds === value ? [`s${state}`] : []));
  expect(results.map(({ states }) => states?.toSorted())).toEqual([where(true), where(false)]);
}

const dataModel = arbitraryModel({ maxStates: 4, maxWeight: DATA_LABELS.length - 1 }).map((model) => ({
  ...model,
  transitions: model.transitions.map(({ from, to, weight }) => ({ from, to, action: DATA_LABELS[weight!] })),
}));

test.each([
  ["auto", 150],
  ["asp", 8],
])("solver %s follows the semantics, for a formula and for its negation", async (solver, runs) => {
  const property = fc.asyncProperty(arbitraryModel(), arbitraryMuFormula(), (model, formula) =>
    agrees(model, formula, solver),
  );
  await fc.assert(property, { numRuns: runs * SCALE });
});

test("quantifiers and parameters agree with their expansion", async () => {
  let stopped = 0;
  const property = fc.asyncProperty(dataModel, arbitraryMuFormula({ data: true, depth: 4 }), async (model, formula) => {
    await agrees(model, formula, "auto", DATA_DECLARATIONS).catch((error: Error) => {
      if (!error.message.startsWith("not supported")) throw error;
      stopped++;
    });
  });
  await fc.assert(property, { numRuns: 150 * SCALE });
  expect(stopped).toBeLessThanOrEqual(SCALE);
});

test("a printed formula reads back as itself, and keeps its meaning", async () => {
  const property = fc.asyncProperty(dataModel, arbitraryMuFormula({ data: true, depth: 3 }), async (model, formula) => {
    const { text } = parsed(formula.text).formula;
    const again = parsed(text);
    expect([again.formula.text, again.warnings]).toEqual([text, []]);
    await agrees(model, { ...formula, text: `(${text})` }, "auto", DATA_DECLARATIONS);
  });
  await fc.assert(property, { numRuns: 40 * SCALE });
});
