import { BlockIteration } from "./fixpoint/blocks.js";
import type { Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";

/** The last fixpoint of an even level, for one choice of the iteration numbers of the odd levels around it. */
interface Saved {
  values?: Uint8Array;
  /** Two levels further in, by the iteration number of the level between. */
  readonly inner: Saved[];
}

/** About the bytes to keep. Past this, an iteration not met before starts from scratch each time. */
const MEMORY = 1 << 28;
const BYTES_PER_ENTRY = 256;

/**
 * Long, Browne, Clarke, Jha and Marrero. Levels alternate in sign. With the iteration numbers of the odd levels fixed,
 * everything around an even level only moves the way that level iterates, so it restarts from its last fixpoint there.
 */
export class Monotone extends BlockIteration {
  /** For an even level, its entry under the current iteration numbers. */
  private entries: Saved[] = [];
  private iteration: number[] = [];
  private bytes = 0;
  private resumed = 0;

  constructor(game: Game) {
    super(game, true);
  }

  override counts(): Record<string, number> {
    return { ...super.counts(), savedRestarts: this.resumed };
  }

  protected restartBelow(level: number): void {
    const { depth } = this;
    // An outermost odd level never repeats an iteration, so nothing saved under an earlier one is of use.
    if (level === depth || (level === depth - 1 && level % 2 === 1)) {
      this.entries = new Array<Saved>(depth);
      this.iteration = new Array<number>(depth).fill(0);
      this.bytes = 0;
    } else if (level % 2 === 1) this.iteration[level]++;
    for (let inner = level - 1; inner >= 0; inner--) {
      if (inner % 2 === 0) this.resume(inner);
      else {
        this.iteration[inner] = 0;
        this.reset(inner);
      }
    }
  }

  private resume(level: number): void {
    const siblings = level + 2 < this.depth ? this.entries[level + 2].inner : undefined;
    const entry = siblings?.[this.iteration[level + 1]] ?? { inner: [] };
    this.entries[level] = entry;
    const { values } = entry;
    const block = this.block(level);
    if (values) {
      for (let index = 0; index < block.length; index++) this.current[block[index]] = values[index];
      this.resumed++;
      return;
    }
    this.reset(level);
    if (!siblings || this.bytes > MEMORY) return;
    siblings[this.iteration[level + 1]] = entry;
    entry.values = new Uint8Array(block.length);
    this.bytes += block.length + BYTES_PER_ENTRY;
  }

  protected override settled(level: number): void {
    const values = level % 2 === 0 ? this.entries[level].values : undefined;
    if (!values) return;
    const block = this.block(level);
    for (let index = 0; index < block.length; index++) values[index] = this.current[block[index]];
  }
}

export const solver = solverOf((game) => new Monotone(game), { fixpoint: true });
