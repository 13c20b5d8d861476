import { withCapacity } from "../../../../bes/base/int-list.js";
import { Steps, type State } from "../../../../translate/model/model.js";
import { ModelView } from "../../../../translate/model/view.js";
import type { NetModel } from "../../../../translate/languages/petri/model.js";
import { holdsIn } from "../../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "../dependencies.js";
import { Goal } from "./goal.js";
import type { Demands } from "./demands.js";
import { StubbornSets } from "./sets.js";

/** Steps are put in order only while measuring their distances to the goal takes no more terms than this. */
const MAX_SORTING_WORK = 512;

/**
 * A fresh exploration that fires only stubborn transitions, those that near the goal first. The rule for cycles
 * depends on the order in which states are asked for, so this model must be used through a CachedModel.
 */
export class StubbornModel extends ModelView {
  private readonly goal: Goal | undefined;
  private readonly sets: StubbornSets;
  private readonly distances: Float64Array;
  private readonly next: Float64Array;
  /** The states below this number lie within the query's X, and keep all their steps. */
  private readonly fullBelow: number;
  /** By state: 1 if it has been given only some of its steps. */
  private reduced: Uint8Array = new Uint8Array(64);

  constructor(
    private readonly markings: NetModel,
    dependencies: Dependencies,
    private readonly demands: Demands,
  ) {
    super(markings);
    this.goal = demands.goal && new Goal(demands.goal, dependencies);
    this.sets = new StubbornSets(dependencies, demands.key, dependencies.harmfulTo(demands.guarded), this.goal);
    this.distances = new Float64Array(markings.enabled.length);
    this.next = markings.marking.slice();
    const window = new Steps();
    let state = 0;
    for (let depth = 0; depth < demands.depth; depth++) {
      for (const end = markings.stateCount; state < end; state++) markings.steps(state, window);
    }
    this.fullBelow = state;
  }

  override steps(state: State, window: Steps): void {
    const { markings, sets, goal } = this;
    const { marking, enabled } = markings;
    const count = markings.load(state);
    const full = state < this.fullBelow || (goal !== undefined && holdsIn(goal.predicate, marking));
    const size = full ? sets.chooseAll(enabled, count) : sets.choose(marking, enabled, count);
    const goalCost = (goal?.predicate.size ?? 0) >> 2;
    markings.context.budget().spend(markings.loadCost + goalCost + size * markings.fireCost + sets.takeWork());
    if (goal && size > 1 && size * goal.predicate.size <= MAX_SORTING_WORK) this.sortTowards(goal, size);
    markings.fireAll(sets.chosen, size, window);
    if (!this.demands.cycles || size === count) return;

    // On a cycle of reduced states, the one expanded last would lead to a reduced state. So no such cycle arises.
    const reduced = (this.reduced = withCapacity(this.reduced, markings.stateCount));
    reduced[state] = 1;
    for (let step = 0; step < size && reduced[state]; step++) if (reduced[window.targets[step]]) reduced[state] = 0;
    if (!reduced[state]) markings.fireAll(enabled, count, window);
  }

  private sortTowards(goal: Goal, size: number): void {
    const { distances } = this;
    const { chosen } = this.sets;
    const { marking, context } = this.markings;
    const { next } = this;
    next.set(marking);
    context.budget().spend((size * goal.predicate.size) >> 2);
    for (let at = 0; at < size; at++) {
      const transition = chosen[at];
      const { effect } = context.net.transitions[transition];
      for (const { place, amount } of effect) next[place] += amount;
      const distance = goal.distance(next);
      for (const { place } of effect) next[place] = marking[place];
      let to = at;
      for (; to > 0 && distances[to - 1] > distance; to--) {
        distances[to] = distances[to - 1];
        chosen[to] = chosen[to - 1];
      }
      distances[to] = distance;
      chosen[to] = transition;
    }
  }
}
