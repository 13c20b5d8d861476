import { IntList, NONE } from "../../bes/base/int-list.js";

/** Numbers sequences of integers, of any length, 0, 1, 2, … as they are first seen. */
export class SequenceTable {
  /** Sequence i is items[start(i)] up to, not including, items[end(i)]. */
  private readonly pool = new IntList();
  private readonly starts = new IntList();
  private readonly hashes = new IntList();
  /** Open addressing, at most half full. */
  private slots = new Int32Array(64).fill(NONE);

  constructor() {
    this.starts.push(0);
  }

  get size(): number {
    return this.hashes.length;
  }

  /** `intern` may replace this array; an earlier one stays right for the sequences it held. */
  get items(): Int32Array {
    return this.pool.items;
  }

  start(id: number): number {
    return this.starts.items[id];
  }

  end(id: number): number {
    return this.starts.items[id + 1];
  }

  view(id: number): Int32Array {
    return this.pool.items.subarray(this.start(id), this.end(id));
  }

  intern(sequence: Int32Array, length = sequence.length): number {
    let hash = length;
    for (let at = 0; at < length; at++) {
      hash = Math.imul(hash ^ sequence[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = this.slots.length - 1;
    let slot = hash & mask;
    for (let id; (id = this.slots[slot]) !== NONE; slot = (slot + 1) & mask) {
      if (this.hashes.items[id] === hash && this.equals(id, sequence, length)) return id;
    }
    const { pool } = this;
    pool.reserve(length);
    for (let at = 0; at < length; at++) pool.items[pool.length++] = sequence[at];
    this.starts.push(pool.length);
    this.slots[slot] = this.size;
    this.hashes.push(hash);
    if (2 * this.size > mask) this.grow();
    return this.size - 1;
  }

  private equals(id: number, sequence: Int32Array, length: number): boolean {
    const start = this.start(id);
    if (this.end(id) - start !== length) return false;
    const { items } = this.pool;
    for (let at = 0; at < length; at++) if (items[start + at] !== sequence[at]) return false;
    return true;
  }

  private grow(): void {
    const slots = new Int32Array(2 * this.slots.length).fill(NONE);
    const mask = slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      let slot = this.hashes.items[id] & mask;
      while (slots[slot] !== NONE) slot = (slot + 1) & mask;
      slots[slot] = id;
    }
    this.slots = slots;
  }
}
