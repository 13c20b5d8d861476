import { InputError } from "../../bes/support/errors.js";
import type { Translation, TranslationContext } from "../formula.js";
import type { DeadlockMode, Model } from "../model/model.js";
import type { PathFormula } from "../path/tree.js";

export const translateSync: (
  tree: PathFormula,
  model: Model,
  deadlocks: DeadlockMode,
  context: TranslationContext,
) => Promise<Translation> = () => {
  throw new InputError("translateSync is not written yet");
};
