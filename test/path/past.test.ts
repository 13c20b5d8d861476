import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { arbitraryModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { evaluateMemoryful, holdsOnLasso } from "./evaluate.js";
import { arbitraryCtlStar, arbitraryLtl } from "./formulas.js";
import { acyclic, lassoModel, lassos, modelWith, truthOf } from "./support.js";

test("LTL with past agrees with the definition on lassos", async () => {
  await fc.assert(
    fc.asyncProperty(arbitraryLtl({ depth: 4, past: true }), lassos(["p", "q", "r"]), async (tree, [word, loop]) => {
      const [holds] = await truthOf(tree, lassoModel(word, loop), { logic: "ltl" });
      expect(holds).toBe(holdsOnLasso(tree, word, loop));
    }),
    runs(60),
  );
});

test.each(["ctlstar", "mctlstar"])(
  "%s with past agrees with the definition where paths can be listed",
  async (logic) => {
    const isMemoryful = logic === "mctlstar";
    const formulas = arbitraryCtlStar({ depth: 4, past: true, present: isMemoryful, atoms: ["p", "q", "a"] });
    await fc.assert(
      fc.asyncProperty(
        formulas,
        arbitraryModel({ maxStates: 5 }).map(acyclic),
        fc.boolean(),
        fc.boolean(),
        async (tree, model, generated, explain) => {
          const actual = await truthOf(tree, model, { logic, deadlocks: "finite", generated, explain });
          expect(actual).toEqual(model.states.map((_, root) => evaluateMemoryful(tree, model, root, isMemoryful)));
        },
      ),
      runs(60),
    );
  },
);

test("the past reaches beyond a quantifier, round a deadlock's loop, and into --fair", async () => {
  const line = modelWith({ states: [["p"], [], ["q"]], transitions: [0, 1].map((from) => ({ from, to: from + 1 })) });
  const verdicts = async (texts: string[], options = {}) =>
    (await check(line, texts, options)).results.map(({ holds }) => holds);
  expect(await verdicts(["AG (q -> A O p)", "AG (q -> E Y Y p)", "EF (q & Y q)", "AX E Y (p & F q)"])).toEqual([
    true,
    false,
    true,
    true,
  ]);
  expect(await verdicts(["EF (q & Y q)"], { deadlocks: "finite" })).toEqual([false]);
  expect(await verdicts(["EG true"], { fair: ["Y q"] })).toEqual([true]);
  expect(await verdicts(["EG true"], { fair: ["Y p"] })).toEqual([false]);
});
