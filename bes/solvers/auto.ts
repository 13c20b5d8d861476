import type { Solver } from "../solver.js";
import type { Algorithm, Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";
import { solveOnTheFly } from "./on-the-fly/rounds.js";
import { StrategyImprovement } from "./strategy-improvement.js";
import { TangleLearning } from "./tangle-learning.js";
import { Zielonka } from "./zielonka.js";

/** An algorithm has stalled when it has visited each variable and edge this many times. */
const PATIENCE = 16;
/** The same for the attempt at the whole system. Splitting it costs about half of this. */
const FIRST_PATIENCE = 5;
/** What stalls one attractor algorithm tends to stall the other, so strategy improvement gets more. */
const SHARES = [1, 1, 4];

/**
 * Gives each of three algorithms an allowance of work in turn, and doubles it when all have stalled. Their worst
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

  attempt(members: Int32Array): void {
    this.zielonka.solve(members, this.zielonka.work + FIRST_PATIENCE * this.sizeOf(members));
  }

  /** One round. The caller splits what is left into components, and comes back. */
  solve(members: Int32Array): void {
    const { game } = this;
    const allowance = Math.max(PATIENCE * this.sizeOf(members), 2 * this.stalledAt);
    this.stalledAt = 0;
    for (let turn = 0; turn < SHARES.length; turn++) {
      const algorithm = this.algorithmFor(turn);
      algorithm.solve(members, algorithm.work + SHARES[turn] * allowance);
      game.propagate();
      members = game.keepUndecided(members);
      if (members.length === 0) return;
      this.switches++;
    }
    this.stalledAt = allowance;
  }

  private sizeOf(members: Int32Array): number {
    const { start } = this.game.system;
    let size = members.length;
    for (let index = 0; index < members.length; index++) size += start[members[index] + 1] - start[members[index]];
    return size;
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
