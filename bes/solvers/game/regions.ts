import { NONE } from "../../support/int-list.js";
import type { Variable } from "../../system.js";
import type { Game, Player } from "./game.js";
import { PrioritySorter } from "./sort.js";

/** A mark is the player who holds the variable, or one of these. */
export const FREE = 2;
export const OUTSIDE = 3;

/**
 * A subgame being cut into attractors from the highest priority down. They lie one after another in `taken`, so a
 * region is a range of it. A variable taken for its priority is a head, and its strategy is NONE until one is found.
 */
export class Regions {
  /** Edges and variables visited. */
  work = 0;
  attractors = 0;
  readonly marks: Uint8Array;
  readonly taken: Int32Array;
  count = 0;
  /** The number of members, taken or free. */
  size = 0;
  /** Where a taken variable is in `taken`. */
  readonly position: Int32Array;
  /** For a free variable, its edges to variables that are free or have yet to attract. */
  readonly exits: Int32Array;
  private readonly sorter: PrioritySorter;

  constructor(private readonly game: Game) {
    const { size, priorities } = game.system;
    this.marks = new Uint8Array(size).fill(OUTSIDE);
    this.taken = new Int32Array(size);
    this.position = new Int32Array(size);
    this.exits = new Int32Array(size);
    this.sorter = new PrioritySorter(priorities);
  }

  /** Begins with all members free. */
  open(members: Int32Array): void {
    this.markAll(members, FREE);
    this.count = 0;
    this.size = members.length;
    this.countExits(members, 0, members.length);
  }

  close(members: Int32Array): void {
    this.markAll(members, OUTSIDE);
  }

  private markAll(members: Int32Array, mark: number): void {
    const { marks } = this;
    for (let index = 0; index < members.length; index++) marks[members[index]] = mark;
  }

  /** Sorts variables[from..] by falling priority. `from` must be at least `count`. */
  sort(variables: Int32Array, from: number): void {
    this.sorter.sort(variables, this.taken, from, variables.length);
    this.work += variables.length - from;
  }

  take(variable: Variable, player: Player): void {
    this.marks[variable] = player;
    this.position[variable] = this.count;
    this.taken[this.count++] = variable;
  }

  /** Takes the free variables of the highest priority as heads. Looks from sorted[index] on, and says how far. */
  takeHeads(sorted: Int32Array, index: number): number {
    const { marks } = this;
    const { strategy } = this.game;
    const { priorities } = this.game.system;
    const first = index;
    while (marks[sorted[index]] !== FREE) index++;
    const top = priorities[sorted[index]];
    for (; index < sorted.length && priorities[sorted[index]] === top; index++) {
      if (marks[sorted[index]] !== FREE) continue;
      this.take(sorted[index], top & 1);
      strategy[sorted[index]] = NONE;
    }
    this.work += index - first;
    return index;
  }

  /** Extends taken[from..] to the player's attractor. */
  attract(from: number, player: Player): void {
    const { marks, taken, position, exits, size } = this;
    const { strategy } = this.game;
    const { operators } = this.game.system;
    const { start, targets: sources } = this.game.predecessors;
    let count = this.count;
    let work = 0;
    for (let next = from; next < count && count < size; next++) {
      const target = taken[next];
      const end = start[target + 1];
      work += end - start[target];
      for (let edge = start[target]; edge < end; edge++) {
        const source = sources[edge];
        if (marks[source] !== FREE || (operators[source] !== player && --exits[source] > 0)) continue;
        marks[source] = player;
        strategy[source] = target;
        position[source] = count;
        taken[count++] = source;
      }
    }
    this.count = count;
    this.attractors++;
    this.spend(work + 1);
  }

  /** A target that the player holds at `base` or after, or NONE. */
  targetHeld(variable: Variable, player: Player, base: number): Variable {
    const { marks, position } = this;
    const { start, targets } = this.game.system;
    this.work++;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      if (marks[targets[edge]] === player && position[targets[edge]] >= base) return targets[edge];
    }
    return NONE;
  }

  /** Can the player keep the play from going down out of the last region, at `base`? If so, its heads have choices. */
  isClosed(base: number): boolean {
    const { marks, taken, count } = this;
    const { strategy } = this.game;
    const { start, targets, operators } = this.game.system;
    const player = marks[taken[base]];
    for (let index = base; index < count; index++) {
      const variable = taken[index];
      if (strategy[variable] !== NONE) continue;
      if (operators[variable] === player) {
        strategy[variable] = this.targetHeld(variable, player, base);
        if (strategy[variable] === NONE) return false;
        continue;
      }
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        if (marks[targets[edge]] === FREE) return false;
      }
    }
    return true;
  }

  /** Frees taken[base..], which stay in the array until something else is taken. */
  release(base: number): void {
    const { marks, taken, exits, count } = this;
    const { start, targets: sources } = this.game.predecessors;
    for (let index = base; index < count; index++) {
      const variable = taken[index];
      marks[variable] = FREE;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) exits[sources[edge]]++;
    }
    this.countExits(taken, base, count);
    this.count = base;
  }

  countExits(variables: Int32Array, from: number, to: number): void {
    const { marks, exits } = this;
    const { start, targets } = this.game.system;
    let work = 0;
    for (let index = from; index < to; index++) {
      const variable = variables[index];
      const end = start[variable + 1];
      let count = 0;
      for (let edge = start[variable]; edge < end; edge++) count += +(marks[targets[edge]] === FREE);
      exits[variable] = count;
      work += end - start[variable];
    }
    this.spend(work);
  }

  spend(work: number): void {
    this.work += work;
    this.game.budget.spend(work);
  }
}
