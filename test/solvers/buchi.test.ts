import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../bes/base/errors.js";
import { AND, OR, type Operator } from "../../bes/system.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";
import { runs } from "../support/runs.js";
import { contextWith, expectProof, load, systemOf, targetsOf } from "./support.js";

const buchiSystems = fc.tuple(arbitrarySystem({ maxSize: 25 }), fc.constantFrom(OR, AND)).map(([system, player]) =>
  systemOf(system.size, (variable) => {
    const targets = targetsOf(system, variable);
    const operator = targets.length > 1 ? player : (system.operators[variable] as Operator);
    return [operator, (system.priorities[variable] === 1 ? 2 : 1) + player, targets];
  }),
);

describe.each(["scc", "nested-dfs"])("%s", async (name) => {
  const solver = await load(name);

  test("solves Büchi systems and their duals", async () => {
    await fc.assert(
      fc.asyncProperty(buchiSystems, fc.boolean(), async (system, preprocess) => {
        const solution = await solver.solve(system, contextWith({ preprocess }));
        expect(solution.values).toEqual(solveByDefinition(system));
        expectProof(system, solution);
      }),
      runs(150),
    );
  });

  test("refuses any other system that it would get wrong", async () => {
    await fc.assert(
      fc.asyncProperty(arbitrarySystem({ maxSize: 7 }), fc.boolean(), async (system, preprocess) => {
        try {
          expectProof(system, await solver.solve(system, contextWith({ preprocess })));
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      runs(150),
    );
  });

  test("says why it refuses", () => {
    const twoPlayers = systemOf(2, (variable) => [variable as Operator, 0, [0, 1]]);
    expect(() => solver.solve(twoPlayers, contextWith())).toThrow(/one-player Büchi.*both && and \|\|/);
    const coBuchi = systemOf(2, (variable) => [OR, variable, [0, 1]]);
    expect(() => solver.solve(coBuchi, contextWith())).toThrow(/mu outside nu/);
  });
});
