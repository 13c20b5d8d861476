import { InputError } from "../../../bes/support/errors.js";
import type { ModelReader } from "../format.js";

export const readKs: ModelReader = () => {
  throw new InputError("readKs is not written yet");
};
