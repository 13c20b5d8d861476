import { doubledSlots } from "../../bes/base/hash-slots.js";
import { IntList } from "../../bes/base/int-list.js";

/** Numbers sequences of integers, of any length, 0, 1, 2, … as they are first seen. */
export class SequenceTable {
  /** Sequence i is items[start(i)] up to, not including, items[end(i)]. */
  private readonly pool = new IntList();
  private readonly starts = new IntList();
  /** Open addressing, at most three quarters full. A slot is the number plus one, or 0 if it is free, and the hash. */
  private slots: Int32Array = new Int32Array(64);
  private hashed = 0;

  constructor() {
    this.starts.push(0);
  }

  get size(): number {
    return this.starts.length - 1;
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
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && this.equals(slots[slot] - 1, sequence, length)) return slots[slot] - 1;
    }
    slots[slot] = this.add(sequence, length) + 1;
    slots[slot + 1] = hash;
    if (8 * ++this.hashed > 3 * slots.length) this.slots = doubledSlots(slots);
    return this.size - 1;
  }

  /** For a new sequence that the caller can find by other means. `intern` will not find it. */
  add(sequence: Int32Array, length: number): number {
    const { pool } = this;
    pool.reserve(length);
    for (let at = 0; at < length; at++) pool.items[pool.length++] = sequence[at];
    this.starts.push(pool.length);
    return this.size - 1;
  }

  equals(id: number, sequence: Int32Array, length: number): boolean {
    const start = this.start(id);
    if (this.end(id) - start !== length) return false;
    const { items } = this.pool;
    for (let at = 0; at < length; at++) if (items[start + at] !== sequence[at]) return false;
    return true;
  }
}
