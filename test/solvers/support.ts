import { expect } from "vitest";
import { SystemBuilder } from "../../bes/build.js";
import { TRUE, UNKNOWN, type Solution, type SolverOptions, type Stats } from "../../bes/solver.js";
import { NATIVE_SOLVERS } from "../../bes/solvers/registry.js";
import { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import type { Edges, EquationSystem, Operator } from "../../bes/system.js";

export const contextWith = (options: SolverOptions = {}) => ({ options, budget: new Budget(), stats: {} as Stats });

export const load = (name: string) => NATIVE_SOLVERS.find((entry) => entry.name === name)!.load();

export const targetsOf = ({ start, targets }: Edges, node: number) => [
  ...targets.subarray(start[node], start[node + 1]),
];

export function systemOf(size: number, equation: (variable: number) => [Operator, number, number[]]) {
  const builder = new SystemBuilder();
  for (let variable = 0; variable < size; variable++) builder.add(...equation(variable));
  return builder.build();
}

/** The nodes at the end of a path of one step or more. */
export function reachable(from: number, next: (node: number) => number[]) {
  const seen = new Set(next(from));
  for (const node of seen) for (const target of next(node)) seen.add(target);
  return seen;
}

/** By the definition: no play that follows the strategy leaves its region, or repeats a losing highest priority. */
export function isProof(system: EquationSystem, { values, strategy }: Solution) {
  const winner = (variable: number) => (values[variable] === TRUE ? 0 : 1);
  const chooses = (variable: number) => system.operators[variable] === winner(variable);
  const moves = (variable: number) => (chooses(variable) ? [strategy![variable]] : targetsOf(system, variable));
  const decided = [...values.keys()].filter((variable) => values[variable] !== UNKNOWN);
  const isClosed = (variable: number) =>
    (chooses(variable) ? targetsOf(system, variable).includes(strategy![variable]) : strategy![variable] === NONE) &&
    moves(variable).every((target) => values[target] === values[variable]);
  const topsLosingCycle = (variable: number) => {
    const priority = system.priorities[variable];
    const below = (node: number) => moves(node).filter((target) => system.priorities[target] <= priority);
    return priority % 2 !== winner(variable) && reachable(variable, below).has(variable);
  };
  return decided.every(isClosed) && !decided.some(topsLosingCycle);
}

export function expectProof(system: EquationSystem, solution: Solution) {
  expect(isProof(system, solution)).toBe(true);
}
