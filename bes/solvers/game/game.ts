import { lazyPredecessors } from "../../analysis/predecessors.js";
import { UNKNOWN, type SolveContext } from "../../solver.js";
import type { Budget } from "../../base/budget.js";
import { NONE } from "../../base/int-list.js";
import type { Edges, EquationSystem, Variable } from "../../system.js";

/** 0 (Even) owns the OR variables and wins by even priorities; 1 (Odd) owns the AND variables. */
export type Player = number;

export const valueWonBy = (player: Player): number => 1 - player;

/** The variables propagated between two calls to the budget. */
const BATCH = 256;

function degrees({ start }: Edges): Int32Array {
  const counts = new Int32Array(start.length - 1);
  for (let node = 0; node < counts.length; node++) counts[node] = start[node + 1] - start[node];
  return counts;
}

/** A system read as a parity game, with what is known of its solution. */
export class Game {
  readonly values: Uint8Array;
  /** Meaningful for decided variables only. */
  readonly strategy: Int32Array;
  readonly budget: Budget;
  /** The variables in the order they were decided; those from `propagated` on have yet to tell their predecessors. */
  private readonly decided: Int32Array;
  hasPredecessors = false;
  private decidedCount = 0;
  private propagated = 0;
  /** For an undecided variable, its edges that are not known to lose for its owner. Made at the first propagation. */
  private openEdges: Int32Array | undefined;

  constructor(
    readonly system: EquationSystem,
    readonly context: SolveContext,
    private reversed = lazyPredecessors(system, context.budget),
  ) {
    const { size } = system;
    this.budget = context.budget;
    this.values = new Uint8Array(size).fill(UNKNOWN);
    this.strategy = new Int32Array(size);
    this.decided = new Int32Array(size);
  }

  get predecessors(): Edges {
    this.hasPredecessors = true;
    return this.reversed();
  }

  /** Has a second core begin on the predecessors, if they are not made yet and it can read the edges without a copy. */
  expectPredecessors(): void {
    const { start, targets } = this.system;
    if (this.hasPredecessors || start.buffer instanceof ArrayBuffer || targets.buffer instanceof ArrayBuffer) return;
    const begun = this.context.secondCore?.start("predecessors", { start, targets });
    const own = this.reversed;
    let made: Edges | undefined;
    this.reversed = () => (made ??= begun?.(this.budget) ?? own());
  }

  get undecidedCount(): number {
    return this.system.size - this.decidedCount;
  }

  get isFinished(): boolean {
    const { onlyWanted } = this.context;
    return this.undecidedCount === 0 || (onlyWanted !== undefined && this.values[onlyWanted] !== UNKNOWN);
  }

  /** The edges of an undecided variable that are not known to lose for its owner. */
  openEdgesOf(variable: Variable): number {
    const { start } = this.system;
    return this.openEdges ? this.openEdges[variable] : start[variable + 1] - start[variable];
  }

  /** Gives an undecided variable its final value. `choice` matters only if the winner owns the variable. */
  decide(variable: Variable, winner: Player, choice: Variable): void {
    this.values[variable] = valueWonBy(winner);
    this.strategy[variable] = this.system.operators[variable] === winner ? choice : NONE;
    this.decided[this.decidedCount++] = variable;
  }

  /**
   * Decides all that the decided variables force, in linear time over the whole run. Afterwards, unless the game is
   * finished, an undecided variable has an undecided target, and its decided targets lose for its owner.
   */
  propagate(): void {
    while (this.propagated < this.decidedCount && !this.isFinished) {
      const to = Math.min(this.propagated + BATCH, this.decidedCount);
      this.budget.spend(this.tellPredecessors(this.propagated, to));
      this.propagated = to;
    }
  }

  private tellPredecessors(from: number, to: number): number {
    const { values, strategy, decided } = this;
    const openEdges = (this.openEdges ??= degrees(this.system));
    const { operators } = this.system;
    const { start, targets: sources } = this.predecessors;
    let count = this.decidedCount;
    let work = to - from;
    for (let next = from; next < to; next++) {
      const target = decided[next];
      const value = values[target];
      const end = start[target + 1];
      work += end - start[target];
      for (let edge = start[target]; edge < end; edge++) {
        const source = sources[edge];
        if (values[source] !== UNKNOWN) continue;
        if (operators[source] !== value) strategy[source] = target;
        else if (--openEdges[source] === 0) strategy[source] = NONE;
        else continue;
        values[source] = value;
        decided[count++] = source;
      }
    }
    this.decidedCount = count;
    return work;
  }

  /** Gives the winner what is undecided of members[from..to): a subgame in which it wins every play that stays. */
  award(members: Int32Array, from: number, to: number, winner: Player): void {
    const { values, strategy } = this;
    const { start, targets, operators } = this.system;
    for (let index = from; index < to; index++) {
      const variable = members[index];
      if (values[variable] !== UNKNOWN || operators[variable] !== winner) continue;
      let edge = start[variable];
      while (values[targets[edge]] !== UNKNOWN) edge++;
      strategy[variable] = targets[edge];
    }
    for (let index = from; index < to; index++) {
      const variable = members[index];
      if (values[variable] === UNKNOWN) this.decide(variable, winner, strategy[variable]);
    }
  }

  /** Moves the undecided variables to the front, in the same order, and returns that part. */
  keepUndecided(variables: Int32Array): Int32Array {
    const { values } = this;
    let kept = 0;
    for (let index = 0; index < variables.length; index++) {
      const variable = variables[index];
      if (values[variable] !== UNKNOWN) continue;
      variables[index] = variables[kept];
      variables[kept++] = variable;
    }
    return kept === variables.length ? variables : variables.subarray(0, kept);
  }

  undecided(): Int32Array {
    const { values } = this;
    const variables = new Int32Array(this.undecidedCount);
    for (let variable = 0, count = 0; count < variables.length; variable++) {
      if (values[variable] === UNKNOWN) variables[count++] = variable;
    }
    return variables;
  }
}

/** An algorithm at work on one game. It is made once, so its arrays serve every subgame. */
export interface Algorithm {
  /** The headline count, reported as `work`. */
  readonly work: number;
  /**
   * Decides some or all of `members`: undecided variables whose targets are members or decided. It may reorder the
   * array.
   */
  solve(members: Int32Array): void;
  /** A try at all that is undecided, in linear time, which may save splitting it into components. */
  attempt?(members: Int32Array): void;
  /** Its other counts, for `--stats`. */
  counts(): Record<string, number>;
}

/** An algorithm that can pause, and go on after others have decided part of its subgame. */
export interface Resumable extends Algorithm {
  /** Drops the subgame in hand for `members`, which are as for `solve`. The game must be propagated. */
  begin(members: Int32Array): void;
  /** Goes on for about this much work, or until all members are decided. The game must be propagated. */
  advance(work: number): void;
  /** Rises by about the number of members from `begin` to the end. It is an estimate, for scheduling only. */
  readonly progress: number;
}
