import { InputError, LimitError } from "../../bes/base/errors.js";

/** For a look at something that the verdict did not need: a limit or a fault in the model there gives undefined. */
export function optionally<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof LimitError || error instanceof InputError) return undefined;
    throw error;
  }
}
