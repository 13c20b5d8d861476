import type { Solver } from "../solver.js";
import type { Algorithm, Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";
import { solveOnTheFly } from "./on-the-fly/rounds.js";
import { StrategyImprovement } from "./strategy-improvement.js";
import { TangleLearning } from "./tangle-learning.js";
import { Zielonka } from "./zielonka.js";

/** An algorithm has stalled when it has visited each edge this many times. */
const PATIENCE = 16;

/**
 * Gives each of three algorithms the same allowance of work in turn, and doubles it when all have stalled. Their worst
 * cases differ, and the total stays within a constant factor of the best. What one decides is kept for the next.
 */
class Portfolio implements Algorithm {
  private readonly regions: Regions;
  private readonly zielonka: Zielonka;
  private tangles: TangleLearning | undefined;
  private improvement: StrategyImprovement | undefined;
  private switches = 0;
  /** The allowance that has just proved too small, or 0. */
  private stalledAt = 0;

  constructor(private readonly game: Game) {
    this.regions = new Regions(game);
    this.zielonka = new Zielonka(game, this.regions);
  }

  get work(): number {
    return this.regions.work + (this.improvement?.work ?? 0);
  }

  counts(): Record<string, number> {
    return { attractors: this.regions.attractors, switches: this.switches };
  }

  /** One round. The caller splits what is left into components, and comes back. */
  solve(members: Int32Array): void {
    const { game } = this;
    const { start } = game.system;
    let size = members.length;
    for (let index = 0; index < members.length; index++) size += start[members[index] + 1] - start[members[index]];
    const allowance = Math.max(PATIENCE * size, 2 * this.stalledAt);
    this.stalledAt = 0;
    for (let turn = 0; turn < 3; turn++) {
      const algorithm = this.algorithmFor(turn);
      algorithm.solve(members, algorithm.work + allowance);
      game.propagate();
      members = game.keepUndecided(members);
      if (members.length === 0) return;
      this.switches++;
    }
    this.stalledAt = allowance;
  }

  private algorithmFor(turn: number): Algorithm {
    if (turn === 0) return this.zielonka;
    if (turn === 1) return (this.tangles ??= new TangleLearning(this.game, this.regions));
    return (this.improvement ??= new StrategyImprovement(this.game));
  }
}

export const portfolio = solverOf((game) => new Portfolio(game));

export const solver = {
  solve: portfolio.solve,
  solveLocally: (source, roots, context) =>
    solveOnTheFly(source, roots, context, { solver: portfolio, firstRound: 256, exactUpTo: 1 << 18 }),
} satisfies Solver;
