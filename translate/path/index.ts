import { InputError } from "../../bes/support/errors.js";
import type { FormulaParser } from "../formula.js";

export const parsePathFormulas: FormulaParser = () => {
  throw new InputError("parsePathFormulas is not written yet");
};
