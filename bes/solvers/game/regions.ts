import { NONE } from "../../base/int-list.js";
import type { Variable } from "../../system.js";
import type { Game, Player } from "./game.js";
import { FREE, Marks, OUTSIDE } from "./marks.js";
import { PrioritySorter, sortByNumber } from "./sort.js";

/** An attractor sweeps when this many variables, and this share of the free ones, have predecessors left to visit. */
const SWEEP_BACKLOG = 1 << 12;
const SWEEP_SHARE = 1 / 8;
/** Hot loops run in batches, since V8 optimises a function that is called often sooner than one long loop. */
const BATCH = 256;

/**
 * A subgame being cut into attractors from the highest priority down. They lie one after another in `taken`, so a
 * region is a range of it; the other members are free. A variable taken for its priority, and not attracted, is a head.
 * Its strategy is NONE until one is found.
 * Every attractor is complete, so no variable has a move into an earlier region of its owner.
 */
export class Regions {
  /** Edges and variables visited. */
  work = 0;
  attractors = 0;
  readonly marks: Marks;
  /** The tentative choices of taken variables. */
  readonly strategy: Int32Array;
  readonly taken: Int32Array;
  count = 0;
  /** The number of members, taken or free. */
  size = 0;
  /** Where a taken variable is in `taken`. A variable is never both taken and free, so `exits` is the same array. */
  readonly position: Int32Array;
  /** For a free variable, its edges to variables that are free, or whose predecessors are yet to be visited. */
  readonly exits: Int32Array;
  private members: Int32Array = new Int32Array(0);
  /** During a sweep, the variables it has left free, from `firstLeft` up to `size`. */
  private left: Int32Array | undefined;
  private firstLeft = 0;
  private readonly bits: Int32Array;
  private readonly sorter: PrioritySorter;

  constructor(
    private readonly game: Game,
    private readonly sweepBacklog = SWEEP_BACKLOG,
  ) {
    const { size, priorities } = game.system;
    this.marks = new Marks(size);
    this.bits = new Int32Array((size >> 5) + 1);
    this.strategy = new Int32Array(size);
    this.taken = new Int32Array(size);
    this.position = this.exits = new Int32Array(size);
    this.sorter = new PrioritySorter(priorities);
  }

  /** Begins with all members free. The game must be propagated. Until the next call, `members` may only be reordered. */
  open(members: Int32Array): void {
    const { marks, exits, game } = this;
    for (let index = 0; index < this.size; index++) marks.set(this.members[index], OUTSIDE);
    this.members = members;
    this.count = 0;
    this.size = members.length;
    this.spend(members.length);
    for (let index = 0; index < members.length; index++) {
      marks.set(members[index], FREE);
      exits[members[index]] = game.openEdgesOf(members[index]);
    }
  }

  /** Sorts variables[from..to) by falling priority. It overwrites that range of `taken`. */
  sort(variables: Int32Array, from: number, to: number): void {
    this.sorter.sort(variables, this.taken, from, to);
    this.work += to - from;
  }

  take(variable: Variable, player: Player): void {
    this.marks.set(variable, player);
    this.position[variable] = this.count;
    this.taken[this.count++] = variable;
  }

  /** The index of the first free variable from sorted[index] on. There must be one. */
  firstFree(sorted: Int32Array, index: number): number {
    while (this.marks.get(sorted[index]) !== FREE) index++;
    return index;
  }

  /** Takes the free variables of the highest priority as heads. Looks from sorted[index] on, and says how far. */
  takeHeads(sorted: Int32Array, index: number): number {
    const { marks, strategy } = this;
    const { priorities } = this.game.system;
    const first = index;
    index = this.firstFree(sorted, index);
    const top = priorities[sorted[index]];
    for (; index < this.size && priorities[sorted[index]] === top; index++) {
      if (marks.get(sorted[index]) !== FREE) continue;
      this.take(sorted[index], top & 1);
      strategy[sorted[index]] = NONE;
    }
    this.work += index - first;
    return index;
  }

  /** Extends taken[from..] to the player's attractor. */
  attract(from: number, player: Player): void {
    this.attractors++;
    while (from < this.count && this.count < this.size) {
      if (this.paysToSweep(from)) {
        this.place(from);
        from = this.sweep(player);
        continue;
      }
      // Taken in the order of their numbers, the variables of a large wave have their predecessors near each other.
      const end = this.count;
      if (end - from >= Math.max(this.sweepBacklog, this.bits.length >> 4))
        sortByNumber(this.taken, from, end, this.bits);
      for (; from < end; from += BATCH) this.spend(this.attractTo(from, Math.min(from + BATCH, end), player));
      from = end;
    }
    this.place(from);
  }

  /** `attractTo` gives a variable its position only when it follows its predecessors. This places the others. */
  private place(from: number): void {
    const { taken, position, count } = this;
    for (let index = from; index < count; index++) position[taken[index]] = index;
  }

  private paysToSweep(from: number): boolean {
    const { count, size } = this;
    // Sweeps that finish the work also save building the predecessors.
    const share = this.game.hasPredecessors ? SWEEP_SHARE : SWEEP_SHARE / 2;
    return count - from >= Math.max(this.sweepBacklog, share * (size - count), size >> 7);
  }

  /**
   * Following predecessors jumps about memory. With a long backlog it is faster to ask each free variable in turn, as
   * in Beamer's bottom-up search. Returns where in `taken` the search by predecessors goes on.
   */
  private sweep(player: Player): number {
    const left = (this.left ??= new Int32Array(this.taken.length));
    for (let variables = this.members, first = 0; ; variables = left, first = this.firstLeft) {
      const before = this.count;
      this.firstLeft = this.size;
      for (let to = this.size; to > first; to -= BATCH) {
        this.spend(this.takeForced(variables, Math.max(to - BATCH, first), to, left, player) >> 2);
      }
      if (!this.paysToSweep(before)) break;
    }
    const from = this.count;
    this.seed(left, this.firstLeft, player);
    return from;
  }

  /** Takes each free one of variables[from..to) that the player can force into what it holds by then. */
  private takeForced(variables: Int32Array, from: number, to: number, left: Int32Array, player: Player): number {
    const { marks, strategy } = this;
    const { start, targets, operators } = this.game.system;
    let work = 0;
    for (let index = to - 1; index >= from; index--) {
      const variable = variables[index];
      if (marks.get(variable) !== FREE) continue;
      const end = start[variable + 1];
      let seen = 0;
      for (let edge = start[variable]; edge < end; edge++) seen |= 1 << marks.get(targets[edge]);
      work += end - start[variable];
      // The player needs a target with its own mark, and the opponent a FREE one. A branch here would be mispredicted.
      const isOpponents = operators[variable] ^ player;
      const hasNeeded = (seen >> (player + isOpponents * (FREE - player))) & 1;
      if (hasNeeded === isOpponents) left[--this.firstLeft] = variable;
      else {
        strategy[variable] = isOpponents ? targets[end - 1] : this.targetHeld(variable);
        this.take(variable, player);
      }
    }
    return work;
  }

  /** Counts the exits of the free among variables[from..size) anew, and takes those one step from the player's. */
  seed(variables: Int32Array, from: number, player: Player): void {
    const first = this.count;
    for (let index = from; index < this.size; index += BATCH) {
      this.spend(this.findSeeds(variables, index, Math.min(index + BATCH, this.size), player));
    }
    const last = this.count;
    this.count = first;
    for (let index = first; index < last; index++) this.take(this.taken[index], player);
  }

  /** Lists the seeds in `taken`, but leaves them free. */
  private findSeeds(variables: Int32Array, from: number, to: number, player: Player): number {
    const { marks, exits, taken, strategy } = this;
    const { start, targets, operators } = this.game.system;
    let work = 0;
    for (let index = from; index < to; index++) {
      const variable = variables[index];
      if (marks.get(variable) !== FREE) continue;
      const end = start[variable + 1];
      let free = 0;
      let held = 0;
      for (let edge = start[variable]; edge < end; edge++) {
        const mark = marks.get(targets[edge]);
        free += +(mark === FREE);
        held |= +(mark === player);
      }
      work += end - start[variable];
      exits[variable] = free;
      const isOwn = operators[variable] === player;
      if (isOwn ? held === 0 : free > 0) continue;
      strategy[variable] = isOwn ? this.targetHeld(variable) : targets[end - 1];
      taken[this.count++] = variable;
    }
    return work;
  }

  private attractTo(from: number, to: number, player: Player): number {
    const { marks, taken, position, exits, strategy } = this;
    const { operators } = this.game.system;
    const { start, targets: sources } = this.game.predecessors;
    let count = this.count;
    let work = 0;
    for (let next = from; next < to; next++) {
      const target = taken[next];
      position[target] = next;
      const end = start[target + 1];
      work += end - start[target];
      for (let edge = start[target]; edge < end; edge++) {
        const source = sources[edge];
        if (marks.get(source) !== FREE || (operators[source] !== player && --exits[source] > 0)) continue;
        marks.set(source, player);
        strategy[source] = target;
        taken[count++] = source;
      }
    }
    this.count = count;
    return work;
  }

  /** A target that the variable's owner holds, or NONE. */
  targetHeld(variable: Variable): Variable {
    const { marks } = this;
    const { start, targets, operators } = this.game.system;
    const owner = operators[variable];
    this.work++;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      if (marks.get(targets[edge]) === owner) return targets[edge];
    }
    return NONE;
  }

  /** Can the play go from this head of the last region down to a free variable? If not, the head has its choice. */
  leaks(head: Variable): boolean {
    const { marks, strategy } = this;
    const { start, targets, operators } = this.game.system;
    if (operators[head] === marks.get(head)) return (strategy[head] = this.targetHeld(head)) === NONE;
    for (let edge = start[head]; edge < start[head + 1]; edge++) if (marks.get(targets[edge]) === FREE) return true;
    return false;
  }

  /** Frees taken[base..], which stay in the array until something else is taken. */
  release(base: number): void {
    const { marks, taken, exits, count } = this;
    const { start, targets: sources } = this.game.predecessors;
    for (let index = base; index < count; index++) {
      const variable = taken[index];
      marks.set(variable, FREE);
      for (let edge = start[variable]; edge < start[variable + 1]; edge++)
        if (marks.get(sources[edge]) === FREE) exits[sources[edge]]++;
    }
    this.countExits(taken, base, count);
    this.count = base;
  }

  private countExits(variables: Int32Array, from: number, to: number): void {
    const { marks, exits } = this;
    const { start, targets } = this.game.system;
    let work = 0;
    for (let index = from; index < to; index++) {
      const variable = variables[index];
      const end = start[variable + 1];
      let count = 0;
      for (let edge = start[variable]; edge < end; edge++) count += +(marks.get(targets[edge]) === FREE);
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
