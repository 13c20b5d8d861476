// The translation of Narayan Kumar, Ramakrishnan and Smolka (2001). A μ-variable is its atom p, a ν-variable the
// negation of its atom q. The rules for p state the right-hand side, and those for q its dual.
import { AND, type EquationSystem, type Variable } from "../bes/system.js";

export function isLeast(system: EquationSystem, variable: Variable): boolean {
  return (system.priorities[variable] & 1) === 1;
}

/** True if the variable's atom has one rule with all operands in its body, false if it has a rule for each. */
export function hasOneRule(system: EquationSystem, variable: Variable): boolean {
  return (system.operators[variable] === AND) === isLeast(system, variable);
}

/** Whether `operand` stands under `not` in the rules for `variable`. */
export function isNegated(system: EquationSystem, variable: Variable, operand: Variable): boolean {
  return isLeast(system, variable) !== isLeast(system, operand);
}

export function countRules(system: EquationSystem): number {
  let rules = 0;
  for (let variable = 0; variable < system.size; variable++) {
    rules += hasOneRule(system, variable) ? 1 : system.start[variable + 1] - system.start[variable];
  }
  return rules;
}

/** The variables' values in the model in which exactly the atoms of the given variables hold. */
export function valuesOfModel(system: EquationSystem, atoms: Int32Array): Uint8Array {
  const values = new Uint8Array(system.size);
  for (let variable = 0; variable < system.size; variable++) values[variable] = Number(!isLeast(system, variable));
  for (const variable of atoms) values[variable] = Number(isLeast(system, variable));
  return values;
}
