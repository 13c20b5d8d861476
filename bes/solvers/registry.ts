import type { SolverEntry } from "../solver.js";

export const NATIVE_SOLVERS: readonly SolverEntry[] = [];
