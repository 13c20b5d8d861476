import type { Budget } from "../../../../bes/base/budget.js";
import { InputError } from "../../../../bes/base/errors.js";
import { Source } from "../../../../bes/base/source.js";
import type { Atom } from "../../../model/model.js";
import { parseWith } from "../../../formula/parse.js";
import { parse } from "./smv.parser.js";
import type { Expression, Locator, ModuleSyntax, SpecificationSyntax } from "./tree.js";

/** A formula given apart from the model need not have a keyword. */
export type FormulaSyntax = Pick<SpecificationSyntax, "body" | "text" | "instance"> & Partial<SpecificationSyntax>;

export function parseProgram(source: Source, budget: Budget): ModuleSyntax[] {
  return parseWith(parse, source, { startRule: "Program", budget, maxNesting: budget.limits.maxNesting });
}

export function parseFormulas(source: Source, budget: Budget): FormulaSyntax[] {
  return parseWith(parse, source, { startRule: "Formulas", budget, maxNesting: budget.limits.maxNesting });
}

/** Reads an atom of another logic's formula. Places are given in that formula, where the atom has one. */
export function parseAtom({ text, place }: Atom, maxNesting: number): { body: Expression; locate: Locator } {
  const source = new Source("proposition", text);
  const isVerbatim = place?.excerpt?.startsWith(text, place.column - (place.excerptColumn ?? 1));
  const locate: Locator = (offset) =>
    place ? { ...place, column: place.column + (isVerbatim ? offset : 0) } : source.place(offset);
  try {
    return { body: parseWith(parse, source, { startRule: "Atom", maxNesting, foreignRelations: true }), locate };
  } catch (error) {
    if (error instanceof InputError && error.place) throw new InputError(error.message, locate(error.place.column - 1));
    throw error;
  }
}
