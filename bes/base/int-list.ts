/** The absent index: no variable, no state, no node. */
export const NONE = -1;

type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** `array` itself if it has `length` entries, else a zero-padded copy of at least twice its length. */
export function withCapacity<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  grown.set(array);
  return grown;
}

/** Below this length, starting a thread costs more than it could save. */
const SHARED_FROM = 1 << 19;

/** Zeros, in memory that another thread can read if there are many. */
export function sharedIfLong(length: number): Int32Array {
  const isShared = length >= SHARED_FROM && typeof SharedArrayBuffer === "function";
  return isShared ? new Int32Array(new SharedArrayBuffer(4 * length)) : new Int32Array(length);
}

/** A growing list of 32-bit integers. Hot loops may `reserve`, write to `items` and set `length` themselves. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Makes room for `extra` more items. This may replace `items`. */
  reserve(extra: number): void {
    if (this.length + extra > this.items.length) this.items = withCapacity(this.items, this.length + extra);
  }

  /** The items so far, not copied. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
