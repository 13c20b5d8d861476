import { LimitError } from "../../../bes/base/errors.js";
import { distinguish } from "../../../translate/equivalence/difference/distinguish.js";
import { printHml } from "../../../translate/equivalence/difference/print.js";
import { TooLarge } from "../../../translate/equivalence/difference/task.js";
import type { ModelPair } from "../../../translate/equivalence/model-pair.js";
import { explainExhaustion } from "../../pipeline/memory.js";
import type { Run } from "../../pipeline/run.js";
import type { ComparisonVerdict } from "./comparison.js";

/** A formula that tells the two models apart, or a note that says why there is none. */
export async function difference(
  verdict: ComparisonVerdict,
  pair: ModelPair,
  run: Run,
): Promise<{ formula?: string; holdsIn?: "left" | "right" }> {
  try {
    const separation = await verdict.separation();
    const { formula, holdsIn } = distinguish(separation, pair.observer, run.budget);
    const { text, nesting } = printHml(formula, pair, separation.relation === "weak");
    if (nesting > run.budget.limits.maxNesting) run.note(`checking the formula may need --max-nesting ${nesting}`);
    return { formula: text, holdsIn };
  } catch (thrown) {
    const error = explainExhaustion(thrown);
    if (!(error instanceof TooLarge || error instanceof LimitError)) throw error;
    run.note(
      `no formula is given for the difference: ${error.message || "it would be too large, or take too long to find"}`,
    );
    return {};
  }
}
