import { IntList } from "../../bes/base/int-list.js";
import type { Model, StepTable } from "../../translate/model/model.js";
import { StoredModel } from "../../translate/model/stored.js";

/** The model without the steps at these indices of its table. States and labels keep their numbers. */
export function withoutSteps(model: Model & { readonly table: StepTable }, removed: ReadonlySet<number>): Model {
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
