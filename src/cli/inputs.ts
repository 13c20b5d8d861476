import { extensionOf } from "../input/open.js";
import { FORMULA_EXTENSIONS, type FormulaSpec } from "../pipeline/formulas.js";
import { formulaSpecs, type Flags } from "./flags.js";

/** For commands that also take formulas alone: the first file is the model or system unless it is a formula file. */
export function splitInputs(files: readonly string[], flags: Flags): [string | undefined, FormulaSpec[]] {
  const hasModel =
    files.length > 0 &&
    !("sat" in flags) &&
    (flags.format !== undefined || !FORMULA_EXTENSIONS.has(extensionOf(files[0])));
  return [hasModel ? files[0] : undefined, formulaSpecs(files.slice(Number(hasModel)), flags)];
}
