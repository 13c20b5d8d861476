import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UNKNOWN } from "../../bes/solver.js";
import { Game } from "../../bes/solvers/game/game.js";
import { decideTrivial, solverOf } from "../../bes/solvers/game/preprocess.js";
import { Regions } from "../../bes/solvers/game/regions.js";
import { PriorityPromotion } from "../../bes/solvers/priority-promotion.js";
import { NATIVE_SOLVERS } from "../../bes/solvers/registry.js";
import { completeStrategy } from "../../bes/solvers/strategy.js";
import { StrategyImprovement } from "../../bes/solvers/strategy-improvement.js";
import { TangleLearning } from "../../bes/solvers/tangle-learning.js";
import { Zielonka } from "../../bes/solvers/zielonka.js";
import { Budget } from "../../bes/base/budget.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";
import { runs } from "../support/runs.js";
import { contextWith, expectProof, isProof, load } from "./support.js";

const GENERAL = NATIVE_SOLVERS.map(({ name }) => name).filter((name) => name !== "scc" && name !== "nested-dfs");

describe.each(GENERAL)("%s", (name) => {
  test("agrees with the definition, with and without preprocessing", async () => {
    const solver = await load(name);
    await fc.assert(
      fc.asyncProperty(arbitrarySystem(), async (system) => {
        const expected = solveByDefinition(system);
        for (const preprocess of [true, false]) {
          const solution = await solver.solve(system, contextWith({ preprocess }));
          expect(solution.values).toEqual(expected);
          if (solution.strategy) expectProof(system, solution);
        }
      }),
      runs(120),
    );
  });

  test("gives values that have a proof, on larger systems", async () => {
    const solver = await load(name);
    const maxPriority = name === "naive" || name === "progress-measures" ? 7 : 30;
    await fc.assert(
      fc.asyncProperty(arbitrarySystem({ maxSize: 70, maxPriority }), fc.boolean(), async (system, preprocess) => {
        const { values, strategy } = await solver.solve(system, contextWith({ preprocess }));
        expect(values).not.toContain(UNKNOWN);
        expectProof(system, { values, strategy: strategy ?? completeStrategy(system, values, new Budget()) });
      }),
      runs(50),
    );
  });
});

test("auto gives the only variable wanted its value, and often stops early", async () => {
  const solver = await load("auto");
  let early = 0;
  const systems = arbitrarySystem({ maxSize: 70, maxPriority: 30 });
  fc.assert(
    fc.property(systems, fc.nat(), fc.boolean(), (system, number, preprocess) => {
      const onlyWanted = number % system.size;
      const { values } = solver.solve(system, { ...contextWith({ preprocess }), onlyWanted });
      expect(values[onlyWanted]).toBe(solver.solve(system, contextWith()).values[onlyWanted]);
      if (values.includes(UNKNOWN)) early++;
    }),
    runs(1000),
  );
  expect(early).toBeGreaterThan(100);
});

test.each([Zielonka, PriorityPromotion, TangleLearning])("%o is right when every attractor sweeps", (Algorithm) => {
  const solver = solverOf((game) => new Algorithm(game, new Regions(game, 1)));
  fc.assert(
    fc.property(arbitrarySystem({ maxSize: 50, maxPriority: 20 }), (system) => {
      const solution = solver.solve(system, contextWith({ preprocess: false }));
      expect(solution.values).not.toContain(UNKNOWN);
      expectProof(system, solution);
    }),
    runs(40),
  );
});

test("algorithms that take turns on one game, in any order, reach a proof together", () => {
  const turns = fc.array(fc.tuple(fc.nat(2), fc.nat(60)), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(arbitrarySystem({ maxSize: 70, maxPriority: 70 }), turns, (system, turns) => {
      const game = new Game(system, contextWith());
      decideTrivial(game, false);
      const algorithms = [new Zielonka(game), new TangleLearning(game), new StrategyImprovement(game)];
      const begun = new Set();
      for (let turn = 0; game.undecidedCount > 0; turn++) {
        const [index, work] = turns[turn % turns.length];
        if (!begun.has(index)) algorithms[index].begin(game.undecided());
        begun.add(index);
        algorithms[index].advance(work);
        game.propagate();
      }
      expectProof(system, game);
    }),
    runs(200),
  );
});

test("completeStrategy does not repair a wrong value", () => {
  fc.assert(
    fc.property(arbitrarySystem(), fc.nat(), (system, pick) => {
      const values = solveByDefinition(system);
      values[pick % system.size] ^= 1;
      expect(isProof(system, { values, strategy: completeStrategy(system, values, new Budget()) })).toBe(false);
    }),
    runs(100),
  );
});
