import type { Variable } from "../../system.js";

/** A mark is the player who holds the variable, or one of these. */
export const FREE = 2;
export const OUTSIDE = 3;

/** Two bits a variable. Every edge followed reads a mark, and those of millions of variables fit in the cache. */
export class Marks {
  private readonly words: Int32Array;

  /** All begin OUTSIDE. */
  constructor(size: number) {
    this.words = new Int32Array((size >> 4) + 1).fill(-1);
  }

  // A shift takes its count modulo 32.
  get(variable: Variable): number {
    return (this.words[variable >> 4] >> (variable << 1)) & 3;
  }

  set(variable: Variable, mark: number): void {
    const shift = variable << 1;
    this.words[variable >> 4] = (this.words[variable >> 4] & ~(3 << shift)) | (mark << shift);
  }
}
