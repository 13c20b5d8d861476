import type { Budget } from "../../../bes/base/budget.js";
import type { Source } from "../../../bes/base/source.js";
import { Specification } from "../data/specification.js";
import { bind, tooDeep } from "../data/syntax/bind.js";
import { descendants, errorAt, type Declaration, type Syntax } from "../data/syntax/tree.js";
import { BOOL, rangeOf } from "../data/types.js";
import type { ParseContext } from "../../formula/formula.js";
import { parseWith } from "../../formula/parse.js";
import { withDefinitions, type Definition } from "./definitions.js";
import { parse } from "./formula.parser.js";
import { typecheck } from "./typecheck.js";

interface WrittenFormula {
  readonly syntax: Syntax;
  readonly start: number;
  readonly end: number;
}

interface ParsedFile {
  readonly declarations: readonly Declaration[];
  readonly formulas: readonly WrittenFormula[];
}

export interface MuDialect {
  /** Also takes CAAL's notation. */
  readonly caal?: boolean;
}

interface FormulaFile {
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

/** A data expression alone, as in a label. */
export function parseExpression(source: Source, budget: Budget): Syntax {
  const { maxNesting } = budget.limits;
  checkBrackets(source, maxNesting);
  return bind(parseWith<Syntax>(parse, source, { startRule: "DataExpression", budget }), { maxNesting });
}

function parseDefinitions(source: Source, { budget, notes }: ParseContext): ParsedFile {
  const options = { startRule: "Definitions", caal: true, budget };
  const { definitions, formulas } = parseWith<ParsedFile & { definitions: Definition[] }>(parse, source, options);
  if (formulas.length > 1)
    throw errorAt(formulas[1].syntax, "expected a definition, such as X max= …; one formula is asked");
  const [first] = definitions;
  if (formulas.length === 0 && definitions.length > 1)
    notes.note(`asking ${first.name}, the first definition; to ask another, add "NAME;"`, source.place(first.at));
  const asked = formulas[0]?.syntax ?? { ...first.body, kind: "call", text: first.name, operands: [], variables: [] };
  const syntax = withDefinitions(asked, definitions, budget);
  return { declarations: [], formulas: [{ syntax, start: 0, end: source.text.length }] };
}

export function parseFormulaFile(source: Source, context: ParseContext, { caal }: MuDialect = {}): FormulaFile {
  const { data, budget, notes, logic, hasName } = context;
  const { maxNesting } = budget.limits;
  checkBrackets(source, maxNesting);
  const file =
    caal && /(^|;)\s*[A-Z][\w'#-]*\s+(?:max|min|MAX|MIN|Max|Min)\s*=/m.test(source.text)
      ? parseDefinitions(source, context)
      : parseWith<ParsedFile>(parse, source, { budget, caal, hasName });
  const declarations = [...(data ? readSpecification(data, budget) : []), ...file.declarations];
  const specification = new Specification(declarations, data !== undefined, budget);
  const { functions, checker } = specification;
  for (const { syntax } of file.formulas) {
    for (const { variables } of descendants(syntax))
      for (const each of variables) if (each.sort) checker.typeOfVariable(each);
  }
  const options = {
    maxNesting,
    notes,
    budget,
    isMuCalculus: logic === "mu",
    isDeclared: (name: string) => functions.has(name),
    isCondition: (name: string) =>
      !!functions.get(name)?.some(({ type }) => rangeOf(type) === BOOL) && !hasName?.(name),
  };
  const formulas = file.formulas.map((each) => ({
    ...each,
    syntax: typecheck(bind(each.syntax, options), specification, maxNesting),
  }));
  const between = [...formulas, { start: source.text.length }].map(({ start }, index) =>
    source.text
      .slice(formulas[index - 1]?.end ?? 0, start)
      .replace(/%.*/g, "")
      .replace(/^;|\bform\s*$/g, "")
      .trim(),
  );
  return { specification, preamble: between.filter((text) => text !== "").join("\n"), formulas };
}
