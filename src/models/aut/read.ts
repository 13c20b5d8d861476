import { InputError } from "../../../bes/support/errors.js";
import type { ModelReader } from "../format.js";

export const readAut: ModelReader = () => {
  throw new InputError("readAut is not written yet");
};
