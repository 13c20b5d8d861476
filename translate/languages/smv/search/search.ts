import type { Budget } from "../../../../bes/base/budget.js";
import { IntList, NONE } from "../../../../bes/base/int-list.js";
import { boundsOf, isFalse, type Bounds, type Operation } from "../terms/bounds.js";
import { STEP_CLOCK, type Compiler } from "../terms/compile.js";
import type { Slot, SmvTerm } from "../terms/term.js";
import { Alternatives } from "./alternatives.js";
import type { Condition, Fork, Goal, Limits, Plan, Rule } from "./goal.js";

/** Where to go on when the goals of a branch are met. */
interface Frame {
  readonly goal: Goal;
  readonly outer: Frame | undefined;
}

/** A choice among the branches of `fork`, or else among values for `slot`. */
class ChoicePoint {
  fork: Fork | undefined = undefined;
  slot = 0;
  /** Its intervals of alternatives run from `start` to the end of the list. It has come to `value` in that at `cursor`. */
  start = 0;
  cursor = 0;
  value = 0;
  trailLength = 0;
  goal: Goal | undefined = undefined;
  frame: Frame | undefined = undefined;
}

/** Interval arithmetic is tried on a condition up to this size and depth that has more valuations left than this. */
const PRUNING = { size: 20_000, depth: 500, valuations: 64 };

/** Finds the solutions of a plan by backtracking, without recursion. */
export class Search {
  private readonly values: Int32Array;
  private readonly clocks: Float64Array;
  private readonly isOpen: Uint8Array;
  /** The limits on each open slot. */
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  /** Slot, low and high of open slots, as they were before a change. */
  private readonly trail = new IntList();
  private readonly alternatives = new Alternatives();
  private readonly points: ChoicePoint[] = [];
  private pointCount = 0;
  private rules: readonly Rule[] = [];
  private goal: Goal | undefined = undefined;
  private frame: Frame | undefined = undefined;

  constructor({ values, clocks }: Compiler) {
    this.values = values;
    this.clocks = clocks;
    this.isOpen = new Uint8Array(values.length);
    this.low = new Int32Array(values.length);
    this.high = new Int32Array(values.length);
  }

  /** Calls `found` with each solution in the compiler's valuation. A disjunction may give one more than once. */
  run({ first, open, rules }: Plan, budget: Budget, found: () => void): void {
    const { isOpen, low, high } = this;
    for (const slot of open) {
      isOpen[slot] = 1;
      low[slot] = rules[slot].domain.low;
      high[slot] = rules[slot].domain.high;
    }
    this.rules = rules;
    this.goal = first;
    this.frame = undefined;
    this.trail.length = this.alternatives.length = this.pointCount = 0;
    try {
      do {
        budget.spend(16);
        if (this.advance()) found();
      } while (this.backtrack());
    } finally {
      for (const slot of open) isOpen[slot] = 0;
    }
  }

  /** Meets goals until none is left (true), or until one fails or leaves a choice point (false). */
  private advance(): boolean {
    for (;;) {
      const { goal, frame } = this;
      if (goal === undefined) {
        if (frame === undefined) return true;
        this.goal = frame.goal;
        this.frame = frame.outer;
        continue;
      }
      this.goal = goal.next;
      switch (goal.kind) {
        case "choose":
          if (this.isOpen[goal.subject] && !this.choose(goal.subject)) return false;
          break;
        case "run":
          this.clocks[STEP_CLOCK]++;
          if (goal.subject() === 0) return false;
          break;
        case "meet":
          if (!this.meet(goal.subject, goal)) return false;
          break;
        case "copy":
          if (!this.copy(goal.subject)) return false;
          break;
        case "settle":
          for (const slot of goal.subject) this.settle(slot);
          break;
        case "select":
          this.enter(goal.subject.branch(goal.subject.pick()));
          break;
        case "fork":
          if (!this.fork(goal.subject)) return false;
      }
    }
  }

  /** Takes the next alternative of the latest choice point; false if there is none. */
  private backtrack(): boolean {
    if (this.pointCount === 0) return false;
    const point = this.points[this.pointCount - 1];
    const { trail, alternatives } = this;
    for (const { items } = trail; trail.length > point.trailLength; trail.length -= 3) {
      const slot = items[trail.length - 3];
      this.isOpen[slot] = 1;
      this.low[slot] = items[trail.length - 2];
      this.high[slot] = items[trail.length - 1];
    }
    const { value, cursor } = point;
    if (value < alternatives.items[cursor + 1]) point.value++;
    else if (cursor + 2 < alternatives.length) point.value = alternatives.items[(point.cursor += 2)];
    else {
      alternatives.length = point.start;
      this.pointCount--;
    }
    this.goal = point.goal;
    this.frame = point.frame;
    if (point.fork) this.enter(point.fork.branch(value).goals());
    else this.close(point.slot, value);
    return true;
  }

  /** Takes the only alternative from `start` on. Of several it makes a choice point, which `backtrack` begins. */
  private take(start: number, slot: Slot, fork: Fork | undefined): boolean {
    const { alternatives } = this;
    if (alternatives.length === start) return false;
    const value = alternatives.items[start];
    if (alternatives.items[alternatives.length - 1] === value) {
      alternatives.length = start;
      if (fork) this.enter(fork.branch(value).goals());
      else this.close(slot, value);
      return true;
    }
    const point = (this.points[this.pointCount++] ??= new ChoicePoint());
    point.fork = fork;
    point.slot = slot;
    point.start = point.cursor = start;
    point.value = value;
    point.trailLength = this.trail.length;
    point.goal = this.goal;
    point.frame = this.frame;
    return false;
  }

  private enter(first: Goal | undefined): void {
    if (this.goal) this.frame = { goal: this.goal, outer: this.frame };
    this.goal = first;
  }

  private fork(fork: Fork): boolean {
    const { alternatives, isOpen, values } = this;
    const start = alternatives.length;
    const { items, length } = fork.keys.candidates(values);
    for (let at = 0; at < length; at++) {
      const index = items[at];
      const { guard, rest } = fork.branch(index);
      if (guard?.() === 0) continue;
      if (rest.slots.some((slot) => isOpen[slot])) {
        alternatives.add(index, index);
      } else if (rest.holds()) {
        alternatives.length = start;
        return true;
      }
    }
    return this.take(start, 0, fork);
  }

  private copy(triples: Int32Array): boolean {
    const { values } = this;
    for (let at = 0; at < triples.length; at += 3) {
      const slot = triples[at];
      const value = triples[at + 1] === NONE ? triples[at + 2] : values[triples[at + 1]];
      if (!this.isOpen[slot]) {
        if (values[slot] !== value) return false;
      } else if (value < this.low[slot] || value > this.high[slot] || this.rules[slot].domain.indexOf(value) < 0)
        return false;
      else this.close(slot, value);
    }
    return true;
  }

  private meet(condition: Condition, goal: Goal): boolean {
    const { slots, term } = condition;
    const { isOpen, rules } = this;
    let first = 0;
    while (first < slots.length && !isOpen[slots[first]]) first++;
    if (first === slots.length) return condition.holds() !== 0;
    let valuations = 1;
    let last = first;
    for (let index = first + 1; index < slots.length; index++) {
      if (!isOpen[slots[index]]) continue;
      valuations *= rules[slots[last]].domain.size;
      last = index;
    }
    const limits = last === first ? condition.limits(first) : null;
    if (limits) return this.limit(slots[first], limits);
    if (
      valuations > PRUNING.valuations &&
      term.size <= PRUNING.size &&
      term.depth <= PRUNING.depth &&
      isFalse(this.bounds(term))
    )
      return false;
    this.goal = goal;
    return this.choose(this.firstNeed(slots[first]));
  }

  private bounds(term: SmvTerm): Bounds {
    const { kind, value, operands } = term;
    if (kind === "constant" || kind === "fail" || kind === "toInteger" || term.width > 0) return term;
    if (kind !== "slot")
      return boundsOf(
        kind as Operation,
        operands.map((operand) => this.bounds(operand)),
      );
    const known = this.values[value];
    return this.isOpen[value] ? { low: this.low[value], high: this.high[value] } : { low: known, high: known };
  }

  /** The slot itself, or an open one that it depends on, which needs no other open one. */
  private firstNeed(slot: Slot): Slot {
    for (let at = 0, { needs } = this.rules[slot]; at < needs.length; at++) {
      if (!this.isOpen[needs[at]]) continue;
      slot = needs[at];
      needs = this.rules[slot].needs;
      at = -1;
    }
    return slot;
  }

  private limit(slot: Slot, limits: Limits): boolean {
    const from = limits.low ? limits.low() : -Infinity;
    const to = limits.high === limits.low ? from : limits.high ? limits.high() : Infinity;
    const low = Math.max(from, this.low[slot]);
    const high = Math.min(to, this.high[slot]);
    if (!this.rules[slot].domain.meets(low, high)) return false;
    if (low === high) this.close(slot, low);
    else {
      this.remember(slot);
      this.low[slot] = low;
      this.high[slot] = high;
    }
    return true;
  }

  private settle(slot: Slot): void {
    const { alternatives } = this;
    const start = this.alternatives.addValues(this.rules[slot], this.low[slot], this.high[slot]);
    const value = alternatives.items[start];
    if (alternatives.items[alternatives.length - 1] === value) this.close(slot, value);
    alternatives.length = start;
  }

  private choose(slot: Slot): boolean {
    return this.take(this.alternatives.addValues(this.rules[slot], this.low[slot], this.high[slot]), slot, undefined);
  }

  private remember(slot: Slot): void {
    if (this.pointCount === 0) return;
    const { trail } = this;
    trail.reserve(3);
    trail.items[trail.length++] = slot;
    trail.items[trail.length++] = this.low[slot];
    trail.items[trail.length++] = this.high[slot];
  }

  private close(slot: Slot, value: number): void {
    this.remember(slot);
    this.isOpen[slot] = 0;
    this.values[slot] = value;
    this.clocks[STEP_CLOCK]++;
  }
}
