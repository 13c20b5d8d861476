import type { Budget } from "../../../../bes/base/budget.js";
import type { StepTable } from "../../../../translate/model/stored.js";
import type { Deadlocks } from "../query.js";

/** How often each step may be visited, on average, to show that a net is reversible. It is less than a stage costs. */
const MAX_VISITS_PER_STEP = 8;

/** By state: `EX before` if `decisive` is 1, and `AX before` if it is 0. */
export function afterOneStep(
  { start, targets }: StepTable,
  before: Uint8Array,
  decisive: number,
  deadlocks: Deadlocks,
  budget: Budget,
): Uint8Array {
  const truths = new Uint8Array(before.length);
  for (let state = 0; state < truths.length; state++) {
    const end = start[state + 1];
    let step = start[state];
    budget.spend(end - step + 1);
    truths[state] = step === end && deadlocks === "loop" ? before[state] : 1 - decisive;
    while (step < end && before[targets[step]] !== decisive) step++;
    if (step < end) truths[state] = decisive;
  }
  return truths;
}

/** True only if every state can reach state 0. Passes up and down the states show that, or give up. */
export function provesReversible({ start, targets }: StepTable, budget: Budget): boolean {
  const count = start.length - 1;
  const returns = new Uint8Array(count).fill(1, 0, 1);
  let open = count - 1;
  let visitsLeft = MAX_VISITS_PER_STEP * (count + targets.length);
  for (let upwards = true, before = count; open > 0 && open < before && visitsLeft > 0; upwards = !upwards) {
    before = open;
    visitsLeft -= count;
    for (let at = 0; at < count; at++) {
      const state = upwards ? at : count - 1 - at;
      if (returns[state]) continue;
      const end = start[state + 1];
      let step = start[state];
      if (step === end) return false;
      visitsLeft -= end - step;
      budget.spend(end - step);
      while (step < end && !returns[targets[step]]) step++;
      if (step === end) continue;
      returns[state] = 1;
      open--;
    }
  }
  return open === 0;
}
