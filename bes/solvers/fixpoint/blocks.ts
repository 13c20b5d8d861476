import { TRUE, UNKNOWN } from "../../solver.js";
import { IntList, NONE } from "../../base/int-list.js";
import type { Variable } from "../../system.js";
import type { Algorithm, Game } from "../game/game.js";
import { PrioritySorter } from "../game/sort.js";

/**
 * What the fixpoint algorithms share: the members in blocks, level 0 innermost, each with a current approximation.
 * `work` counts evaluations of a right-hand side.
 */
export abstract class BlockIteration implements Algorithm {
  work = 0;
  private iterations = 0;
  private restarts = 0;
  /** The approximation of each member, and the value of each target of one. */
  protected readonly current: Uint8Array;
  /** The members by falling priority. Level k is members[bounds[k + 1]] up to members[bounds[k]]. */
  private members: Int32Array = new Int32Array(0);
  private readonly bounds = new IntList();
  protected readonly changed = new IntList();
  private readonly sorter: PrioritySorter;

  /** With `merge`, neighbouring priorities of one sign form one block. */
  constructor(
    protected readonly game: Game,
    private readonly merge: boolean,
  ) {
    this.current = new Uint8Array(game.system.size);
    this.sorter = new PrioritySorter(game.system.priorities);
  }

  /** Gives the levels below `level` their first approximations, after a change at `level` or, at `depth`, at first. */
  protected abstract restartBelow(level: number): void;

  /** Told when a level is stable under the current outer values. */
  protected settled?(level: number): void;

  counts(): Record<string, number> {
    return { evaluations: this.work, iterations: this.iterations, restarts: this.restarts };
  }

  solve(members: Int32Array): void {
    this.arrange(members);
    this.restartBelow(this.depth);
    for (let level = 0; level < this.depth;) {
      this.iterations++;
      if (this.step(level)) {
        this.restartBelow(level);
        level = 0;
      } else {
        this.settled?.(level);
        level++;
      }
    }
    for (const variable of members) this.game.decide(variable, 1 - this.current[variable], NONE);
  }

  private arrange(members: Int32Array): void {
    const { bounds, current, changed } = this;
    const { values } = this.game;
    const { start, targets, priorities } = this.game.system;
    changed.length = bounds.length = 0;
    changed.reserve(members.length);
    this.sorter.sort(members, changed.items, 0, members.length);
    this.members = members;
    bounds.push(members.length);
    for (let index = members.length - 1; index >= 0; index--) {
      const variable = members[index];
      const difference = index === 0 ? 1 : priorities[members[index - 1]] - priorities[variable];
      if (this.merge ? difference % 2 === 1 : difference > 0) bounds.push(index);
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        if (values[targets[edge]] !== UNKNOWN) current[targets[edge]] = values[targets[edge]];
      }
    }
  }

  protected get depth(): number {
    return this.bounds.length - 1;
  }

  protected block(level: number): Int32Array {
    return this.members.subarray(this.bounds.items[level + 1], this.bounds.items[level]);
  }

  /** TRUE for a greatest fixpoint, FALSE for a least one. */
  protected initialValue(level: number): number {
    return TRUE - (this.game.system.priorities[this.members[this.bounds.items[level + 1]]] & 1);
  }

  protected reset(level: number): void {
    const { current, members } = this;
    const value = this.initialValue(level);
    const from = this.bounds.items[level + 1];
    const to = this.bounds.items[level];
    for (let index = from; index < to; index++) current[members[index]] = value;
    this.restarts++;
    this.game.budget.spend(to - from);
  }

  /** Evaluates all equations of a level at once. True if a value changed. */
  protected step(level: number): boolean {
    const { current, members, changed } = this;
    const to = this.bounds.items[level];
    changed.length = 0;
    for (let index = this.bounds.items[level + 1]; index < to; index++) {
      if (this.evaluate(members[index]) !== current[members[index]]) changed.push(members[index]);
    }
    for (let index = 0; index < changed.length; index++) current[changed.items[index]] ^= 1;
    return changed.length > 0;
  }

  private evaluate(variable: Variable): number {
    const { current } = this;
    const { start, targets, operators } = this.game.system;
    // An empty OR (0) is false and an empty AND (1) true.
    const neutral = operators[variable];
    this.work++;
    this.game.budget.spend(start[variable + 1] - start[variable] + 1);
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      if (current[targets[edge]] !== neutral) return 1 - neutral;
    }
    return neutral;
  }
}
