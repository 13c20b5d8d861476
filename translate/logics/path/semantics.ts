import type { Formula, RenderContext } from "../../formula/formula.js";
import type { DeadlockMode, Signature } from "../../model/model.js";
import { fairnessOf, NO_FAIRNESS, type Fairness } from "./fairness.js";

/** Which paths a formula speaks of. */
export interface PathSemantics {
  readonly deadlocks: DeadlockMode;
  readonly fairness: Fairness;
  /** Initial states without a fair path do not count towards the verdict. */
  readonly onlyFairInitialStates: boolean;
}

/** The options come first, then the formula's language, then the model's. */
export function pathSemantics(
  formula: Pick<Formula, "path" | "deadlocks">,
  signature: Signature | undefined,
  context: RenderContext,
): PathSemantics {
  const asked = context.options.deadlocks;
  if (formula.path?.invariant) {
    return { deadlocks: asked === "error" ? asked : "finite", fairness: NO_FAIRNESS, onlyFairInitialStates: false };
  }
  const rules = signature?.pathRules;
  return {
    deadlocks: asked ?? formula.deadlocks ?? rules?.deadlocks ?? "loop",
    fairness: fairnessOf(signature, context),
    onlyFairInitialStates: rules?.onlyFairInitialStates === true,
  };
}
