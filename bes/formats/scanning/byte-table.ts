import { LimitError } from "../../base/errors.js";
import { IntList, NONE, withCapacity } from "../../base/int-list.js";
import { textOf } from "./scanner.js";

/** Texts kept as bytes, end to end, and numbered in order. Every view given has four bytes to spare at its end. */
export class BytePool {
  private pool = new Uint8Array(256);
  protected view = new DataView(this.pool.buffer);
  protected readonly start = new IntList();

  constructor() {
    this.start.push(0);
  }

  get size(): number {
    return this.start.length - 1;
  }

  add(view: DataView, from: number, to: number): number {
    const begin = this.start.items[this.size];
    const end = begin + to - from;
    if (end + 4 > this.pool.length) {
      if (end > 2 ** 31 - 8) throw new LimitError("the names and labels in this file take more than 2 GB");
      this.pool = withCapacity(this.pool, end + 4);
      this.view = new DataView(this.pool.buffer);
    }
    for (let at = 0; at < to - from; at += 4) this.view.setInt32(begin + at, view.getInt32(from + at, true), true);
    this.start.push(end);
    return this.size - 1;
  }

  lengthOf(index: number): number {
    return this.start.items[index + 1] - this.start.items[index];
  }

  text(index: number): string {
    return textOf(this.pool, this.start.items[index], this.start.items[index + 1]);
  }
}

/** Takes in four bytes. A text's last word has fewer, maybe none, and is padded with zeros. */
function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

function hashOf(view: DataView, from: number, to: number): number {
  let hash = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) hash = mixed(hash, view.getInt32(at, true));
  return mixed(hash, view.getInt32(at, true) & ~(-1 << (8 * (to - at))));
}

/** Numbers distinct texts without making a string of any. Unlike a Map, it holds more than 2^24. */
export class ByteTable extends BytePool {
  /** Open addressing, at most half full. A slot is a hash, then the text's number plus one. */
  private slots = new Int32Array(2 * 1024);

  intern(view: DataView, from: number, to: number): number {
    const hash = hashOf(view, from, to);
    const found = this.find(view, from, to - from, hash);
    if (found !== NONE) return found;
    if (4 * this.size >= this.slots.length) this.grow();
    this.insert(hash, this.add(view, from, to) + 1);
    return this.size - 1;
  }

  /** NONE for a text that is not here. */
  numberOf(view: DataView, from: number, to: number): number {
    return this.find(view, from, to - from, hashOf(view, from, to));
  }

  /** The known text that runs from `from` to the next quote. NONE if it is new, or a control character comes first. */
  findQuoted(view: DataView, from: number): number {
    for (let at = from, hash = 0; ; at += 4) {
      const word = view.getInt32(at, true);
      // Sets the top bit of the first byte that is a quote or below a space; a borrow only spoils later bytes.
      const stops = (((word ^ 0x22222222) - 0x01010101) | (word - 0x20202020)) & ~word & 0x80808080;
      if (stops !== 0) {
        const bits = 24 - Math.clz32(stops & -stops);
        if (((word >>> bits) & 0xff) !== 0x22) return NONE;
        return this.find(view, from, at - from + (bits >> 3), mixed(hash, word & ~(-1 << bits)));
      }
      hash = mixed(hash, word);
    }
  }

  private find(view: DataView, from: number, length: number, hash: number): number {
    const { slots, view: pool } = this;
    const start = this.start.items;
    const mask = slots.length - 2;
    for (let slot = (hash >>> 3) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const index = slots[slot + 1] - 1;
      const own = start[index];
      if (start[index + 1] - own !== length) continue;
      // Mixing is one to one, so the last word is equal if the hash and the whole words are.
      let at = 0;
      while (at + 4 <= length && view.getInt32(from + at, true) === pool.getInt32(own + at, true)) at += 4;
      if (at + 4 > length) return index;
    }
    return NONE;
  }

  private insert(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash >>> 3) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = entry;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== 0) this.insert(old[slot], old[slot + 1]);
  }
}
