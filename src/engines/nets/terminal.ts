import { IntList } from "../../../bes/base/int-list.js";
import type { State } from "../../../translate/model/model.js";
import { NetModel, type NetContext } from "../../../translate/languages/petri/model.js";
import type { Marking } from "../../../translate/languages/petri/net.js";
import type { Dependencies } from "./dependencies.js";
import type { Fuel } from "./fuel.js";
import { StubbornSets } from "./stubborn-sets.js";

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
    this.enter(0);
  }

  /** Goes on from where the fuel ran out. Undefined if it has given up. */
  run(fuel: Fuel): readonly Marking[] | undefined {
    const { markings, path, lowest, waiting, waitingFrom, firedBelow } = this;
    while (path.length > 0) {
      if (markings.stateCount > MAX_STATES || this.found.length > MAX_COMPONENTS) return undefined;
      fuel.burn(markings.loadCost + this.sets.takeWork());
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
      if (target === known) this.enter(target);
      else if (target < this.settled) this.settled = known;
      else lowest.items[top] = Math.min(lowest.items[top], target);
    }
    return this.found;
  }

  private enter(state: State): void {
    const { markings } = this;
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
