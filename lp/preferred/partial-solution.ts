import { lazyPredecessors } from "../../bes/analysis/predecessors.js";
import { SystemBuilder } from "../../bes/build.js";
import { FALSE, TRUE, UNKNOWN } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import { AND, OR, type Edges, type EquationSystem, type Operator, type Variable } from "../../bes/system.js";

/** In place of a value: the variable's turn comes later, and no UNKNOWN one depends on it. */
export const WAITING = 3;

/**
 * A system with the values found so far. The UNKNOWN variables are the part that is being solved. Sets of variables are
 * split in place, so that nested rounds share one array.
 */
export class PartialSolution {
  readonly values: Uint8Array;
  /** NONE between calls. */
  private readonly position: Int32Array;
  private readonly dependents: () => Edges;

  constructor(
    readonly system: EquationSystem,
    private readonly budget: Budget,
  ) {
    this.values = new Uint8Array(system.size).fill(UNKNOWN);
    this.position = new Int32Array(system.size).fill(NONE);
    this.dependents = lazyPredecessors(system, budget);
  }

  /**
   * The equations of `members`, which must be UNKNOWN, numbered by their position. Known values are substituted, and
   * `otherwise` for an UNKNOWN operand that is no member. Nothing is propagated: that is left to clingo.
   */
  restrict(members: Int32Array, otherwise = FALSE): EquationSystem {
    const { values, position } = this;
    const { operators, priorities, start, targets } = this.system;
    for (let index = 0; index < members.length; index++) position[members[index]] = index;
    const builder = new SystemBuilder(members.length, 2 * members.length);
    for (let index = 0; index < members.length; index++) {
      const variable = members[index];
      const operator = operators[variable] as Operator;
      const absorbing = operator === OR ? TRUE : FALSE;
      const before = builder.targets.length;
      let edge = start[variable];
      for (; edge < start[variable + 1]; edge++) {
        const operand = targets[edge];
        if (position[operand] !== NONE) builder.targets.push(position[operand]);
        else if ((values[operand] === UNKNOWN ? otherwise : values[operand]) === absorbing) break;
      }
      const isConstant = edge < start[variable + 1];
      if (isConstant) builder.targets.length = before;
      builder.close(isConstant ? (operator === OR ? AND : OR) : operator, priorities[variable]);
      this.budget.spend(edge - start[variable] + 1);
    }
    for (let index = 0; index < members.length; index++) position[members[index]] = NONE;
    return builder.build();
  }

  /** The UNKNOWN variables that depend on `sources`, and whose right-hand side is now the constant `value`. */
  readyAfter(sources: Int32Array, value: number): Int32Array {
    const { values, position } = this;
    const { start, targets } = this.dependents();
    const met = new IntList();
    for (const source of sources) {
      if (values[source] !== value) continue;
      for (let edge = start[source]; edge < start[source + 1]; edge++) this.meet(targets[edge], met);
    }
    for (const variable of met.view()) position[variable] = NONE;
    this.budget.spend(sources.length + met.length);
    return met.view().filter((variable) => this.isConstant(variable, value));
  }

  /** The UNKNOWN variables `centre`, and those that depend on them most directly, until there are `count`. */
  neighbourhood(centre: Int32Array, count: number): Int32Array {
    const { start, targets } = this.dependents();
    const met = new IntList();
    for (const variable of centre) this.meet(variable, met);
    for (let next = 0; next < met.length && met.length < count; next++) {
      const variable = met.items[next];
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) this.meet(targets[edge], met);
    }
    for (const variable of met.view()) this.position[variable] = NONE;
    return met.view();
  }

  assign(members: Int32Array, value: number): void {
    for (let index = 0; index < members.length; index++) this.values[members[index]] = value;
  }

  /** Reorders `members`, and returns those that have this value and the others. */
  split(members: Int32Array, value: number): [Int32Array, Int32Array] {
    const { values } = this;
    let end = members.length;
    for (let index = end - 1; index >= 0; index--) {
      const variable = members[index];
      if (values[variable] === value) continue;
      members[index] = members[--end];
      members[end] = variable;
    }
    this.budget.spend(members.length >> 3);
    return [members.subarray(0, end), members.subarray(end)];
  }

  unknownAmong(members: Int32Array): Int32Array {
    return this.split(members, UNKNOWN)[0];
  }

  private meet(variable: Variable, met: IntList): void {
    if (this.values[variable] !== UNKNOWN || this.position[variable] !== NONE) return;
    this.position[variable] = met.length;
    met.push(variable);
  }

  /** For a variable of which one operand has this value. */
  private isConstant(variable: Variable, value: number): boolean {
    const { operators, start, targets } = this.system;
    if ((operators[variable] === OR) === (value === TRUE)) return true;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      if (this.values[targets[edge]] !== value) return false;
    }
    return true;
  }
}
