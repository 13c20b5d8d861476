import { InputError } from "../../../bes/support/errors.js";
import type { ModelReader } from "../format.js";

export const readSmv: ModelReader = () => {
  throw new InputError("readSmv is not written yet");
};
