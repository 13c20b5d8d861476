import type { Solution, Solver, SolverEntry } from "../bes/solver.js";
import type { EquationSystem } from "../bes/system.js";
import type { OpenClingo } from "./clingo/clingo.js";
import type { ClingoContext } from "./clingo/run.js";

/** The solvers that work through a host's clingo. */
export function clingoSolvers(openClingo: OpenClingo): SolverEntry[] {
  const solverOf = (solve: (system: EquationSystem, context: ClingoContext) => Promise<Solution>): Solver => ({
    solve: async (system, context) => solve(system, { ...context, clingo: await openClingo(context.options.clingo) }),
  });
  return [
    {
      name: "asp",
      summary: "clingo finds the preferred stable model of the system's logic program",
      bound: "one call up to two levels; O(n^(d-2)) calls for d levels",
      load: async () => solverOf((await import("./preferred/solver.js")).solvePreferred),
    },
    {
      name: "asp-direct",
      summary: "clingo solves a program whose only stable models prove the solution",
      bound: "one to three calls on O(m d log n) rules",
      load: async () => solverOf((await import("./direct.js")).solveDirectly),
    },
  ];
}
