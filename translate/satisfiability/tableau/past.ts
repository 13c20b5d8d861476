import type { Budget } from "../../../bes/base/budget.js";
import type { Closure } from "./closure.js";

/** Tells which `previous` formulas a position can come to ask, so that it remembers no others. */
export class PastFormulas {
  private readonly isAbsent: boolean;
  /** By subformula: those at any depth below it, and those that are also below a step. */
  private readonly below: number[][] = [];
  private readonly belowSteps: number[][] = [];

  constructor(
    private readonly closure: Closure,
    private readonly budget: Budget,
  ) {
    this.isAbsent = closure.every(({ kind }) => kind !== "previous");
  }

  /** Those that the obligations may ask, now or later, in increasing order. */
  needed(obligations: Iterable<number>): number[] {
    return this.union(obligations, (each) => (this.below[each] ??= this.reached([each], "previous")));
  }

  /** Those that a successor may need. */
  neededLater(obligations: Iterable<number>): number[] {
    return this.union(
      obligations,
      (each) => (this.belowSteps[each] ??= this.reached(this.reached([each], "step"), "previous")),
    );
  }

  private union(obligations: Iterable<number>, of: (obligation: number) => number[]): number[] {
    return this.isAbsent ? [] : [...new Set([...obligations].flatMap(of))].sort((a, b) => a - b);
  }

  private reached(from: readonly number[], kind: "step" | "previous"): number[] {
    const seen = new Set(from);
    for (const index of seen) for (const operand of this.closure[index].operands) seen.add(operand);
    this.budget.spend(4 * seen.size);
    return [...seen].filter((index) => this.closure[index].kind === kind);
  }
}
