import { FALSE, UNKNOWN } from "../solver.js";
import { LimitError } from "../base/errors.js";
import { NONE } from "../base/int-list.js";
import { AND, OR, type Variable } from "../system.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";

const MAX_COUNTERS = 1 << 28;
const WON = -1;
const LOST = -2;

/**
 * One player's measures. A measure has a counter for each of the opponent's priorities, highest first, bounded by the
 * number of variables with that priority. A variable whose measure overflows is the opponent's.
 */
class Measures {
  private readonly bounds: number[] = [];
  /** For each member, how many counters belong to its priority or a higher one. */
  private readonly lengths: Int32Array;
  private readonly counters: Int32Array;
  private readonly candidate: Int32Array;
  /** A ring of the members whose measure may be too low. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private front = 0;
  private waiting: number;

  /** `members` come by falling priority, and `indexOf` is the inverse. */
  constructor(
    private readonly game: Game,
    private readonly player: Player,
    private readonly members: Int32Array,
    private readonly indexOf: Int32Array,
  ) {
    const { priorities } = game.system;
    const { bounds } = this;
    this.lengths = members.map((variable, index) => {
      if ((priorities[variable] & 1) === player) return bounds.length;
      if (index > 0 && (priorities[members[index - 1]] & 1) !== player) bounds[bounds.length - 1]++;
      else bounds.push(1);
      return bounds.length;
    });
    if (members.length * bounds.length > MAX_COUNTERS) {
      throw new LimitError(`progress measures need more than ${MAX_COUNTERS} counters here; choose another --solver`);
    }
    this.counters = new Int32Array(members.length * bounds.length);
    this.candidate = new Int32Array(bounds.length);
    this.queue = members.map((_, index) => index);
    this.isQueued = new Uint8Array(members.length).fill(1);
    this.waiting = members.length;
  }

  get isStable(): boolean {
    return this.waiting === 0;
  }

  /** Tries to lift the next member in the queue. True if its measure rose. */
  liftNext(): boolean {
    const index = this.queue[this.front];
    this.front = (this.front + 1) % this.queue.length;
    this.waiting--;
    this.isQueued[index] = 0;
    const variable = this.members[index];
    if (this.game.values[variable] !== UNKNOWN || !this.lift(index)) return false;
    const { start, targets: sources } = this.game.predecessors;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      const source = this.indexOf[sources[edge]];
      if (this.members[source] !== sources[edge] || this.isQueued[source]) continue;
      this.isQueued[source] = 1;
      this.queue[(this.front + this.waiting++) % this.queue.length] = source;
    }
    return true;
  }

  private lift(index: number): boolean {
    const { counters, candidate, bounds, game, player } = this;
    const variable = this.members[index];
    const length = this.lengths[index];
    const best = this.bestTarget(variable, length);
    if (best === WON) return false;
    if (best !== LOST) {
      for (let digit = 0; digit < length; digit++) candidate[digit] = counters[best + digit];
      let digit = length - 1;
      const counts = (game.system.priorities[variable] & 1) !== player;
      if (counts) while (digit >= 0 && ++candidate[digit] > bounds[digit]) candidate[digit--] = 0;
      if (!counts || digit >= 0) return this.raise(index * bounds.length, length);
    }
    game.decide(variable, 1 - player, NONE);
    return true;
  }

  private raise(offset: number, length: number): boolean {
    const { counters, candidate } = this;
    let digit = 0;
    while (digit < length && candidate[digit] === counters[offset + digit]) digit++;
    if (digit === length || candidate[digit] < counters[offset + digit]) return false;
    for (; digit < length; digit++) counters[offset + digit] = candidate[digit];
    return true;
  }

  /** Where the measure of the owner's best target lies in `counters`, or WON or LOST for the player. */
  private bestTarget(variable: Variable, length: number): number {
    const { counters } = this;
    const { values } = this.game;
    const { start, targets, operators } = this.game.system;
    const minimises = operators[variable] === this.player;
    let best = minimises ? LOST : WON;
    this.game.budget.spend((start[variable + 1] - start[variable] + 1) * (length + 1));
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      const target = targets[edge];
      if (values[target] !== UNKNOWN) {
        const winner = values[target] === FALSE ? AND : OR;
        if (winner === operators[variable]) return minimises ? WON : LOST;
        continue;
      }
      const offset = this.indexOf[target] * this.bounds.length;
      let digit = 0;
      while (best >= 0 && digit < length && counters[offset + digit] === counters[best + digit]) digit++;
      if (best < 0 || (digit < length && counters[offset + digit] < counters[best + digit] === minimises))
        best = offset;
    }
    return best;
  }
}

/**
 * Jurdziński's small progress measures. Both players' measures are lifted alternately, and the first to be stable decides
 * the game: a measure is slow to overflow, but need not where its player wins.
 */
class ProgressMeasures implements Algorithm {
  /** Attempts to lift. */
  work = 0;
  private lifts = 0;
  private readonly indexOf: Int32Array;

  constructor(private readonly game: Game) {
    this.indexOf = new Int32Array(game.system.size);
  }

  counts(): Record<string, number> {
    return { lifts: this.lifts };
  }

  solve(members: Int32Array): void {
    const { game, indexOf } = this;
    const { priorities } = game.system;
    members.sort((left, right) => priorities[right] - priorities[left] || left - right);
    members.forEach((variable, index) => (indexOf[variable] = index));
    const measures = [OR, AND].map((player) => new Measures(game, player, members, indexOf));
    let player = OR;
    for (; !measures[player].isStable; player = 1 - player) {
      this.work++;
      if (measures[player].liftNext()) this.lifts++;
    }
    for (const variable of game.keepUndecided(members)) game.decide(variable, player, NONE);
  }
}

export const solver = solverOf((game) => new ProgressMeasures(game), { fixpoint: true });
