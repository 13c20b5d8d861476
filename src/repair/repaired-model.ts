import { IntList } from "../../bes/base/int-list.js";
import type { Model, State, StepTable } from "../../translate/model/model.js";
import { StoredModel } from "../../translate/model/stored.js";

export interface Transition {
  readonly from: State;
  /** The indices in the model's table of all steps with this source, action and target. */
  readonly steps: readonly number[];
}

/** States and labels keep their numbers. */
export function withoutTransitions(
  model: Model & { readonly table: StepTable },
  transitions: readonly Transition[],
): Model {
  const removed = new Set(transitions.flatMap(({ steps }) => steps));
  const { table } = model;
  const start = new Int32Array(table.start.length);
  const [labels, targets] = [new IntList(), new IntList()];
  for (let state = 0; state + 1 < start.length; state++) {
    for (let step = table.start[state]; step < table.start[state + 1]; step++) {
      if (removed.has(step)) continue;
      labels.push(table.labels[step]);
      targets.push(table.targets[step]);
    }
    start[state + 1] = targets.length;
  }
  return new StoredModel({ start, labels: labels.view(), targets: targets.view() }, model);
}
