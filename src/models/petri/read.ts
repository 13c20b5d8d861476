import { InputError } from "../../../bes/support/errors.js";
import type { ModelReader } from "../format.js";

export const readPnml: ModelReader = () => {
  throw new InputError("readPnml is not written yet");
};
