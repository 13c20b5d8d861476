import { allNodes } from "../analysis/components.js";
import { asSource } from "../build.js";
import type { Solver } from "../solver.js";
import type { Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { Monotone } from "./monotone.js";
import { solveOnTheFly, type Plan } from "./on-the-fly/rounds.js";

/** The saved-value restart, with a step that follows dependencies until its block is stable: linear in the block. */
class Chaotic extends Monotone {
  /** For a variable of the block in hand that has its initial value, the changes it needs to leave it; else 0. */
  private readonly needs: Int32Array;

  constructor(game: Game) {
    super(game);
    this.needs = new Int32Array(game.system.size);
  }

  protected override step(level: number): boolean {
    const { current, needs, changed } = this;
    const { start, targets, operators } = this.game.system;
    const block = this.block(level);
    const initial = this.initialValue(level);
    changed.length = 0;
    for (let index = 0; index < block.length; index++) {
      const variable = block[index];
      if (current[variable] !== initial) continue;
      const degree = start[variable + 1] - start[variable];
      let missing = operators[variable] === initial ? 1 : degree;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) missing -= current[targets[edge]] ^ initial;
      if (missing > 0) needs[variable] = missing;
      else changed.push(variable);
      this.work++;
      this.game.budget.spend(degree + 1);
    }
    this.spread();
    for (let index = 0; index < block.length; index++) needs[block[index]] = 0;
    return changed.length > 0;
  }

  private spread(): void {
    const { current, needs, changed } = this;
    const { start, targets: sources } = this.game.predecessors;
    for (let next = 0; next < changed.length; next++) {
      const variable = changed.items[next];
      current[variable] ^= 1;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        if (needs[sources[edge]] > 0 && --needs[sources[edge]] === 0) changed.push(sources[edge]);
      }
    }
  }
}

const plan: Plan = {
  solver: solverOf((game) => new Chaotic(game), { fixpoint: true }),
  firstRound: 8,
  exactUpTo: Infinity,
};

export const solver = {
  solve: (system, context) => solveOnTheFly(asSource(system), allNodes(system.size), context, plan).solution,
  solveLocally: (source, roots, context) => solveOnTheFly(source, roots, context, plan),
} satisfies Solver;
