import type { Marking } from "../../../../translate/languages/petri/net.js";
import type { Dependencies } from "../dependencies.js";
import type { Goal } from "./goal.js";

/** How many enabled transitions are tried as the key before the smallest set found is taken. */
const SEEDS_TRIED = 6;

/**
 * Valmari's stubborn sets. A transition in the set can be moved to the front of any run of transitions outside it:
 * those cannot enable it, and it cannot disable them. With `keys`, they cannot disable it either.
 * One closure takes time linear in the net.
 */
export class StubbornSets {
  /** The enabled transitions of the set last chosen. */
  readonly chosen: Int32Array;
  private readonly found: Int32Array;
  private readonly pending: Int32Array;
  private pendingCount = 0;
  /** An entry that equals `stamp` belongs to the closure in hand: a transition, or a list of them. */
  private readonly members: Float64Array;
  /** By obstacle: the transitions that would meet it, and those that remove it. */
  private readonly meetersAdded: Float64Array;
  private readonly removersAdded: Float64Array;
  private stamp = 0;
  private visited = 0;

  /** A set with an enabled transition that is `harmful` is refused. */
  constructor(
    private readonly dependencies: Dependencies,
    private readonly keys: boolean,
    private readonly harmful: Uint8Array = new Uint8Array(dependencies.net.transitions.length),
    private readonly goal?: Goal,
  ) {
    const { places, transitions } = dependencies.net;
    this.chosen = new Int32Array(transitions.length);
    this.found = new Int32Array(transitions.length);
    this.pending = new Int32Array(transitions.length);
    this.members = new Float64Array(transitions.length);
    this.meetersAdded = new Float64Array(2 * places.length);
    this.removersAdded = new Float64Array(2 * places.length);
  }

  /** Fills `chosen` from the first `count` of `enabled`, and gives its size. The goal must not hold in the marking. */
  choose(marking: Marking, enabled: Int32Array, count: number): number {
    let best = this.chooseAll(enabled, count);
    if (this.goal) {
      const size = this.tryClosure(marking, undefined, best);
      if (size > 0 || !this.keys) return size;
      best = this.chooseAll(enabled, count);
    }
    for (let at = 0, tried = 0; at < count && best > 1 && tried < SEEDS_TRIED; at++) {
      if (this.harmful[enabled[at]]) continue;
      best = this.tryClosure(marking, enabled[at], best);
      tried++;
    }
    return best;
  }

  /**
   * Closes the up-set and the seed. If that gives fewer than `limit` enabled transitions and no harmful one, they go
   * to `chosen`, and their number is returned; otherwise `limit` is.
   */
  tryClosure(marking: Marking, seed: number | undefined, limit: number): number {
    const { net, consumers, inhibited } = this.dependencies;
    this.stamp++;
    this.pendingCount = 0;
    this.goal?.upSet(marking, this.add);
    if (seed !== undefined) this.addOne(seed);
    let size = 0;
    while (this.pendingCount > 0) {
      const transition = this.pending[--this.pendingCount];
      const lacking = this.scapegoat(transition, marking);
      if (lacking >= 0) {
        this.addRemovers(lacking);
        continue;
      }
      this.found[size++] = transition;
      if (size >= limit || this.harmful[transition]) return limit;
      const { inputs, inhibitors, effect } = net.transitions[transition];
      for (const { place, amount } of effect) {
        const obstacle = amount < 0 ? 2 * place : 2 * place + 1;
        if (this.meetersAdded[obstacle] !== this.stamp) this.add((amount < 0 ? consumers : inhibited)[place]);
        this.meetersAdded[obstacle] = this.stamp;
      }
      if (!this.keys) continue;
      // What removes one obstacle at a place makes the other.
      for (const { place } of inputs) this.addRemovers(2 * place + 1);
      for (const { place } of inhibitors) this.addRemovers(2 * place);
    }
    for (let at = 0; at < size; at++) this.chosen[at] = this.found[at];
    return size;
  }

  /** The work of the closures since the last call, in units of the budget. On a dense net it far exceeds that of firing. */
  takeWork(): number {
    const work = this.visited >> 2;
    this.visited = 0;
    return work;
  }

  chooseAll(enabled: Int32Array, count: number): number {
    for (let at = 0; at < count; at++) this.chosen[at] = enabled[at];
    return count;
  }

  /** An obstacle to the transition that brings few others in, as `FiringRule` numbers them; -1 if it is enabled. */
  private scapegoat(transition: number, marking: Marking): number {
    const { dependencies } = this;
    const { inputs, inhibitors } = dependencies.net.transitions[transition];
    let best = -1;
    this.visited += inputs.length;
    for (let at = 0; at < inputs.length + inhibitors.length; at++) {
      const isInput = at < inputs.length;
      const { place, amount } = isInput ? inputs[at] : inhibitors[at - inputs.length];
      if (marking[place] >= amount === isInput) continue;
      const obstacle = isInput ? 2 * place : 2 * place + 1;
      if (this.removersAdded[obstacle] === this.stamp) return obstacle;
      if (best < 0 || dependencies.removing(obstacle).length < dependencies.removing(best).length) best = obstacle;
    }
    return best;
  }

  private addRemovers(obstacle: number): void {
    if (this.removersAdded[obstacle] !== this.stamp) this.add(this.dependencies.removing(obstacle));
    this.removersAdded[obstacle] = this.stamp;
  }

  private readonly add = (transitions: readonly number[]): void => {
    this.visited += transitions.length;
    for (let at = 0; at < transitions.length; at++) this.addOne(transitions[at]);
  };

  private addOne(transition: number): void {
    if (this.members[transition] === this.stamp) return;
    this.members[transition] = this.stamp;
    this.pending[this.pendingCount++] = transition;
  }
}
