import { NONE } from "../../../bes/base/int-list.js";
import { Steps, type State } from "../../../translate/model/model.js";
import type { Evidence } from "../../evidence/evidence.js";
import { ENDINGS } from "../../evidence/text.js";
import type { Trace, TraceStep } from "../../evidence/trace.js";

/** An entry of a trace, located in the drawn model. */
export interface TraceRow {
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
  /** The entry before it on its path. */
  readonly previous?: TraceStep;
  /** Where the trace says less than the reason. */
  readonly aside?: string;
}

export const MAX_ROWS = 300;

/** A trace and its branches in reading order, up to MAX_ROWS entries. */
export function traceRows(evidence: Evidence): TraceRow[] {
  const { model } = evidence;
  const window = new Steps();
  const rows: TraceRow[] = [];
  const indexOf = (from: State, { action }: TraceStep, to: State): number => {
    if (from === NONE || action === undefined) return NONE;
    model.steps(from, window);
    for (let step = window.first; step < window.end; step++) {
      if (window.targets[step] === to && model.labels[window.labels[step]].action === action)
        return step - window.first;
    }
    return NONE;
  };
  const visit = (trace: Trace, parent: TraceRow | undefined, depth: number): void => {
    const { steps, loop, branches = [], omitted } = trace;
    const ending = omitted ? `${omitted} of its branches left out` : trace.stops && ENDINGS[trace.stops];
    let before = parent;
    for (const [at, step] of steps.entries()) {
      if (rows.length === MAX_ROWS) return;
      const state = evidence.productStateAt?.(step) ?? NONE;
      const origin = evidence.stateAt(step);
      const closes = loop !== undefined && at === steps.length - 1;
      const role =
        at === loop ? "opens-loop" : closes ? "closes-loop" : at === 0 && depth > 0 ? "opens-branch" : undefined;
      const from = before?.origin ?? NONE;
      const aside = at === steps.length - 1 ? ending : undefined;
      before = {
        step,
        state,
        origin,
        from,
        index: indexOf(from, step, origin),
        depth,
        role,
        previous: before?.step,
        aside,
      };
      rows.push(before);
    }
    for (const branch of branches) visit(branch, before, depth + 1);
  };
  visit(evidence.explanation, undefined, 0);
  return rows;
}
