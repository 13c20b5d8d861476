import { InputError } from "../../../bes/base/errors.js";
import type { TranslationContext } from "../../formula/formula.js";
import type { DeadlockMode, Model } from "../../model/model.js";
import type { PathFormula } from "../path/tree.js";

/** For operators that range over all paths: refuses fairness, and gives the deadlock mode to work in. */
export function overAllPaths(
  logic: string,
  tree: PathFormula,
  model: Model,
  deadlocks: DeadlockMode,
  context: TranslationContext,
): DeadlockMode {
  if (context.options.fair?.length) throw new InputError(`${logic} cannot be checked under --fair`, tree.place);
  if (model.pathRules?.justice?.length || model.pathRules?.compassion?.length) {
    throw new InputError(`${logic} cannot be checked on a model with fairness constraints`, tree.place);
  }
  // To leave out the paths that end is fairness too.
  return deadlocks === "ignore" ? "error" : deadlocks;
}
