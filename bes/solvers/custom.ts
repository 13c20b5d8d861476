import { InputError } from "../base/errors.js";
import { FALSE, TRUE, type Solution, type SolveContext, type SolverEntry } from "../solver.js";
import type { EquationSystem } from "../system.js";

/** A solver of the user's own. */
export interface CustomSolver {
  /** For `stats` and messages. */
  readonly name?: string;
  /** Gives every variable the value 0 or 1. It must leave the system as it is. */
  solve(system: EquationSystem, context: SolveContext): Solution | Promise<Solution>;
}

/** A solver of the user's own has given a solution that is incomplete or wrong. That is no bug in mubes. */
export class WrongSolution extends InputError {}

const nameOf = (solver: CustomSolver): string => solver.name ?? "custom";

/** The solution, if it has a value for each variable, and a strategy of the right length or none. */
export function wholeSolution(
  solution: Solution | undefined,
  { size }: EquationSystem,
  solver: CustomSolver,
): Solution {
  const { values, strategy } = solution ?? {};
  if (values?.length !== size || (strategy && strategy.length !== size)) {
    throw new WrongSolution(`the solver ${nameOf(solver)} must return { values }, with an entry for each variable`);
  }
  for (let variable = 0; variable < size; variable++) {
    const value = Number(values[variable]);
    if (value === TRUE || value === FALSE) continue;
    throw new WrongSolution(
      `the solver ${nameOf(solver)} gave variable ${variable} the value ${value}; expected 0 or 1`,
    );
  }
  return { values: Uint8Array.from(values), strategy: strategy && Int32Array.from(strategy) };
}

export function entryOf(solver: CustomSolver): SolverEntry {
  if (typeof solver?.solve !== "function") throw new InputError("expected a solver's name, or an object with solve()");
  const solve = async (system: EquationSystem, context: SolveContext): Promise<Solution> =>
    wholeSolution(await solver.solve(system, context), system, solver);
  return { name: nameOf(solver), summary: "", bound: "", load: async () => ({ solve }) };
}
