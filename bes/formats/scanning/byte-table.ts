import { IntList, withCapacity } from "../../support/int-list.js";
import { textOf } from "./scanner.js";

/** Texts kept as bytes, end to end, and numbered in order. */
export class BytePool {
  protected pool = new Uint8Array(256);
  protected readonly start = new IntList();

  constructor() {
    this.start.push(0);
  }

  get size(): number {
    return this.start.length - 1;
  }

  add(bytes: Uint8Array, from: number, to: number): number {
    let end = this.start.items[this.size];
    const pool = (this.pool = withCapacity(this.pool, end + to - from));
    for (let at = from; at < to; at++) pool[end++] = bytes[at];
    this.start.push(end);
    return this.size - 1;
  }

  text(index: number): string {
    return textOf(this.pool, this.start.items[index], this.start.items[index + 1]);
  }
}

/** One step of the hash of Fowler, Noll and Vo, from 0. A scanner may hash a text while it looks for its end. */
export function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/** Numbers distinct texts without making a string of any. Unlike a Map, it holds more than 2^24. */
export class ByteTable extends BytePool {
  /** Open addressing, at most half full. A slot is a hash, then the text's number plus one. */
  private slots = new Int32Array(2 * 256);

  intern(bytes: Uint8Array, from: number, to: number): number {
    let hash = 0;
    for (let at = from; at < to; at++) hash = hashStep(hash, bytes[at]);
    return this.internHashed(bytes, from, to, hash);
  }

  internHashed(bytes: Uint8Array, from: number, to: number, hash: number): number {
    const { slots, pool } = this;
    const start = this.start.items;
    const mask = slots.length - 2;
    let slot = ((hash ^ (hash >>> 15)) << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const index = slots[slot + 1] - 1;
      let own = start[index];
      if (start[index + 1] - own !== to - from) continue;
      let at = from;
      while (at < to && bytes[at] === pool[own++]) at++;
      if (at === to) return index;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.add(bytes, from, to) + 1;
    if (4 * this.size > slots.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const hash = old[from];
      let slot = ((hash ^ (hash >>> 15)) << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = hash;
      slots[slot + 1] = old[from + 1];
    }
  }
}
