import type { Budget } from "./base/budget.js";
import type { EquationSource, EquationSystem, Variable } from "./system.js";

export const FALSE = 0;
export const TRUE = 1;
/** Only a local solver leaves values unknown. */
export const UNKNOWN = 2;

export interface Solution {
  readonly values: Uint8Array;
  /**
   * For a true OR variable and a false AND variable, the target that proves its value; NONE for the others.
   * Absent where the algorithm gives no strategy.
   */
  readonly strategy?: Int32Array;
}

/**
 * A system with its solution. After local solving the system is the explored part, under the source's numbers: a
 * variable that was mentioned but not expanded depends on itself alone, and is UNKNOWN.
 */
export interface Solved {
  readonly system: EquationSystem;
  readonly solution: Solution;
}

/** Figures for `--stats`, by camelCase name. Counts are added to, since one formula may take several solves. */
export type Stats = Record<string, number | string>;

export function addCount(stats: Stats, name: string, amount: number): void {
  stats[name] = Number(stats[name] ?? 0) + amount;
}

export interface SolverOptions {
  /** False runs the bare algorithm on the whole system. Default true. */
  readonly preprocess?: boolean;
  /** The local solver's search order. */
  readonly order?: "dfs" | "bfs";
  /** An installed clingo to use in place of clingo-wasm. */
  readonly clingo?: string;
}

export interface SolveContext {
  readonly options: SolverOptions;
  readonly budget: Budget;
  readonly stats: Stats;
}

export interface Solver {
  /** Decides every variable. */
  solve(system: EquationSystem, context: SolveContext): Solution | Promise<Solution>;
  /** Decides every root, and expands only what that takes. */
  solveLocally?(source: EquationSource, roots: ArrayLike<Variable>, context: SolveContext): Solved;
}

/** A line of `mubes solvers`. The algorithm is loaded only when chosen. */
export interface SolverEntry {
  readonly name: string;
  readonly summary: string;
  readonly bound: string;
  load(): Promise<Solver>;
}
