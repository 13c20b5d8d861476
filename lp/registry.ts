import type { SolverEntry } from "../bes/solver.js";

export const CLINGO_SOLVERS: readonly SolverEntry[] = [
  {
    name: "asp",
    summary: "clingo finds the preferred stable model of the system's logic program",
    bound: "one call up to two levels; O(n^(d-2)) calls for d levels",
    load: async () => (await import("./preferred/solver.js")).preferredModelSolver,
  },
  {
    name: "asp-direct",
    summary: "clingo guesses strategies and checks them, in the program of `export --to asp`",
    bound: "one call on O(m d log n) rules",
    load: async () => (await import("./direct.js")).directSolver,
  },
];
