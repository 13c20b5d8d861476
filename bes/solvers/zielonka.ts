import { IntList, NONE } from "../base/int-list.js";
import { UNKNOWN } from "../solver.js";
import type { Game, Player, Resumable } from "./game/game.js";
import { FREE } from "./game/marks.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";

/** Few priorities are found fastest by scanning. After this many passes over a subgame, it is sorted instead. */
const SCANS = 6;

/**
 * The recursive algorithm of McNaughton and Zielonka, on an explicit stack. The second recursive call replaces its
 * caller. A call never visits what the opponent won in its subgame, which with many priorities is nearly all of it.
 */
export class Zielonka implements Resumable {
  progress = 0;
  private calls = 0;
  private members: Int32Array = new Int32Array(0);
  /** For each player, the variables it holds, those of outer calls first. */
  private readonly held: readonly IntList[];
  /** For each open call: its player, and where its attractor begins and ends among what that player holds. */
  private readonly stack = new IntList();
  /** For each player, how many of its variables lie before the outermost open call, and how many are decided. */
  private readonly final = [0, 0];
  private readonly decided = [0, 0];
  /** The fewest calls that have been open since the outermost began, and what closing one more adds to `progress`. */
  private lowest = 0;
  private gain = 0;

  /** From `next` up to the number of members, the free variables, and some that have been taken since. */
  private readonly pending: Int32Array;
  private next = 0;

  constructor(
    private readonly game: Game,
    private readonly regions = new Regions(game),
  ) {
    const { size } = game.system;
    this.pending = new Int32Array(size);
    this.held = [new IntList(size), new IntList(size)];
  }

  get work(): number {
    return this.regions.work;
  }

  counts(): Record<string, number> {
    return { calls: this.calls, attractors: this.regions.attractors };
  }

  solve(members: Int32Array): void {
    this.begin(members);
    this.advance(Infinity);
  }

  begin(members: Int32Array): void {
    this.members = members;
    this.regions.open(members);
    this.pending.set(members);
    this.next = this.stack.length = 0;
    for (let player = 0; player < 2; player++) this.held[player].length = this.decided[player] = 0;
    this.descend();
  }

  advance(work: number): void {
    const { regions, stack } = this;
    for (const limit = regions.work + work; stack.length > 0 && regions.work <= limit;) {
      const end = stack.pop();
      const base = stack.pop();
      const player = stack.pop();
      if (stack.length < this.lowest) {
        this.lowest = stack.length;
        this.progress += this.gain;
      }
      if (!this.keepsAttractor(player, base, end)) this.concede(player, base);
    }
    if (this.game.isFinished) return;
    if (stack.length === 0) this.decideAll();
    else for (let player = 0; player < 2; player++) this.decideFinal(player);
  }

  private decideAll(): void {
    const { game, members } = this;
    const { marks, strategy } = this.regions;
    for (let index = 0; index < members.length; index++) {
      const variable = members[index];
      if (game.values[variable] === UNKNOWN) game.decide(variable, marks.get(variable), strategy[variable]);
    }
  }

  private decideFinal(player: Player): void {
    const { game } = this;
    const { strategy } = this.regions;
    const { items } = this.held[player];
    const end = this.final[player];
    for (let index = this.decided[player]; index < end; index++) {
      if (game.values[items[index]] === UNKNOWN) game.decide(items[index], player, strategy[items[index]]);
    }
    this.decided[player] = end;
  }

  /** Makes the first recursive calls all the way down. */
  private descend(): void {
    const { regions, stack, pending, held } = this;
    const { marks, taken, size } = regions;
    const isOutermost = stack.length === 0;
    const free = size - regions.count;
    if (isOutermost) for (let player = 0; player < 2; player++) this.final[player] = held[player].length;
    if (isOutermost && this.decidesWanted()) return;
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
      // Priorities of one parity with none of the other left between them share a call.
      if (player === previous) stack.pop();
      else {
        stack.push(player);
        stack.push(held[player].length);
        this.calls++;
      }
      this.attract(base, player);
      stack.push(held[player].length);
      previous = player;
    }
    if (!isOutermost) return;
    this.lowest = stack.length;
    this.gain = (3 * free) / stack.length;
  }

  /** With no call open, what a player holds is final. True if that includes the only variable wanted. */
  private decidesWanted(): boolean {
    const { game, regions } = this;
    const { onlyWanted } = game.context;
    if (onlyWanted === undefined || regions.marks.get(onlyWanted) >= FREE) return false;
    if (!game.isFinished) game.decide(onlyWanted, regions.marks.get(onlyWanted), regions.strategy[onlyWanted]);
    return true;
  }

  /** Gives the player the attractor of what has been taken from `base` on. */
  private attract(base: number, player: Player): void {
    const { regions } = this;
    const held = this.held[player];
    regions.attract(base, player);
    for (let index = base; index < regions.count; index++) held.items[held.length++] = regions.taken[index];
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
    const { strategy } = regions;
    const { priorities } = this.game.system;
    for (let index = this.next; index < regions.size; index++) {
      if (priorities[pending[index]] !== top) continue;
      regions.take(pending[index], top & 1);
      strategy[pending[index]] = NONE;
    }
  }

  /** With the inner call solved, does the player keep all of its attractor? Only a head can be the first to fall. */
  private keepsAttractor(player: Player, base: number, end: number): boolean {
    const { regions } = this;
    const { strategy } = regions;
    const { items } = this.held[player];
    const { operators } = this.game.system;
    for (let index = base; index < end; index++) {
      const variable = items[index];
      if (strategy[variable] !== NONE) continue;
      const target = regions.targetHeld(variable);
      if ((target === NONE) === (operators[variable] === player)) return false;
      strategy[variable] = target;
    }
    return true;
  }

  /** The opponent keeps what it won in the call's subgame, and all it can attract. The rest is solved anew. */
  private concede(player: Player, base: number): void {
    const { regions } = this;
    this.release(this.held[player], base);
    const kept = regions.count;
    regions.seed(this.pending, this.next, 1 - player);
    this.attract(kept, 1 - player);
    this.descend();
  }

  /** Frees what a player holds from `base` on, and makes it pending. No variable is free before. */
  private release(held: IntList, base: number): void {
    const { regions, pending, members } = this;
    const { marks, size } = regions;
    const count = held.length - base;
    let next = size;
    for (let index = base; index < held.length; index++) marks.set((pending[--next] = held.items[index]), FREE);
    held.length = base;
    this.next = regions.count = next;
    regions.spend(count);
    if (count <= size >> 3) return;
    // The order of the members follows memory, as that of an attractor does not.
    for (let index = size - 1; next < size; index--) {
      if (marks.get(members[index]) === FREE) pending[next++] = members[index];
    }
  }
}

export const solver = solverOf((game) => new Zielonka(game));
