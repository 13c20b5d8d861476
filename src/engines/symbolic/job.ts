import type { Manager } from "../../../bes/bdd/manager.js";
import { MISS_COST } from "../../../bes/bdd/table.js";

const STEP_COST = 200;

/**
 * Long work, written as a generator that yields its steps and is sent what each returns. Only steps may spend the
 * budget or make diagrams. An interrupted step is run again, so it stores its results last, where a holder has them.
 */
export type Steps = Generator<() => unknown, void, unknown>;

/** Runs steps, and goes on where a slice of the budget stopped it. */
export class Job {
  /** In the units of the budget. Reordering serves all jobs, and counts for none. */
  spent = 0;
  /** The steps that are finished, and the most work that one has taken so far. */
  stepCount = 0;
  costliestStep = 0;
  private spentBeforeStep = 0;
  private next: IteratorResult<() => unknown, void>;

  constructor(
    private readonly manager: Manager,
    private readonly steps: Steps,
  ) {
    this.next = steps.next();
  }

  get isDone(): boolean {
    return this.next.done === true;
  }

  /** Runs to the end, or until `isEnough` holds between two steps. */
  run(isEnough?: () => boolean): void {
    const { manager } = this;
    const { budget, table } = manager;
    const [{ stepCount }, { spent }, { misses }] = [this, budget, table];
    let offset = this.spent - MISS_COST * table.misses;
    const account = (): void => {
      this.spent = offset + MISS_COST * table.misses;
      this.costliestStep = Math.max(this.costliestStep, this.spent - this.spentBeforeStep);
    };
    try {
      while (!this.next.done && !(isEnough && manager.scope(isEnough))) {
        this.next = this.steps.next(manager.scope(this.next.value));
        this.stepCount++;
        offset += STEP_COST;
        account();
        this.spentBeforeStep = this.spent;
        budget.spend(STEP_COST);
      }
    } finally {
      // A run that finishes no step counts in full, so that the next turn is longer whatever the step spends on.
      if (this.stepCount === stepCount) offset += budget.spent - spent - MISS_COST * (table.misses - misses);
      account();
    }
  }
}
