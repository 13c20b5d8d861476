import { IntList, NONE } from "../support/int-list.js";
import type { Variable } from "../system.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { PrioritySorter } from "./game/sort.js";

/** A mark is the player who holds the variable, or one of these. */
const FREE = 2;
const OUTSIDE = 3;

/**
 * The recursive algorithm of McNaughton and Zielonka, without recursion. Attractors are laid one after another in
 * `taken`, so a call is just an offset: its subgame is everything from there on. The second recursive call replaces
 * its caller. A call that needs no second one costs only its own attractor.
 */
export class Zielonka implements Algorithm {
  work = 0;
  private attractors = 0;
  private readonly marks: Uint8Array;
  private readonly taken: Int32Array;
  private takenCount = 0;
  /** Where a member is in `taken`. */
  private readonly position: Int32Array;
  /** For a free variable, its edges to variables that are free or have yet to attract. */
  private readonly exits: Int32Array;
  /** For each open call, where its attractor begins and ends. */
  private readonly calls = new IntList();
  private readonly sorter: PrioritySorter;

  constructor(private readonly game: Game) {
    const { size, priorities } = game.system;
    this.marks = new Uint8Array(size).fill(OUTSIDE);
    this.taken = new Int32Array(size);
    this.position = new Int32Array(size);
    this.exits = new Int32Array(size);
    this.sorter = new PrioritySorter(priorities);
  }

  counts(): Record<string, number> {
    return { attractors: this.attractors };
  }

  solve(members: Int32Array, limit: number): void {
    const { marks, taken, calls, game } = this;
    const size = members.length;
    for (let index = 0; index < size; index++) marks[members[index]] = FREE;
    this.takenCount = calls.length = 0;
    this.countExits(members, 0, size);
    this.descend(members, 0);
    while (calls.length > 0 && this.work <= limit) {
      const end = calls.pop();
      const base = calls.pop();
      if (!this.holds(base, end)) this.concede(members, base);
    }
    // What precedes the outermost open call is final.
    const final = calls.length > 0 ? calls.items[0] : size;
    for (let index = 0; index < size; index++) {
      const variable = taken[index];
      if (index < final) game.decide(variable, marks[variable], game.strategy[variable]);
      marks[variable] = OUTSIDE;
    }
  }

  /** Makes the first recursive calls all the way down, on the free variables among pending[from..]. */
  private descend(pending: Int32Array, from: number): void {
    const { marks, calls } = this;
    const { priorities } = this.game.system;
    const { strategy } = this.game;
    const size = pending.length;
    let first = size;
    for (let index = size - 1; index >= from; index--)
      if (marks[pending[index]] === FREE) pending[--first] = pending[index];
    this.sorter.sort(pending, this.taken, first, size);
    let player = NONE;
    for (let index = first; this.takenCount < size;) {
      while (marks[pending[index]] !== FREE) index++;
      const top = priorities[pending[index]];
      const base = this.takenCount;
      // Priorities of one parity with none of the other left between them share a call.
      if ((top & 1) !== player) calls.push(base);
      else calls.pop();
      player = top & 1;
      for (; index < size && priorities[pending[index]] === top; index++) {
        if (marks[pending[index]] !== FREE) continue;
        this.take(pending[index], player);
        strategy[pending[index]] = NONE;
      }
      this.attract(base, player, size);
      calls.push(this.takenCount);
    }
  }

  /**
   * With the inner call solved: does the player keep all of the attractor taken[base..end)? Only a variable that was
   * taken for its priority can be the first to fall.
   */
  private holds(base: number, end: number): boolean {
    const { marks, taken, position } = this;
    const { strategy, budget } = this.game;
    const { start, targets, operators } = this.game.system;
    const player = marks[taken[base]];
    for (let index = base; index < end; index++) {
      const variable = taken[index];
      if (strategy[variable] !== NONE) continue;
      const wanted = operators[variable];
      const last = start[variable + 1];
      let edge = start[variable];
      while (edge < last && (marks[targets[edge]] !== wanted || position[targets[edge]] < base)) edge++;
      this.work += edge - start[variable] + 1;
      if (edge < last !== (wanted === player)) return false;
      if (edge < last) strategy[variable] = targets[edge];
    }
    budget.spend(end - base);
    return true;
  }

  /** The opponent keeps what it won in the subgame at `base` and all it can attract. The rest is solved anew. */
  private concede(pending: Int32Array, base: number): void {
    const { marks, taken, position, exits } = this;
    const { strategy } = this.game;
    const { start, targets, operators } = this.game.system;
    const size = pending.length;
    const opponent = 1 - marks[taken[base]];
    let from = size;
    this.takenCount = base;
    for (let index = base; index < size; index++) {
      const variable = taken[index];
      if (marks[variable] === opponent) this.take(variable, opponent);
      else marks[(pending[--from] = variable)] = FREE;
    }
    this.work += size - base;
    this.countExits(pending, from, size);
    const kept = this.takenCount;
    for (let index = from; index < size; index++) {
      const variable = pending[index];
      if (operators[variable] !== opponent) {
        if (exits[variable] === 0) this.take(variable, opponent);
        continue;
      }
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        if (marks[targets[edge]] !== opponent || position[targets[edge]] < base) continue;
        strategy[variable] = targets[edge];
        this.take(variable, opponent);
        break;
      }
    }
    this.attract(kept, opponent, size);
    this.descend(pending, from);
  }

  private countExits(variables: Int32Array, from: number, to: number): void {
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
    this.work += work;
    this.game.budget.spend(work);
  }

  private take(variable: Variable, player: Player): void {
    this.marks[variable] = player;
    this.position[variable] = this.takenCount;
    this.taken[this.takenCount++] = variable;
  }

  /** Extends taken[from..] to the player's attractor. An attracted variable's strategy is never NONE. */
  private attract(from: number, player: Player, size: number): void {
    const { marks, taken, position, exits } = this;
    const { strategy } = this.game;
    const { operators } = this.game.system;
    const { start, targets: sources } = this.game.predecessors;
    let count = this.takenCount;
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
    this.takenCount = count;
    this.attractors++;
    this.work += work;
    this.game.budget.spend(work + 1);
  }
}

export const solver = solverOf((game) => new Zielonka(game));
