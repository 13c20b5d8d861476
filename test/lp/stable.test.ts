import fc from "fast-check";
import { expect, test } from "vitest";
import { preferenceSequence } from "../../lp/preferred/levels.js";
import { listModels } from "../../lp/preferred/stable-models.js";
import { stableModels } from "../../src/api/stable.js";
import { preferredModel, rankedStableModels, rejectingVariable, valuesOf } from "./definition.js";
import { runs } from "../support/runs.js";
import { contextOf, deepSystem, LOST_MODEL } from "./systems.js";

test("the trap's all-true model loses at its mu level", async () => {
  const [result] = (await stableModels("examples/trap.bes")).results;
  expect(result).toMatchObject({ holds: false, complete: true });
  expect(result.models).toEqual([
    { atoms: ["q_X3", "q_X1"], trueVariables: [], preferred: true },
    {
      atoms: ["p_X2"],
      trueVariables: ["X3", "X2", "X1"],
      preferred: false,
      loses: { level: 2, sign: "mu", atoms: ["p_X2"] },
    },
  ]);
});

test("lists the stable models of the definition, each with the level that rejects it", async () => {
  await fc.assert(
    fc.asyncProperty(deepSystem(6), async (system) => {
      const { models } = await listModels({ system, root: 0, naming: { name: String } }, 100, contextOf());
      const sequence = preferenceSequence(system);
      const trueIn = (model) => valuesOf(system, model).flatMap((value, variable) => (value ? [`${variable}`] : []));
      const levelOf = (model) => sequence.findIndex((level) => level.includes(rejectingVariable(system, model))) + 1;
      expect(models.map((model) => `${model.trueVariables.toSorted()} ${model.loses?.level ?? 0}`).sort()).toEqual(
        rankedStableModels(system)
          .map((model) => `${trueIn(model)} ${levelOf(model)}`)
          .sort(),
      );
      expect(models[0].trueVariables.toSorted()).toEqual(trueIn(preferredModel(system)));
    }),
    { ...runs(12), examples: [[LOST_MODEL]] },
  );
});

test("takes a model and a formula", async () => {
  const model = { name: "loop.aut", text: 'des (0,1,1)\n(0,"a",0)\n' };
  const [result] = (await stableModels(model, { formula: "mu X. nu Y. [a]X && [b]Y" })).results;
  expect(result).toMatchObject({ holds: false, complete: true });
  expect(result.models?.map(({ preferred }) => preferred)).toEqual([true, false]);
  await expect(stableModels(model)).rejects.toThrow("needs a formula");
  await expect(stableModels("examples/trap.bes", { formula: "true" })).rejects.toThrow("takes no formula");
});

test("a list that is cut off says so, and still has the preferred model", async () => {
  const input = { name: "pairs.bes", text: "pbes nu A = X; nu B = Y; nu C = Z; mu X = A; mu Y = B; mu Z = C; init A;" };
  const cut = await stableModels(input, { maxModels: 2 });
  expect(cut.results[0]).toMatchObject({
    complete: false,
    models: [{ preferred: true, atoms: ["p_X", "p_Y", "p_Z"] }, {}],
  });
  expect(cut.notes[0].message).toContain("--max-models");
  const [whole] = (await stableModels(input, { maxModels: 8 })).results;
  expect([whole.complete, whole.models?.length]).toEqual([true, 8]);
});
