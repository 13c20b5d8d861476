import { NONE } from "../../bes/support/int-list.js";
import { Steps, type State } from "../../translate/model/model.js";
import type { Evidence } from "../evidence/evidence.js";
import { originOf } from "../evidence/origin.js";
import type { Trace, TraceStep } from "../evidence/trace.js";

/** An entry of a trace, located in the drawn model. */
export interface Stop {
  readonly step: TraceStep;
  /** In the product's model, which may carry memory. */
  readonly state: State;
  /** In the user's model, or NONE. */
  readonly origin: State;
  /** The state that the step leaves, and the step's index there; NONE if the model has no such step. */
  readonly from: State;
  readonly index: number;
  readonly depth: number;
  readonly role?: "opens-branch" | "opens-loop" | "closes-loop";
}

export const MAX_STOPS = 300;

/** A trace and its branches in reading order, up to MAX_STOPS entries. */
export function tourOf(evidence: Evidence): Stop[] {
  const { model, product } = evidence.decision;
  const window = new Steps();
  const stops: Stop[] = [];
  const indexOf = (from: State, { action }: TraceStep, to: State): number => {
    if (from === NONE || action === undefined) return NONE;
    model.steps(from, window);
    for (let step = window.first; step < window.end; step++) {
      if (window.targets[step] === to && model.labels[window.labels[step]].action === action)
        return step - window.first;
    }
    return NONE;
  };
  const visit = ({ steps, loop, branches = [] }: Trace, parent: State, depth: number): void => {
    let from = parent;
    for (const [at, step] of steps.entries()) {
      if (stops.length === MAX_STOPS) return;
      const state = evidence.stateOf(step);
      const origin = originOf(product.model, state, model);
      const closes = loop !== undefined && at === steps.length - 1;
      const role =
        at === loop ? "opens-loop" : closes ? "closes-loop" : at === 0 && depth > 0 ? "opens-branch" : undefined;
      stops.push({ step, state, origin, from, index: indexOf(from, step, origin), depth, role });
      from = origin;
    }
    for (const branch of branches) visit(branch, from, depth + 1);
  };
  visit(evidence.explanation, NONE, 0);
  return stops;
}
