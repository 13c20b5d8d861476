import type { SolverEntry } from "../bes/solver.js";

export const CLINGO_SOLVERS: readonly SolverEntry[] = [];
