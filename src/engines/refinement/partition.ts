import { allNodes } from "../../../bes/analysis/components.js";
import type { IntList } from "../../../bes/base/int-list.js";
import type { State } from "../../../translate/model/model.js";

/**
 * Blocks of states that can be divided, and remember when they were. Block b is members[first[b]] up to, not
 * including, members[end[b]], and the first marked[b] of these are marked.
 */
export class Partition {
  count = 1;
  readonly members: Int32Array;
  readonly blockOf: Int32Array;
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly marked: Int32Array;
  readonly isMarked: Uint8Array;
  private readonly position: Int32Array;
  private readonly parent: Int32Array;
  private readonly born: Int32Array;
  private time = 0;

  constructor(size: number) {
    this.members = allNodes(size);
    this.position = allNodes(size);
    this.blockOf = new Int32Array(size);
    this.first = new Int32Array(size);
    this.end = new Int32Array(size);
    this.marked = new Int32Array(size);
    this.isMarked = new Uint8Array(size);
    this.parent = new Int32Array(size);
    this.born = new Int32Array(size);
    this.end[0] = size;
  }

  /** Marks an unmarked state, and tells whether it is the first in its block. */
  mark(state: State): boolean {
    const block = this.blockOf[state];
    const before = this.marked[block]++;
    const at = this.first[block] + before;
    this.place(this.members[at], this.position[state]);
    this.place(state, at);
    this.isMarked[state] = 1;
    return before === 0;
  }

  unmark(block: number): void {
    for (let at = this.first[block], end = at + this.marked[block]; at < end; at++) this.isMarked[this.members[at]] = 0;
    this.marked[block] = 0;
  }

  place(state: State, at: number): void {
    this.members[at] = state;
    this.position[state] = at;
  }

  /**
   * Divides an unmarked block into parts, where ends[i] is the end of part i. The largest keeps the block's number, so
   * a state gets a new number at most log n times (Hopcroft).
   */
  divide(block: number, ends: IntList): void {
    const begin = this.first[block];
    let largest = 0;
    for (let part = 0, from = begin, most = 0; part < ends.length; from = ends.items[part++]) {
      if (ends.items[part] - from > most) [largest, most] = [part, ends.items[part] - from];
    }
    this.time++;
    for (let part = 0, from = begin; part < ends.length; from = ends.items[part++]) {
      const own = part === largest ? block : this.count++;
      this.first[own] = from;
      this.end[own] = ends.items[part];
      if (own === block) continue;
      this.parent[own] = block;
      this.born[own] = this.time;
      for (let at = from; at < this.end[own]; at++) this.blockOf[this.members[at]] = own;
    }
  }

  /** When two states parted; Infinity if they have not. Costs O(log n). */
  partedAt(state: State, other: State): number {
    let time = Infinity;
    for (let one = this.blockOf[state], two = this.blockOf[other]; one !== two;) {
      time = this.born[Math.max(one, two)];
      if (one > two) one = this.parent[one];
      else two = this.parent[two];
    }
    return time;
  }
}
