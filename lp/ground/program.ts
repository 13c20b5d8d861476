import type { Budget } from "../../bes/base/budget.js";
import { IntList } from "../../bes/base/int-list.js";
import type { EquationSystem, Variable } from "../../bes/system.js";
import { hasOneRule, isLeast } from "../rules.js";
import { AspifWriter, type Literal } from "./aspif.js";

/** The literal that holds if the variable has this value. Variable v has atom v + 1. */
export function literalOf(system: EquationSystem, variable: Variable, value: boolean): Literal {
  return isLeast(system, variable) === value ? variable + 1 : -(variable + 1);
}

/**
 * The system's program, which shows the atom of variable v as the number v. For `urgency`, see `preferFalse`. `offset`
 * is added to all atoms and shown numbers.
 */
export function groundProgram(system: EquationSystem, budget: Budget, urgency?: Int32Array, offset = 0): AspifWriter {
  const { size, start, targets } = system;
  const program = new AspifWriter(offset + size, budget);
  const literals = new IntList();
  for (let variable = 0; variable < size; variable++) {
    const atom = offset + variable + 1;
    literals.length = 0;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      const literal = literalOf(system, targets[edge], isLeast(system, variable));
      literals.push(literal + Math.sign(literal) * offset);
    }
    program.define(atom, hasOneRule(system, variable), literals);
    program.show(offset + variable, atom);
    if (urgency?.[variable]) program.preferFalse(atom, urgency[variable]);
  }
  return program;
}
