import { BlockIteration } from "./fixpoint/blocks.js";
import type { Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";

/** Nested fixpoint iteration by the definition: after any change, every inner level starts from scratch. */
export class Naive extends BlockIteration {
  constructor(game: Game) {
    super(game, false);
  }

  protected restartBelow(level: number): void {
    for (let inner = level - 1; inner >= 0; inner--) this.reset(inner);
  }
}

export const solver = solverOf((game) => new Naive(game), { fixpoint: true });
