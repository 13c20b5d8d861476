import { NONE } from "./int-list.js";

const LEFT = 0;
const RIGHT = 1;
/** The value plus one, so that 0 marks a free slot. */
const VALUE = 2;
const SLOT = 3;

/** A map from pairs of integers to natural numbers, by open addressing. It is at most half full. */
export class PairTable {
  private slots = new Int32Array(16 * SLOT);
  private mask = 15;
  size = 0;

  /** NONE if the pair is absent. */
  get(left: number, right: number): number {
    const stored = this.slots[this.find(left, right) + VALUE];
    return stored === 0 ? NONE : stored - 1;
  }

  set(left: number, right: number, value: number): void {
    if (2 * this.size > this.mask) this.grow();
    const at = this.find(left, right);
    if (this.slots[at + VALUE] === 0) this.size++;
    this.slots[at + LEFT] = left;
    this.slots[at + RIGHT] = right;
    this.slots[at + VALUE] = value + 1;
  }

  private find(left: number, right: number): number {
    const { slots, mask } = this;
    let hash = Math.imul(left, 0x9e3779b1) ^ Math.imul(right, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    for (let index = (hash ^ (hash >>> 14)) & mask; ; index = (index + 1) & mask) {
      const at = index * SLOT;
      if (slots[at + VALUE] === 0 || (slots[at + LEFT] === left && slots[at + RIGHT] === right)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.size = 0;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + VALUE] !== 0) this.set(old[at + LEFT], old[at + RIGHT], old[at + VALUE] - 1);
    }
  }
}
