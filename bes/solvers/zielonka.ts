import { IntList, NONE } from "../support/int-list.js";
import type { Algorithm, Game } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { FREE, Regions } from "./game/regions.js";

/**
 * The recursive algorithm of McNaughton and Zielonka, without recursion. A call is an offset among the regions: its
 * subgame is everything from there on. The second recursive call replaces its caller, and a call that needs no second
 * one costs only its own attractor.
 */
export class Zielonka implements Algorithm {
  private calls = 0;
  /** For each open call, where its attractor begins and ends. */
  private readonly stack = new IntList();

  constructor(
    private readonly game: Game,
    private readonly regions = new Regions(game),
  ) {}

  get work(): number {
    return this.regions.work;
  }

  counts(): Record<string, number> {
    return { calls: this.calls, attractors: this.regions.attractors };
  }

  solve(members: Int32Array, limit: number): void {
    const { regions, stack, game } = this;
    const { marks, taken } = regions;
    regions.open(members);
    stack.length = 0;
    this.descend(members, 0);
    while (stack.length > 0 && regions.work <= limit) {
      const end = stack.pop();
      const base = stack.pop();
      if (!this.holds(base, end)) this.concede(members, base);
    }
    // What precedes the outermost open call is final.
    const final = stack.length > 0 ? stack.items[0] : members.length;
    for (let index = 0; index < final; index++) {
      game.decide(taken[index], marks[taken[index]], game.strategy[taken[index]]);
    }
    for (let index = 0; index < members.length; index++) members[index] = taken[index];
    regions.close(members);
  }

  /** Makes the first recursive calls all the way down, on the free variables among pending[from..]. */
  private descend(pending: Int32Array, from: number): void {
    const { regions, stack } = this;
    const { marks, taken, size } = regions;
    let next = size;
    for (let index = size - 1; index >= from; index--) {
      if (marks[pending[index]] === FREE) pending[--next] = pending[index];
    }
    regions.sort(pending, next);
    for (let previous = NONE; regions.count < size;) {
      const base = regions.count;
      next = regions.takeHeads(pending, next);
      const player = marks[taken[base]];
      regions.attract(base, player);
      // Priorities of one parity with none of the other left between them share a call.
      if (player === previous) stack.pop();
      else {
        stack.push(base);
        this.calls++;
      }
      stack.push(regions.count);
      previous = player;
    }
  }

  /** With the inner call solved, does the player keep all of its attractor? Only a head can be the first to fall. */
  private holds(base: number, end: number): boolean {
    const { regions } = this;
    const { marks, taken } = regions;
    const { strategy } = this.game;
    const { operators } = this.game.system;
    const player = marks[taken[base]];
    for (let index = base; index < end; index++) {
      const variable = taken[index];
      if (strategy[variable] !== NONE) continue;
      const owner = operators[variable];
      strategy[variable] = regions.targetHeld(variable, owner, base);
      if ((strategy[variable] === NONE) === (owner === player)) return false;
    }
    return true;
  }

  /** The opponent keeps what it won in the subgame at `base` and all it can attract. The rest is solved anew. */
  private concede(pending: Int32Array, base: number): void {
    const { regions } = this;
    const { marks, taken, exits, size } = regions;
    const { strategy } = this.game;
    const { operators } = this.game.system;
    const opponent = 1 - marks[taken[base]];
    let from = size;
    regions.count = base;
    for (let index = base; index < size; index++) {
      const variable = taken[index];
      if (marks[variable] === opponent) regions.take(variable, opponent);
      else marks[(pending[--from] = variable)] = FREE;
    }
    regions.spend(size - base);
    regions.countExits(pending, from, size);
    const kept = regions.count;
    for (let index = from; index < size; index++) {
      const variable = pending[index];
      if (operators[variable] !== opponent) {
        if (exits[variable] === 0) regions.take(variable, opponent);
      } else {
        strategy[variable] = regions.targetHeld(variable, opponent, base);
        if (strategy[variable] !== NONE) regions.take(variable, opponent);
      }
    }
    regions.attract(kept, opponent);
    this.descend(pending, from);
  }
}

export const solver = solverOf((game) => new Zielonka(game));
