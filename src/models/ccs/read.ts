import { InputError } from "../../../bes/support/errors.js";
import type { ModelReader } from "../format.js";

export const readCcs: ModelReader = () => {
  throw new InputError("readCcs is not written yet");
};

export const readWccs: ModelReader = () => {
  throw new InputError("readWccs is not written yet");
};

export const readWks: ModelReader = () => {
  throw new InputError("readWks is not written yet");
};

export const readWkp: ModelReader = () => {
  throw new InputError("readWkp is not written yet");
};
