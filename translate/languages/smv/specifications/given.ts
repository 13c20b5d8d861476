import { InputError } from "../../../../bes/base/errors.js";
import { Source } from "../../../../bes/base/source.js";
import type { Formula, ParseContext } from "../../../formula/formula.js";
import { firstReading } from "../../../formula/parse.js";
import type { Atoms } from "../atoms.js";
import { parseFormulas } from "../syntax/parse.js";
import { specificationFormula } from "./specification.js";

/**
 * Reads formulas given apart from the model. A text that NuSMV would take has NuSMV's meaning, which differs from the
 * standard one in how operators group. Any other is read by `standard`.
 */
export async function readGivenFormulas(
  source: Source,
  { logic, budget, notes }: ParseContext,
  standard: () => Promise<Formula[]>,
  atoms: Atoms,
): Promise<Formula[]> {
  if (logic === "mu") return standard();
  const context = { atoms, logic, maxNesting: budget.limits.maxNesting };
  const readAsNuSmv = (text: Source): Formula[] =>
    parseFormulas(text, budget).map((syntax) =>
      specificationFormula(syntax, { instance: "", locate: (at) => text.place(at) }, context),
    );
  // A file in the standard form may hold single formulas that NuSMV would take.
  const regrouped = (formula: Formula): Formula => {
    try {
      const again = formula.logic === "mu" ? [] : readAsNuSmv(new Source(source.name, formula.text));
      return again.length === 1 ? { ...again[0], name: formula.name } : formula;
    } catch (error) {
      if (error instanceof InputError) return formula;
      throw error;
    }
  };
  return firstReading([() => readAsNuSmv(source), async () => (await standard()).map(regrouped)], notes, {
    pastRefusals: true,
  });
}
