import { InputError } from "../../bes/support/errors.js";
import type { FormulaParser } from "../formula.js";

export const parseMuFormulas: FormulaParser = () => {
  throw new InputError("parseMuFormulas is not written yet");
};
