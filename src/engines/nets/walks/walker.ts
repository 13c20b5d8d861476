import { IntList, NONE } from "../../../../bes/base/int-list.js";
import { seededRandom } from "../../../../bes/base/random.js";
import type { FiringRule } from "../../../../translate/languages/petri/firing.js";
import type { NetContext } from "../../../../translate/languages/petri/model.js";
import type { Marking } from "../../../../translate/languages/petri/net.js";
import { Monitor } from "./monitor.js";

/** Array accesses that take about as long as the visit of a step, which is the unit of the budget. */
const ACCESSES_PER_UNIT = 6;

/**
 * One marking that moves forwards and backwards, without storing any. A step costs about as much as its arcs, since a
 * disabled transition waits on one obstacle and is looked at only when that place changes, as with the watched literals
 * of SAT solvers. Even that is put off until the enabled transitions are asked for, so a step that is taken back is cheap.
 */
export class Walker {
  readonly marking: Marking;
  readonly monitor: Monitor;
  /** The transitions fired since the start. */
  readonly trail = new IntList();
  /** After `isDead` or `enabled`: all enabled transitions, the newest last, and some that no longer are. */
  readonly candidates = new IntList();
  /** Equal markings have equal hashes. */
  hash = 0;
  /** Array accesses that `spend` has yet to count. */
  work = 0;
  readonly rule: FiringRule;
  /** Linked lists of the transitions that wait, by obstacle. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  /** The obstacles that may have gone since their transitions were last looked at, as a list and by obstacle. */
  private readonly eased = new IntList();
  private readonly isEased: Uint8Array;
  private readonly placeHashes: Int32Array;
  private start: Marking;
  /** No place has held more tokens, and no arc is heavier. */
  private mostTokens = 0;

  constructor(readonly context: NetContext) {
    const { initial, transitions } = context.net;
    const random = seededRandom(1);
    this.rule = context.rule;
    this.start = initial;
    this.marking = initial.slice();
    this.monitor = new Monitor(this.marking);
    this.firstWaiting = new Int32Array(2 * initial.length).fill(NONE);
    this.isEased = new Uint8Array(2 * initial.length);
    this.nextWaiting = new Int32Array(transitions.length);
    this.placeHashes = new Int32Array(initial.length).map(() => random(2 ** 32));
    for (const count of initial) this.mostTokens = Math.max(this.mostTokens, count);
    for (const amount of this.rule.effects.amounts) this.mostTokens = Math.max(this.mostTokens, amount);
    context.budget().poll();
    for (let transition = 0; transition < transitions.length; transition++)
      if (this.isEnabledElseWaits(transition)) this.candidates.push(transition);
  }

  get depth(): number {
    return this.trail.length;
  }

  /** False once counts have grown too large for doubles. Nothing found since then is to be believed. */
  get isExact(): boolean {
    return this.mostTokens <= this.monitor.mostTokens;
  }

  /** The transition must be enabled. */
  fire(transition: number): void {
    this.trail.push(transition);
    this.apply(transition, 1);
    // Left in place, it would not count as new when it is enabled again.
    const { candidates } = this;
    if (candidates.items[candidates.length - 1] === transition) this.keeps(candidates.length - 1);
  }

  undoTo(depth: number): void {
    const { trail } = this;
    if (depth === 0 && trail.length > this.marking.length) this.restartAt(this.start);
    while (trail.length > depth) this.apply(trail.pop(), -1);
  }

  restartAt(start: Marking): void {
    const { marking } = this;
    for (let place = 0; place < marking.length; place++)
      if (marking[place] !== start[place]) this.change(place, start[place] - marking[place]);
    this.work += marking.length;
    this.trail.length = 0;
    this.start = start;
  }

  /** True if the candidate at this index is enabled. If not, the last candidate takes its place. */
  keeps(index: number): boolean {
    const { candidates } = this;
    if (this.isEnabledElseWaits(candidates.items[index])) return true;
    candidates.items[index] = candidates.pop();
    return false;
  }

  get isDead(): boolean {
    const { candidates } = this;
    this.wake();
    while (candidates.length > 0) if (this.keeps(candidates.length - 1)) return false;
    return true;
  }

  /** Holds until the next move. */
  enabled(): Int32Array {
    this.wake();
    for (let index = this.candidates.length - 1; index >= 0; index--) this.keeps(index);
    return this.candidates.view();
  }

  /** True if the marking is the one that it was at this depth. */
  repeats(depth: number): boolean {
    const changes = new Map<number, number>();
    for (const transition of this.trail.view().subarray(depth)) {
      for (const { place, amount } of this.context.net.transitions[transition].effect)
        changes.set(place, (changes.get(place) ?? 0) + amount);
    }
    this.work += 16 * (this.depth - depth);
    return [...changes.values()].every((change) => change === 0);
  }

  /** Charges the work so far to the budget, and gives the budget's count. A slice ends only here, between moves. */
  spend(): number {
    const budget = this.context.budget();
    const units = 1 + Math.floor((this.work + this.monitor.work) / ACCESSES_PER_UNIT);
    this.work = this.monitor.work = 0;
    budget.spend(units);
    return budget.spent;
  }

  private apply(transition: number, sign: number): void {
    const { start, places, amounts } = this.rule.effects;
    for (let at = start[transition], end = start[transition + 1]; at < end; at++)
      this.change(places[at], sign * amounts[at]);
  }

  private change(place: number, amount: number): void {
    const count = (this.marking[place] += amount);
    if (count > this.mostTokens) this.mostTokens = count;
    this.hash = (this.hash + Math.imul(amount, this.placeHashes[place])) | 0;
    this.monitor.change(place, amount);
    this.work++;
    const obstacle = amount > 0 ? 2 * place : 2 * place + 1;
    if (this.firstWaiting[obstacle] === NONE || this.isEased[obstacle]) return;
    this.isEased[obstacle] = 1;
    this.eased.push(obstacle);
  }

  private wake(): void {
    const { eased, firstWaiting } = this;
    for (let at = 0; at < eased.length; at++) {
      const obstacle = eased.items[at];
      this.isEased[obstacle] = 0;
      if ((obstacle & 1) === 0 && this.marking[obstacle >> 1] === 0) continue;
      let waiting = firstWaiting[obstacle];
      firstWaiting[obstacle] = NONE;
      while (waiting !== NONE) {
        const next = this.nextWaiting[waiting];
        if (this.isEnabledElseWaits(waiting)) this.candidates.push(waiting);
        waiting = next;
      }
    }
    eased.length = 0;
  }

  private isEnabledElseWaits(transition: number): boolean {
    const obstacle = this.rule.obstacle(transition, this.marking);
    this.work += 2;
    if (obstacle === NONE) return true;
    this.nextWaiting[transition] = this.firstWaiting[obstacle];
    this.firstWaiting[obstacle] = transition;
    return false;
  }
}
