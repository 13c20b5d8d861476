import { IntList, NONE } from "../base/int-list.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { FREE } from "./game/marks.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";

/** The highest priority is found by scanning until that has cost this many whole passes, and then by sorting. */
const SCANS = 6;

/**
 * The recursive algorithm of McNaughton and Zielonka, without recursion. A call is an offset among the regions: its
 * subgame is everything from there on. The second recursive call replaces its caller, and a call that needs no second
 * one costs only its own attractor.
 */
export class Zielonka implements Algorithm {
  private calls = 0;
  /** For each open call, where its attractor begins and ends. */
  private readonly stack = new IntList();

  /** From `next` up to the number of members, the free variables, and some that have been taken since. */
  private readonly pending: Int32Array;
  private next = 0;

  constructor(
    private readonly game: Game,
    private readonly regions = new Regions(game),
  ) {
    this.pending = new Int32Array(game.system.size);
  }

  get work(): number {
    return this.regions.work;
  }

  counts(): Record<string, number> {
    return { calls: this.calls, attractors: this.regions.attractors };
  }

  solve(members: Int32Array, limit: number): void {
    const { regions, stack } = this;
    regions.open(members);
    this.pending.set(members);
    this.next = stack.length = 0;
    this.descend();
    while (stack.length > 0 && regions.work <= limit) {
      const end = stack.pop();
      const base = stack.pop();
      if (!this.holds(base, end)) this.concede(members, base);
    }
    // What precedes the outermost open call is final.
    this.decideBefore(stack.length > 0 ? stack.items[0] : members.length, members);
    regions.close(members);
  }

  private decideBefore(final: number, members: Int32Array): void {
    const { game } = this;
    const { marks, position } = this.regions;
    for (let index = 0; index < members.length; index++) {
      const variable = members[index];
      if (position[variable] < final) game.decide(variable, marks.get(variable), game.strategy[variable]);
    }
  }

  /** Makes the first recursive calls all the way down. */
  private descend(): void {
    const { regions, stack, pending } = this;
    const { marks, taken, size } = regions;
    let scans = SCANS * (size - this.next);
    for (let previous = NONE, isSorted = false; regions.count < size;) {
      const base = regions.count;
      if (isSorted) this.next = regions.takeHeads(pending, this.next);
      else {
        const top = this.dropTaken();
        scans -= size - this.next;
        if (scans >= 0) this.takePriority(top);
        else {
          regions.sort(pending, this.next, size);
          isSorted = true;
          continue;
        }
      }
      const player = marks.get(taken[base]);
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

  /** Leaves only free variables pending, and returns their highest priority. */
  private dropTaken(): number {
    const { pending } = this;
    const { marks, size } = this.regions;
    const { priorities } = this.game.system;
    const from = this.next;
    let next = size;
    let top = 0;
    for (let index = size - 1; index >= from; index--) {
      const variable = pending[index];
      if (marks.get(variable) !== FREE) continue;
      pending[--next] = variable;
      top = Math.max(top, priorities[variable]);
    }
    this.next = next;
    this.regions.work += (size - from) >> 2;
    return top;
  }

  private takePriority(top: number): void {
    const { pending, regions } = this;
    const { strategy } = this.game;
    const { priorities } = this.game.system;
    for (let index = this.next; index < regions.size; index++) {
      if (priorities[pending[index]] !== top) continue;
      regions.take(pending[index], top & 1);
      strategy[pending[index]] = NONE;
    }
  }

  /** With the inner call solved, does the player keep all of its attractor? Only a head can be the first to fall. */
  private holds(base: number, end: number): boolean {
    const { regions } = this;
    const { marks, taken } = regions;
    const { strategy } = this.game;
    const { operators } = this.game.system;
    const player = marks.get(taken[base]);
    for (let index = base; index < end; index++) {
      const variable = taken[index];
      if (strategy[variable] !== NONE) continue;
      const owner = operators[variable];
      const target = regions.targetHeld(variable);
      if ((target === NONE) === (owner === player)) return false;
      strategy[variable] = target;
    }
    return true;
  }

  /** The opponent keeps what it won in the subgame at `base` and all it can attract. The rest is solved anew. */
  private concede(members: Int32Array, base: number): void {
    const { regions } = this;
    const opponent = 1 - regions.marks.get(regions.taken[base]);
    this.freeAllBut(opponent, members, base);
    const kept = regions.count;
    regions.seed(this.pending, this.next, opponent);
    regions.attract(kept, opponent);
    this.descend();
  }

  private freeAllBut(player: Player, members: Int32Array, base: number): void {
    const { regions, pending } = this;
    const { marks, taken, position, size } = regions;
    // A large subgame is picked out of the members, whose order follows memory as that of an attractor does not.
    const isLarge = size - base > size >> 2;
    const variables = isLarge ? members : taken;
    let next = size;
    regions.count = base;
    regions.spend(size - base);
    for (let index = isLarge ? 0 : base; index < size; index++) {
      const variable = variables[index];
      if (position[variable] < base) continue;
      if (marks.get(variable) === player) regions.take(variable, player);
      else {
        pending[--next] = variable;
        marks.set(variable, FREE);
      }
    }
    this.next = next;
  }
}

export const solver = solverOf((game) => new Zielonka(game));
