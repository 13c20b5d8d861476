import { lowestBit } from "./bits.js";
import { NONE } from "./int-list.js";

/** A set of indices that gives them up in rising order, and starts over at the end. Each operation costs O(log₃₂ size). */
export class RisingQueue {
  /** A bit for each index, then a bit for each non-empty word of the level below, up to a single word. */
  private readonly levels: Int32Array[] = [];
  private cursor = 0;

  constructor(size: number) {
    for (let bits = size; bits > 1 || this.levels.length === 0; bits = (bits + 31) >> 5) {
      this.levels.push(new Int32Array((bits >> 5) + 1));
    }
  }

  add(index: number): void {
    const { levels } = this;
    for (let level = 0, bit = index; level < levels.length; level++, bit >>= 5) {
      const word = levels[level][bit >> 5];
      levels[level][bit >> 5] = word | (1 << bit);
      if (word !== 0) return;
    }
  }

  /** Removes and returns the next index, or NONE if there is none. */
  take(): number {
    let index = this.firstFrom(this.cursor);
    if (index === NONE) index = this.firstFrom(0);
    if (index === NONE) return NONE;
    const { levels } = this;
    for (let level = 0, bit = index; level < levels.length; level++, bit >>= 5) {
      if ((levels[level][bit >> 5] &= ~(1 << bit)) !== 0) break;
    }
    return (this.cursor = index);
  }

  private firstFrom(index: number): number {
    const { levels } = this;
    for (let level = 0, bit = index; level < levels.length; level++, bit = (bit >> 5) + 1) {
      const ahead = levels[level][bit >> 5] & (-1 << bit);
      if (ahead === 0) continue;
      let found = (bit & ~31) | lowestBit(ahead);
      while (--level >= 0) found = (found << 5) | lowestBit(levels[level][found]);
      return found;
    }
    return NONE;
  }
}
