import { IntList, NONE } from "../../../../bes/base/int-list.js";
import type { State } from "../../../../translate/model/model.js";
import { NetModel, type NetContext } from "../../../../translate/languages/petri/model.js";
import type { Marking } from "../../../../translate/languages/petri/net.js";
import type { Dependencies } from "../dependencies.js";
import { StubbornSets } from "./sets.js";

/** Past either of these, the search is no short cut. */
const MAX_STATES = 2_000_000;
const MAX_COMPONENTS = 4096;

/**
 * Finds one marking in each terminal component of the state space, by Tarjan's search with stubborn sets. These keep
 * the terminal components if each holds a key transition and none is ignored for ever (Valmari): so a component is
 * closed only once every transition enabled at its root has fired somewhere in it.
 */
export class TerminalSearch {
  private readonly found: Marking[] = [];
  /** It numbers states in depth-first order, as transitions fire one at a time. */
  private readonly markings: NetModel;
  private readonly sets: StubbornSets;
  /** By state: the state and the transition that first led to it. */
  private readonly parents = new IntList();
  private readonly arrivals = new IntList();
  private readonly foundStates: State[] = [];
  /** The path, and for each state on it the least state that it is known to reach, and its part of `waiting`. */
  private readonly path = new IntList();
  private readonly lowest = new IntList();
  private readonly waitingFrom = new IntList();
  private readonly waiting = new IntList();
  /** By transition: one more than the greatest state in which it has fired. */
  private readonly firedBelow: Int32Array;
  /** Each state below this number reaches a component already found. */
  private settled = 0;

  constructor(context: NetContext, dependencies: Dependencies) {
    this.markings = new NetModel(context);
    this.sets = new StubbornSets(dependencies, true);
    this.firedBelow = new Int32Array(context.net.transitions.length);
    this.enter(0, NONE, NONE);
  }

  /** Goes on from where the last slice ended. Undefined if it has given up. */
  run(): readonly Marking[] | undefined {
    const { markings, path, lowest, waiting, waitingFrom, firedBelow } = this;
    while (path.length > 0) {
      if (markings.stateCount > MAX_STATES || this.found.length > MAX_COMPONENTS) return undefined;
      markings.context.budget().spend(markings.loadCost + this.sets.takeWork());
      const top = path.length - 1;
      const state = path.items[top];
      if (waiting.length === waitingFrom.items[top]) {
        this.leave(state, lowest.items[top]);
        continue;
      }
      const transition = waiting.items[waiting.length - 1];
      const known = markings.stateCount;
      markings.load(state);
      const target = markings.fire(transition);
      waiting.pop();
      firedBelow[transition] = Math.max(firedBelow[transition], state + 1);
      if (target === known) this.enter(target, state, transition);
      else if (target < this.settled) this.settled = known;
      else lowest.items[top] = Math.min(lowest.items[top], target);
    }
    return this.found;
  }

  /** The transitions that lead from the initial marking to the one found at this index. */
  firingsTo(index: number): number[] {
    const fired: number[] = [];
    for (let state = this.foundStates[index]; state > 0; state = this.parents.items[state])
      fired.push(this.arrivals.items[state]);
    return fired.reverse();
  }

  private enter(state: State, parent: State, transition: number): void {
    const { markings } = this;
    this.parents.push(parent);
    this.arrivals.push(transition);
    const count = markings.load(state);
    this.path.push(state);
    this.lowest.push(state);
    this.waitingFrom.push(this.waiting.length);
    this.await(this.sets.choose(markings.marking, markings.enabled, count));
  }

  private leave(state: State, lowest: State): void {
    const { markings } = this;
    if (lowest === state && state >= this.settled) {
      const count = markings.load(state);
      const ignored = markings.enabled.subarray(0, count).find((transition) => this.firedBelow[transition] <= state);
      if (ignored !== undefined) return this.await(this.sets.tryClosure(markings.marking, ignored, Infinity));
      this.found.push(markings.markingOf(state));
      this.foundStates.push(state);
      this.settled = markings.stateCount;
    }
    const top = --this.path.length - 1;
    this.lowest.pop();
    this.waitingFrom.pop();
    if (top >= 0) this.lowest.items[top] = Math.min(this.lowest.items[top], lowest);
  }

  private await(size: number): void {
    for (let at = 0; at < size; at++) this.waiting.push(this.sets.chosen[at]);
  }
}
