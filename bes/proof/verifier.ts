// The proof checker. On purpose it shares no code with the solvers or with bes/analysis.
import { FALSE, TRUE, UNKNOWN, type Solution } from "../solver.js";
import type { Budget } from "../base/budget.js";
import { IntList, NONE } from "../base/int-list.js";
import { OR, type EquationSystem, type Naming, type Variable } from "../system.js";
import { findWrongCycle } from "./cycles.js";

export type FaultKind = "no-value" | "unsupported" | "no-choice" | "not-an-edge" | "open-region" | "wrong-cycle";

/** Why a solution proves nothing. */
export interface Fault {
  readonly kind: FaultKind;
  readonly variable: Variable;
  message(naming: Naming): string;
}

function describeValue(value: number): string {
  return value === TRUE ? "true" : value === FALSE ? "false" : "undecided";
}

function missingValue(variable: Variable): Fault {
  return { kind: "no-value", variable, message: (naming) => `the solution leaves out ${naming.name(variable)}` };
}

/** True if the variable's value needs one operand to prove it, and false if it needs all. */
export function needsChoice(system: EquationSystem, values: Uint8Array, variable: Variable): boolean {
  return values[variable] === (system.operators[variable] === OR ? TRUE : FALSE);
}

/**
 * The first reason why the strategies do not prove the values, if there is one. An UNKNOWN variable claims nothing,
 * and nothing may rest on it. Costs O(edges × log highest priority).
 */
export function findFault(system: EquationSystem, solution: Solution, budget: Budget): Fault | undefined {
  const { start, targets } = system;
  const { values, strategy } = solution;
  const fault = (kind: FaultKind, variable: Variable, reason: (naming: Naming) => string): Fault => ({
    kind,
    variable,
    message: (naming) =>
      `${naming.name(variable)} is claimed ${describeValue(values[variable])}, but ${reason(naming)}`,
  });
  const leaves = (variable: Variable, verb: string, target: Variable): Fault =>
    fault(
      "open-region",
      variable,
      (naming) => `${verb} ${naming.name(target)}, which is ${describeValue(values[target])}`,
    );

  // The moves that a play may take when each winner follows the strategy.
  const from = new IntList();
  const to = new IntList();
  for (let variable = 0; variable < system.size; variable++) {
    const value = values[variable];
    if (value === UNKNOWN) continue;
    if (value !== TRUE && value !== FALSE) return missingValue(variable);
    const first = start[variable];
    const end = start[variable + 1];
    budget.spend(end - first + 1);
    if (!needsChoice(system, values, variable)) {
      for (let edge = first; edge < end; edge++) {
        if (values[targets[edge]] !== value) return leaves(variable, "the opponent can move to", targets[edge]);
        from.push(variable);
        to.push(targets[edge]);
      }
      continue;
    }
    if (first === end) return fault("unsupported", variable, () => "it has no successor to choose");
    const choice = strategy?.[variable] ?? NONE;
    if (choice === NONE) return fault("no-choice", variable, () => "the strategy chooses no successor for it");
    let edge = first;
    while (edge < end && targets[edge] !== choice) edge++;
    if (edge === end) {
      return fault("not-an-edge", variable, (naming) =>
        choice >= 0 && choice < system.size
          ? `its choice ${naming.name(choice)} is not one of its successors`
          : "its choice does not exist",
      );
    }
    if (values[choice] !== value) return leaves(variable, "it chooses", choice);
    from.push(variable);
    to.push(choice);
  }

  const isWrong = (variable: Variable): boolean => (system.priorities[variable] & 1) === values[variable];
  const head = findWrongCycle({ from: from.view(), to: to.view() }, system.priorities, isWrong, budget);
  if (head === NONE) return undefined;
  const sign = values[head] === TRUE ? "odd (mu)" : "even (nu)";
  return fault("wrong-cycle", head, () => `the strategy allows a cycle on which its ${sign} priority is the highest`);
}

/** As `findFault`, for a solution that must decide every variable. */
export function findFaultInWhole(system: EquationSystem, solution: Solution, budget: Budget): Fault | undefined {
  const variable = solution.values.indexOf(UNKNOWN);
  return variable < 0 ? findFault(system, solution, budget) : missingValue(variable);
}
