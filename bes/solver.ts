import type { Budget } from "./base/budget.js";
import type { Edges, EquationSource, EquationSystem, Variable } from "./system.js";

export const FALSE = 0;
export const TRUE = 1;
/** Values stay unknown only after local solving, or under `onlyWanted`. */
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

/** Times are given to two decimal places. */
export const hundredths = (figure: number): number => Math.round(100 * figure) / 100;

export interface SolverOptions {
  /** False runs the bare algorithm on the whole system. Default true. */
  readonly preprocess?: boolean;
  /** The local solver's search order. */
  readonly order?: "dfs" | "bfs";
  /** An installed clingo to use in place of clingo-wasm. */
  readonly clingo?: string;
}

/** The work that a solver may hand to another thread. */
export interface Tasks {
  predecessors(edges: Edges): Edges;
  improveStrategies(system: EquationSystem): Required<Solution>;
}

/** Runs one task at a time, so starting one stops the last. Arrays that are not in shared memory are copied. */
export interface SecondCore {
  /**
   * Undefined if no thread can be had. Else a function that gives the result, once, or undefined while there is none.
   * Given a budget, it waits for a task that is under way. A task may fail, and so never give a result.
   */
  start<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): ((waitUnder?: Budget) => ReturnType<Tasks[Name]> | undefined) | undefined;
  stop(): void;
}

export interface SolveContext {
  readonly options: SolverOptions;
  readonly budget: Budget;
  readonly stats: Stats;
  readonly secondCore?: SecondCore;
  /** If given, only this variable's value is wanted, and no proof. A solver may stop once it has that. */
  readonly onlyWanted?: Variable;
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
