import { TRUE, UNKNOWN } from "../solver.js";
import { SystemBuilder } from "../build.js";
import type { Budget } from "../base/budget.js";
import { NONE } from "../base/int-list.js";
import { AND, OR, type EquationSystem, type Operator } from "../system.js";
import { portfolio } from "./auto.js";

/**
 * Strategies for values that came without any. Each player's claimed region is solved as a game of its own, which the
 * player loses by leaving. Where a claim is wrong there is no winning choice, and the verifier rejects the result.
 */
export function completeStrategy(system: EquationSystem, values: Uint8Array, budget: Budget): Int32Array {
  const solution = portfolio.solve(confine(system, values, budget), { options: {}, budget, stats: {} });
  const strategy = solution.strategy as Int32Array;
  for (let variable = 0; variable < system.size; variable++) {
    if (solution.values[variable] !== values[variable]) strategy[variable] = NONE;
  }
  return strategy;
}

/** The system without the edges between regions. A variable whose owner can escape its winner loses its edges. */
function confine(system: EquationSystem, values: Uint8Array, budget: Budget): EquationSystem {
  const { size, start, targets, operators, priorities } = system;
  const builder = new SystemBuilder();
  builder.targets.reserve(start[size]);
  for (let variable = 0; variable < size; variable++) {
    const value = values[variable];
    const winner = value === TRUE ? OR : AND;
    const before = builder.targets.length;
    let operator = operators[variable] as Operator;
    for (let edge = start[variable]; edge < start[variable + 1] && value !== UNKNOWN; edge++) {
      if (values[targets[edge]] === value) builder.targets.push(targets[edge]);
      else if (operator !== winner) {
        builder.targets.length = before;
        operator = winner;
        break;
      }
    }
    builder.close(operator, priorities[variable]);
    budget.spend(start[variable + 1] - start[variable] + 1);
  }
  return builder.build();
}
