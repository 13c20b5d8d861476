import { InputError } from "../../../bes/support/errors.js";
import type { ModelReader } from "../format.js";

export const readJson: ModelReader = () => {
  throw new InputError("readJson is not written yet");
};
