// Needs clingo on the PATH (Debian's package is gringo), or its path in CLINGO.
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomSystem } from "../../bes/families/random.js";
import { twoCounters } from "../../bes/families/hard.js";
import { NATIVE_SOLVERS } from "../../bes/solvers/registry.js";
import { solvePreferred } from "../../lp/preferred/solver.js";
import { contextOf } from "../lp/systems.js";
import { runs } from "../support/runs.js";

async function solvesByRounds(system) {
  const { clingo, ...context } = contextOf({ clingo: process.env.CLINGO ?? "clingo" });
  let processes = 0;
  const counted =
    (start) =>
    (...args) => (processes++, start(...args));
  const counting = { start: counted(clingo.start), startIncremental: counted(clingo.startIncremental) };
  const { values } = await solvePreferred(system, { ...context, clingo: counting }, { headStart: Infinity });
  expect(values).toEqual((await (await NATIVE_SOLVERS[0].load()).solve(system, contextOf())).values);
  return { processes, calls: context.stats.clingoCalls };
}

test("many rounds share a process", async () => {
  const { processes, calls } = await solvesByRounds(twoCounters(7).system);
  expect(processes).toBeLessThan(calls / 4);
});

test("a kept process gives the native values", async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 20, max: 400 }), fc.nat(), async (depth, seed) => {
      await solvesByRounds(randomSystem(400, depth, seed).system);
    }),
    runs(10),
  );
});
