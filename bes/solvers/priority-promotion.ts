import { IntList, NONE } from "../base/int-list.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { OUTSIDE } from "./game/marks.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";

/**
 * Priority promotion, by Benerecetti, Dell'Erba and Mogavero. A region that the opponent can leave only upwards joins
 * the lowest region it can be left for, and those below that one are reset. One that cannot be left is a dominion.
 */
export class PriorityPromotion implements Algorithm {
  private promotions = 0;
  private dominions = 0;
  /** For each region, where it begins, and where in the sorted members the lower priorities begin. */
  private readonly bases = new IntList();
  private readonly resumeAt = new IntList();

  constructor(
    private readonly game: Game,
    private readonly regions = new Regions(game),
  ) {}

  get work(): number {
    return this.regions.work;
  }

  counts(): Record<string, number> {
    return { promotions: this.promotions, dominions: this.dominions, attractors: this.regions.attractors };
  }

  solve(members: Int32Array): void {
    const { regions, game } = this;
    regions.sort(members, 0, members.length);
    for (; members.length > 0; members = game.keepUndecided(members)) {
      regions.open(members);
      this.searchDominion(members);
      game.propagate();
    }
  }

  private searchDominion(sorted: Int32Array): void {
    const { regions, bases, resumeAt, game } = this;
    const { marks, taken } = regions;
    bases.length = resumeAt.length = 0;
    for (;;) {
      let base = regions.count;
      bases.push(base);
      resumeAt.push(regions.takeHeads(sorted, base === 0 ? 0 : resumeAt.items[resumeAt.length - 1]));
      const player = marks.get(taken[base]);
      regions.attract(base, player);
      while (this.isClosed(base)) {
        const escape = this.lowestEscape(base, player);
        if (escape !== NONE) {
          base = this.promote(escape, player);
          continue;
        }
        for (let index = base; index < regions.count; index++) {
          game.decide(taken[index], player, regions.strategy[taken[index]]);
        }
        this.dominions++;
        return;
      }
    }
  }

  /** Can the player keep the play from going down out of the last region, at `base`? */
  private isClosed(base: number): boolean {
    const { regions } = this;
    const { taken, strategy, count } = regions;
    for (let index = base; index < count; index++) {
      if (strategy[taken[index]] === NONE && regions.leaks(taken[index])) return false;
    }
    return true;
  }

  /** The last position before `base` to which the opponent can move from the last region, or NONE. */
  private lowestEscape(base: number, player: Player): number {
    const { marks, taken, position, count } = this.regions;
    const { start, targets, operators } = this.game.system;
    let escape = NONE;
    for (let index = base; index < count; index++) {
      const variable = taken[index];
      if (operators[variable] === player) continue;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        const target = targets[edge];
        if (marks.get(target) !== OUTSIDE && position[target] < base) escape = Math.max(escape, position[target]);
      }
    }
    this.regions.spend(count - base);
    return escape;
  }

  /** Merges the last region into the one that holds position `escape`, and returns where that one begins. */
  private promote(escape: number, player: Player): number {
    const { regions, bases } = this;
    const end = regions.count;
    const base = bases.pop();
    let reset = base;
    while (bases.items[bases.length - 1] > escape) reset = bases.pop();
    this.resumeAt.length = bases.length;
    regions.release(reset);
    for (let index = base; index < end; index++) regions.take(regions.taken[index], player);
    regions.attract(reset, player);
    this.promotions++;
    return bases.items[bases.length - 1];
  }
}

export const solver = solverOf((game) => new PriorityPromotion(game));
