import { NONE } from "../../base/int-list.js";

export const LARGEST_INT = 0x7fffffff;

/**
 * A file's own numbers for its states or vertices, which may be huge and have holes. While reading, an id is kept as a
 * 32-bit code: itself, or a negative index for a larger one. Afterwards ids get dense numbers in ascending order.
 */
export class Ids {
  private readonly large: number[] = [];
  private sorted = new Float64Array(0);
  /** By id, where the holes are few enough for a table. */
  private direct?: Int32Array;

  encode(id: number): number {
    return id <= LARGEST_INT ? id : -this.large.push(id);
  }

  decode(code: number): number {
    return code >= 0 ? code : this.large[-code - 1];
  }

  /** Numbers the distinct ids among these codes, and returns their count. */
  number(...lists: Int32Array[]): number {
    const all = new Float64Array(lists.reduce((sum, list) => sum + list.length, 0));
    let count = 0;
    for (const list of lists) for (const code of list) all[count++] = this.decode(code);
    all.sort();
    count = 0;
    for (const id of all) if (count === 0 || id !== all[count - 1]) all[count++] = id;
    this.sorted = all.slice(0, count);
    if (all[count - 1] < 8 * count) {
      this.direct = new Int32Array(all[count - 1] + 1).fill(NONE);
      for (let index = 0; index < count; index++) this.direct[all[index]] = index;
    }
    return count;
  }

  /** NONE for an id that was not numbered. */
  indexOf(code: number): number {
    const { sorted, direct } = this;
    const id = this.decode(code);
    if (direct) return id < direct.length ? direct[id] : NONE;
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < id) low = middle + 1;
      else high = middle;
    }
    return sorted[low] === id ? low : NONE;
  }

  /** Replaces codes by their numbers. Stops at one that has none and returns its position; else NONE. */
  renumber(codes: Int32Array): number {
    for (let position = 0; position < codes.length; position++) {
      const index = this.indexOf(codes[position]);
      if (index === NONE) return position;
      codes[position] = index;
    }
    return NONE;
  }

  idAt(index: number): number {
    return this.sorted[index];
  }
}
