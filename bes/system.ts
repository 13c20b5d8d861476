import type { Budget } from "./base/budget.js";
import type { IntList } from "./base/int-list.js";

/** Read as a parity game, OR variables belong to player 0 (Even), who wins exactly the true variables. */
export const OR = 0;
export const AND = 1;
export type Operator = typeof OR | typeof AND;

export type Variable = number;

/** Variable v depends on targets[start[v]] up to, not including, targets[start[v + 1]]. */
export interface Edges {
  readonly start: Int32Array;
  readonly targets: Int32Array;
}

/**
 * Each right-hand side is one conjunction or disjunction of variables: an empty AND is true, an empty OR false.
 * Repeated targets and self-loops are allowed.
 */
export interface EquationSystem extends Edges {
  readonly size: number;
  readonly operators: Uint8Array;
  /** Even is ν, odd is μ, and a higher priority is further out. Priorities may have gaps. */
  readonly priorities: Int32Array;
}

/** A system made on demand. Variables are numbered 0, 1, 2, … as they are first mentioned. */
export interface EquationSource {
  /** The variables mentioned so far. */
  readonly size: number;
  /** Appends the right-hand side to `targets`, the same at every call, and returns its operator. */
  expand(variable: Variable, targets: IntList): Operator;
  priority(variable: Variable): number;
  /** The whole system, if the source has a faster way to it than expanding variables in order. */
  materialise?(budget: Budget): EquationSystem | undefined;
}

/** Names are made when asked for. Both are users' text: a writer escapes them. */
export interface Naming {
  /** Unique among the variables, such as `X_3`, or a vertex's id. */
  name(variable: Variable): string;
  /** What the variable stands for, such as its state and subformula. */
  meaning?(variable: Variable): string;
  /** In a product, the two halves of the meaning: the subformula, with the stem of its variables' names, and the state. */
  family?(variable: Variable): { readonly name: string; readonly text: string };
  stateName?(variable: Variable): string | undefined;
  /** True for a variable that the user did not write, made to flatten a right-hand side. */
  isAuxiliary?(variable: Variable): boolean;
}

/** A system with a question: is `root` true? */
export interface Problem {
  readonly system: EquationSystem;
  readonly root: Variable;
  readonly naming: Naming;
}
