import { NONE } from "../../../bes/base/int-list.js";
import type { Amount, Marking, Net } from "./net.js";

/** List i has the entries from start[i] up to, not including, start[i + 1]. */
export interface AmountTable {
  readonly start: Int32Array;
  readonly places: Int32Array;
  readonly amounts: Float64Array;
}

function tabulate(lists: readonly (readonly Amount[])[]): AmountTable {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, at) => (start[at + 1] = start[at] + list.length));
  const places = new Int32Array(start[lists.length]);
  const amounts = new Float64Array(places.length);
  let at = 0;
  for (const list of lists) {
    for (const { place, amount } of list) {
      places[at] = place;
      amounts[at++] = amount;
    }
  }
  return { start, places, amounts };
}

/** With fewer transitions, trying each is faster than going by the marked places. */
const INDEXED_FROM = 64;

/** The firing rule of one net, on flat arrays. */
export class FiringRule {
  readonly inputs: AmountTable;
  readonly inhibitors: AmountTable;
  readonly effects: AmountTable;
  private readonly hasInhibitors: boolean;
  /**
   * Each transition is listed under the one of its input places that the fewest others need. A list begins at
   * firstUnder[place] and goes on through `nextUnder`. The last list is of the transitions without inputs.
   */
  private readonly firstUnder: Int32Array;
  private readonly nextUnder: Int32Array;

  constructor({ places, transitions }: Net) {
    this.inputs = tabulate(transitions.map(({ inputs }) => inputs));
    this.inhibitors = tabulate(transitions.map(({ inhibitors }) => inhibitors));
    this.effects = tabulate(transitions.map(({ effect }) => effect));
    this.hasInhibitors = this.inhibitors.places.length > 0;
    const needers = new Int32Array(places.length);
    for (const place of this.inputs.places) needers[place]++;
    this.firstUnder = new Int32Array(places.length + 1).fill(NONE);
    this.nextUnder = new Int32Array(transitions.length);
    for (let transition = transitions.length - 1; transition >= 0; transition--) {
      let key = places.length;
      for (const { place } of transitions[transition].inputs)
        if (key === places.length || needers[place] < needers[key]) key = place;
      this.nextUnder[transition] = this.firstUnder[key];
      this.firstUnder[key] = transition;
    }
  }

  /** NONE if the transition is enabled. Else 2p if place p has too few tokens, or 2p + 1 if it has too many. */
  obstacle(transition: number, marking: Marking): number {
    const { start, places, amounts } = this.inputs;
    for (let at = start[transition], end = start[transition + 1]; at < end; at++)
      if (marking[places[at]] < amounts[at]) return 2 * places[at];
    return this.hasInhibitors ? this.inhibition(transition, marking) : NONE;
  }

  /** Writes the enabled transitions in rising order, and gives their number. */
  enabledIn(marking: Marking, enabled: Int32Array): number {
    const { firstUnder, nextUnder } = this;
    let count = 0;
    if (nextUnder.length < INDEXED_FROM) {
      for (let transition = 0; transition < nextUnder.length; transition++)
        if (this.obstacle(transition, marking) === NONE) enabled[count++] = transition;
      return count;
    }
    for (let place = 0; place <= marking.length; place++) {
      if (place < marking.length && marking[place] === 0) continue;
      for (let transition = firstUnder[place]; transition !== NONE; transition = nextUnder[transition])
        if (this.obstacle(transition, marking) === NONE) enabled[count++] = transition;
    }
    if (count > 1) enabled.subarray(0, count).sort();
    return count;
  }

  private inhibition(transition: number, marking: Marking): number {
    const { start, places, amounts } = this.inhibitors;
    for (let at = start[transition]; at < start[transition + 1]; at++)
      if (marking[places[at]] >= amounts[at]) return 2 * places[at] + 1;
    return NONE;
  }
}
