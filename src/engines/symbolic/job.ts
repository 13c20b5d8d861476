import type { Manager } from "../../../bes/bdd/manager.js";

/**
 * Long work, written as a generator that yields its steps and is sent what each returns. Only steps may spend the
 * budget or make diagrams. An interrupted step is run again, so it stores its results last, where a holder has them.
 */
export type Steps = Generator<() => unknown, void, unknown>;

/** Runs steps, and goes on where a slice of the budget stopped it. */
export class Job {
  /** In the units of the budget. */
  spent = 0;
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
    const { budget } = manager;
    const { spent } = budget;
    try {
      while (!this.next.done && !(isEnough && manager.scope(isEnough))) {
        this.next = this.steps.next(manager.scope(this.next.value));
        budget.spend(32);
      }
    } finally {
      this.spent += budget.spent - spent;
    }
  }
}
