import { IntList, NONE } from "../../../../bes/base/int-list.js";
import type { NetModel } from "../../../../translate/languages/petri/model.js";
import { Steps, type Model, type State } from "../../../../translate/model/model.js";
import { firingsAlong, type Firings } from "../traces.js";

/**
 * Searches for a state that passes a test, and keeps no steps. It expands by turns the oldest open state, which finds
 * every goal in the end, and the newest, which finds deep ones early.
 */
export class ReachabilitySearch {
  /** By state: the one from which it was found. */
  private readonly parents = new IntList();
  private readonly isExpanded = new IntList();
  private readonly newest = new IntList();
  private readonly window = new Steps();
  private oldest = 0;
  private tested = 0;
  private turn = 0;

  /** `steps` is a view of `markings`, which must hold only its start. */
  constructor(
    readonly markings: NetModel,
    private readonly steps: Model,
    private readonly isGoal: (state: State) => boolean,
  ) {}

  /** A goal, or NONE if there is none. Goes on from where the last slice ended. */
  run(): State {
    const { markings, parents, isExpanded, newest, window } = this;
    for (;;) {
      for (; this.tested < markings.stateCount; this.tested++) if (this.isGoal(this.tested)) return this.tested;
      isExpanded.reserve(markings.stateCount + 1);
      while (isExpanded.items[this.oldest]) this.oldest++;
      if (this.oldest === markings.stateCount) return NONE;
      while (newest.length > 0 && isExpanded.items[newest.items[newest.length - 1]]) newest.pop();
      const state = newest.length > 0 && this.turn % 2 === 0 ? newest.items[newest.length - 1] : this.oldest;
      const known = markings.stateCount;
      try {
        this.steps.steps(state, window);
      } finally {
        parents.reserve(markings.stateCount);
        parents.items.fill(state, known, markings.stateCount);
      }
      isExpanded.items[state] = 1;
      // The first successor is the most promising.
      if (this.turn++ % 2 === 0) for (let next = markings.stateCount - 1; next >= known; next--) newest.push(next);
    }
  }

  traceTo(goal: State): Firings {
    const states = [goal];
    for (let state = goal; state !== 0;) states.push((state = this.parents.items[state]));
    return { fired: firingsAlong(states.reverse(), this.markings) };
  }
}
