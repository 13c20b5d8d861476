import type { Budget } from "../../bes/base/budget.js";
import { IntList } from "../../bes/base/int-list.js";
import type { EquationSystem, Variable } from "../../bes/system.js";
import { hasOneRule, isLeast } from "../rules.js";
import { AspifWriter, type Literal } from "./aspif.js";

/** The literal that holds if the variable has this value. Variable v has atom v + 1. */
export function literalOf(system: EquationSystem, variable: Variable, value: boolean): Literal {
  return isLeast(system, variable) === value ? variable + 1 : -(variable + 1);
}

/** The system's program, which shows the atom of variable v as the number v. For `urgency`, see `preferFalse`. */
export function groundProgram(system: EquationSystem, budget: Budget, urgency?: Int32Array): AspifWriter {
  const { size, start, targets } = system;
  const program = new AspifWriter(size, budget);
  const literals = new IntList();
  for (let variable = 0; variable < size; variable++) {
    const atom = variable + 1;
    literals.length = 0;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      literals.push(literalOf(system, targets[edge], isLeast(system, variable)));
    }
    program.define(atom, hasOneRule(system, variable), literals);
    program.show(variable, atom);
    if (urgency?.[variable]) program.preferFalse(atom, urgency[variable]);
  }
  return program;
}
