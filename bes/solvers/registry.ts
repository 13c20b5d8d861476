import type { SolverEntry } from "../solver.js";

/** n variables, m edges, d priorities. */
export const NATIVE_SOLVERS: readonly SolverEntry[] = [
  {
    name: "auto",
    summary: "components bottom-up, and game algorithms where they alternate",
    bound: "O(m) without alternation",
    load: async () => (await import("./zielonka.js")).solver,
  },
];
