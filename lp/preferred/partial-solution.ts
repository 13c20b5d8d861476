import { lazyPredecessors } from "../../bes/analysis/predecessors.js";
import { SystemBuilder } from "../../bes/build.js";
import { FALSE, TRUE, UNKNOWN } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import { AND, OR, type Edges, type EquationSystem, type Operator } from "../../bes/system.js";

/** A system with the values found so far. */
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

  /**
   * The UNKNOWN ones of `members` that depend most directly on `sources`, found breadth first: all that have a source as
   * an operand, and further ones until there are `count`.
   */
  neighbourhood(sources: Int32Array, members: Int32Array, count: number): Int32Array {
    const { values, position } = this;
    const { start, targets } = this.dependents();
    for (let index = 0; index < members.length; index++) position[members[index]] = index;
    const found = new IntList();
    const addDependents = (variable: number): void => {
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        if (position[targets[edge]] === NONE || values[targets[edge]] !== UNKNOWN) continue;
        position[targets[edge]] = NONE;
        found.push(targets[edge]);
      }
    };
    sources.forEach(addDependents);
    for (let next = 0; next < found.length && found.length < count; next++) addDependents(found.items[next]);
    for (let index = 0; index < members.length; index++) position[members[index]] = NONE;
    this.budget.spend(members.length);
    return found.view();
  }

  unknownAmong(members: Int32Array): Int32Array {
    return select(members, (variable) => this.values[variable] === UNKNOWN);
  }
}

/** As `filter`, which is several times slower on typed arrays. */
export function select(items: Int32Array, isKept: (item: number) => boolean): Int32Array {
  const kept = new Int32Array(items.length);
  let count = 0;
  for (let index = 0; index < items.length; index++) if (isKept(items[index])) kept[count++] = items[index];
  return kept.slice(0, count);
}
