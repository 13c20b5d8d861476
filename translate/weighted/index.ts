import { InputError } from "../../bes/support/errors.js";
import type { Translation, TranslationContext } from "../formula.js";
import type { DeadlockMode, Model } from "../model/model.js";
import type { PathFormula } from "../path/tree.js";

export const translateWeighted: (
  tree: PathFormula,
  model: Model,
  deadlocks: DeadlockMode,
  context: TranslationContext,
) => Promise<Translation> = () => {
  throw new InputError("translateWeighted is not written yet");
};
