import { SystemBuilder } from "../../bes/build.js";
import { FALSE, TRUE, UNKNOWN } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { AND, OR, type EquationSystem, type Operator } from "../../bes/system.js";

/** A system with the values found so far. */
export class PartialSolution {
  readonly values: Uint8Array;
  private readonly position: Int32Array;

  constructor(
    readonly system: EquationSystem,
    private readonly budget: Budget,
  ) {
    this.values = new Uint8Array(system.size).fill(UNKNOWN);
    this.position = new Int32Array(system.size);
  }

  /**
   * The equations of `members`, numbered by their position, with known values substituted. The members must be UNKNOWN
   * and include every UNKNOWN operand of theirs. Nothing is propagated: that is left to clingo.
   */
  restrict(members: Int32Array): EquationSystem {
    const { values, position } = this;
    const { operators, priorities, start, targets } = this.system;
    members.forEach((variable, index) => (position[variable] = index));
    const builder = new SystemBuilder();
    for (const variable of members) {
      const operator = operators[variable] as Operator;
      const absorbing = operator === OR ? TRUE : FALSE;
      const before = builder.targets.length;
      let edge = start[variable];
      for (; edge < start[variable + 1] && values[targets[edge]] !== absorbing; edge++) {
        if (values[targets[edge]] === UNKNOWN) builder.targets.push(position[targets[edge]]);
      }
      const isConstant = edge < start[variable + 1];
      if (isConstant) builder.targets.length = before;
      builder.close(isConstant ? (operator === OR ? AND : OR) : operator, priorities[variable]);
      this.budget.spend(edge - start[variable] + 1);
    }
    return builder.build();
  }

  unknownAmong(members: Int32Array): Int32Array {
    return members.filter((variable) => this.values[variable] === UNKNOWN);
  }
}
