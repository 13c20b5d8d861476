import { withCapacity } from "../../bes/base/int-list.js";

const SHORT = 24;
const TARGETS = 2 ** 31;

/** A move is an action with a target, in one number that sorts by action. It is exact for fewer actions than this. */
export const MOST_ACTIONS = 2 ** 22;

export function moveOf(action: number, target: number): number {
  return action * 0x80000000 + target;
}

export function actionOf(move: number): number {
  return Math.floor(move / TARGETS);
}

export function targetOf(move: number): number {
  return move & 0x7fffffff;
}

/** A set of moves: add them, then `settle`. */
export class MoveSet {
  moves = new Float64Array(64);
  /** The same bytes, for hashing. */
  words = new Int32Array(this.moves.buffer);
  length = 0;

  add(move: number): void {
    if (this.length === this.moves.length) {
      this.moves = withCapacity(this.moves, this.length + 1);
      this.words = new Int32Array(this.moves.buffer);
    }
    this.moves[this.length++] = move;
  }

  /** Sorts, and drops repeats. */
  settle(): void {
    const { moves, length } = this;
    if (length > SHORT) moves.subarray(0, length).sort();
    let kept = 0;
    for (let next = 0; next < length; next++) {
      const move = moves[next];
      let at = kept;
      while (at > 0 && moves[at - 1] > move) at--;
      if (at > 0 && moves[at - 1] === move) continue;
      for (let from = kept++; from > at; from--) moves[from] = moves[from - 1];
      moves[at] = move;
    }
    this.length = kept;
  }
}
