import type { Budget } from "../../../bes/base/budget.js";
import type { Source } from "../../../bes/base/source.js";
import { Specification } from "../data/specification.js";
import { bind, tooDeep } from "../data/syntax/bind.js";
import { descendants, type Declaration, type Syntax } from "../data/syntax/tree.js";
import type { ParseContext } from "../../formula/formula.js";
import { parseWith } from "../../formula/parse.js";
import { parse } from "./formula.parser.js";

export interface WrittenFormula {
  readonly syntax: Syntax;
  readonly start: number;
  readonly end: number;
}

export interface FormulaFile {
  readonly specification: Specification;
  /** The file's own declarations, as written. */
  readonly preamble: string;
  readonly formulas: readonly WrittenFormula[];
}

/** The parser recurses on brackets, so their depth is checked first. */
function checkBrackets(source: Source, maxNesting: number): void {
  let depth = 0;
  for (const { 0: token, index } of source.text.matchAll(/%.*|"(?:\\.|[^"\\\n])*"?|[()[\]{}]/g)) {
    if (")]}".includes(token)) depth--;
    else if ("([{".includes(token) && ++depth > maxNesting) throw tooDeep({ source, at: index }, maxNesting);
  }
}

function readSpecification(source: Source, budget: Budget): Declaration[] {
  checkBrackets(source, budget.limits.maxNesting);
  return parseWith<Declaration[]>(parse, source, { startRule: "Specification", budget });
}

export function parseFormulaFile(source: Source, { data, budget, notes }: ParseContext): FormulaFile {
  const { maxNesting } = budget.limits;
  checkBrackets(source, maxNesting);
  const file = parseWith<{ declarations: Declaration[]; formulas: WrittenFormula[] }>(parse, source, { budget });
  const declarations = [...(data ? readSpecification(data, budget) : []), ...file.declarations];
  const specification = new Specification(declarations, data !== undefined, maxNesting);
  const isDeclared = (name: string): boolean => specification.meanings.has(name);
  const formulas = file.formulas.map((each) => ({
    ...each,
    syntax: bind(each.syntax, { maxNesting, notes, isDeclared }),
  }));
  for (const { syntax } of formulas) {
    for (const { variables } of descendants(syntax))
      for (const { sort } of variables) if (sort) specification.declareStructures(sort);
  }
  const between = [...formulas, { start: source.text.length }].map(({ start }, index) =>
    source.text
      .slice(formulas[index - 1]?.end ?? 0, start)
      .replace(/%.*/g, "")
      .replace(/^;|\bform\s*$/g, "")
      .trim(),
  );
  return { specification, preamble: between.filter((text) => text !== "").join("\n"), formulas };
}
