import { BlockIteration } from "./fixpoint/blocks.js";
import type { Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";

/** Emerson and Lei: a change moves the inner fixpoints of its own sign the way they iterate, so those go on. */
class EmersonLei extends BlockIteration {
  constructor(game: Game) {
    super(game, false);
  }

  protected restartBelow(level: number): void {
    for (let inner = level - 1; inner >= 0; inner--) {
      if (level === this.depth || this.initialValue(inner) !== this.initialValue(level)) this.reset(inner);
    }
  }
}

export const solver = solverOf((game) => new EmersonLei(game), { fixpoint: true });
