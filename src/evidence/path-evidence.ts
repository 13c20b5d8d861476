import type { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { State } from "../../translate/model/model.js";
import type { ModelPath } from "../../translate/model/path.js";
import { withoutNegation, type Annotation } from "./annotation.js";
import type { Evidence } from "./evidence.js";
import type { TraceStep } from "./trace.js";
import { ModelUnion } from "./union.js";

/** Evidence from a path that an engine found. It asks the path's model for no step, and so generates no state. */
export function pathEvidence(path: ModelPath, formula: Formula, holds: boolean, budget: Budget): Evidence {
  const { model, states, labels, loop } = path;
  const annotations = annotationsOf(path, { kind: holds ? "holds" : "fails", text: formula.text });
  const union = new ModelUnion();
  union.addInitial(model, states[0]);
  const numbers = new Map<TraceStep, State>();
  const steps = states.map((state, position) => {
    const label = position === 0 ? undefined : model.labels[labels[position - 1]];
    if (label) union.addStep(model, states[position - 1], labels[position - 1], state);
    const step: TraceStep = {
      state: model.stateName(state),
      facts: model.facts(state),
      ...(label && { action: label.action, ...(label.weight !== 0 && { weight: label.weight }) }),
      remarks: annotations[position],
    };
    numbers.set(step, union.addState(model, state));
    budget.spend(step.state.length + 64);
    return step;
  });
  const own = union.build();
  const kind = holds ? "witness" : "counterexample";
  return {
    formula,
    holds,
    model: own,
    explanation: { kind, size: own.stateCount, steps, ...(loop !== undefined && { loop }) },
    stateAt: (step) => numbers.get(step) ?? NONE,
    mark(part) {
      part.keepEverything(own.initial, budget);
      return true;
    },
  };
}

/** By position. The verdict comes first, unless the engine says something of its own about the first state. */
function annotationsOf({ states, claims = [], endsInDeadlock }: ModelPath, verdict: Annotation): Annotation[][] {
  const annotations = states.map((): Annotation[] => []);
  const add = (position: number, given: Annotation): void => {
    const { kind, text } = withoutNegation(given);
    const known = annotations[position];
    if (!known.some((each) => each.kind === kind && each.text === text)) known.push({ kind, text });
  };
  if (!claims.some(({ position, kind }) => position === 0 && kind === verdict.kind)) add(0, verdict);
  for (const claim of claims) add(claim.position, claim);
  if (endsInDeadlock) add(states.length - 1, { kind: "detail", text: "no step is possible here" });
  return annotations;
}
