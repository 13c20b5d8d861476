import { InputError } from "../../../../bes/base/errors.js";
import { Source } from "../../../../bes/base/source.js";
import type { Formula, ParseContext } from "../../../formula/formula.js";
import { parseFormulas } from "../syntax/parse.js";
import { specificationFormula, type SpecificationContext } from "./specification.js";

async function attempt(read: () => Formula[] | Promise<Formula[]>): Promise<Formula[] | InputError> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/**
 * Reads formulas given apart from the model. A text that NuSMV would take has NuSMV's meaning, which differs from the
 * standard one in how operators group. Any other is read by `standard`.
 */
export async function readGivenFormulas(
  source: Source,
  { logic, budget }: ParseContext,
  standard: () => Promise<Formula[]>,
  model: Pick<SpecificationContext, "atoms" | "model">,
): Promise<Formula[]> {
  if (logic === "mu") return standard();
  const context = { ...model, logic, maxNesting: budget.limits.maxNesting };
  let isParsed = false;
  const readAsNuSmv = (text: Source): Formula[] => {
    const parsed = parseFormulas(text, context.maxNesting);
    isParsed = true;
    return parsed.map((syntax) =>
      specificationFormula(syntax, { instance: "", locate: (at) => text.place(at) }, context),
    );
  };

  const own = await attempt(() => readAsNuSmv(source));
  if (Array.isArray(own)) return own;
  const other = await attempt(standard);
  if (!Array.isArray(other)) throw isParsed || reachesFurther(own, other) ? own : other;
  // A file in the standard form may hold single formulas that NuSMV would take.
  const formulas: Formula[] = [];
  for (const formula of other) {
    const again = formula.logic === "mu" ? [] : await attempt(() => readAsNuSmv(new Source(source.name, formula.text)));
    formulas.push(Array.isArray(again) && again.length === 1 ? { ...again[0], name: formula.name } : formula);
  }
  return formulas;
}

function reachesFurther({ place: left }: InputError, { place: right }: InputError): boolean {
  return left !== undefined && right !== undefined && (left.line - right.line || left.column - right.column) > 0;
}
