import { NONE } from "../../../../bes/base/int-list.js";

const SLOT_BITS = 12;
const SLOTS = 1 << SLOT_BITS;

/**
 * Notices that a walk may have come round in a cycle, in a fixed space. A visit keeps its slot until the walk is twice
 * as long, so every cycle that the walk goes on repeating is noticed, as in Brent's method.
 */
export class Visits {
  /** Counts the visits. Those up to `since` are forgotten. */
  time = 0;
  /** By slot. */
  readonly times = new Float64Array(SLOTS);
  readonly depths = new Int32Array(SLOTS);
  private readonly states = new Int32Array(SLOTS);
  private readonly hashes = new Int32Array(SLOTS);
  private since = 0;

  clear(): void {
    this.since = this.time;
  }

  /** The slot of an earlier visit with the same hash of the marking and the same state of an automaton, or NONE. */
  visit(hash: number, state: number, depth: number): number {
    const slot = Math.imul(hash + state, 0x9e3779b1) >>> (32 - SLOT_BITS);
    const time = ++this.time;
    const age = time - this.times[slot];
    const length = time - this.since;
    if (age < length && this.hashes[slot] === hash && this.states[slot] === state) return slot;
    if (2 * age < length) return NONE;
    this.times[slot] = time;
    this.depths[slot] = depth;
    this.states[slot] = state;
    this.hashes[slot] = hash;
    return NONE;
  }
}
