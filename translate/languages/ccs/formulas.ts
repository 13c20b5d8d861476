import type { Budget } from "../../../bes/base/budget.js";
import type { Notes } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import type { Formula, ParseContext } from "../../formula/formula.js";
import type { Model } from "../../model/model.js";
import { pathFormula } from "../../logics/path/formula.js";
import { printPath } from "../../logics/path/print.js";
import type { PathFormula } from "../../logics/path/tree.js";
import { firstReading, parseWith } from "../../formula/parse.js";
import type { ModelFile } from "../format.js";
import { parse } from "./syntax/formula.parser.js";

interface ParsedQuery {
  readonly tree: PathFormula;
  /** Where `a && b || c` was read as `a && (b || c)`. */
  readonly mixedAt?: number;
  /** Where `EF a && b` was read as `EF (a && b)`. */
  readonly wideAt?: number;
  /** Where a lower bound stands. The tree then has no meaning. */
  readonly lowerAt?: number;
}

/** Refuses brackets nested past the limit, before the parser recurses into them. */
function checkBrackets(source: Source, limit: number): void {
  let depth = 0;
  for (const { 0: sign, index } of source.text.matchAll(/#.*|[()]/g)) {
    if (sign === ")") depth--;
    else if (sign === "(" && ++depth > limit) {
      throw source.error(`brackets are nested more than ${limit} levels deep; raise --max-nesting`, index);
    }
  }
}

function read(source: Source, model: Model, budget: Budget): ParsedQuery {
  checkBrackets(source, budget.limits.maxNesting);
  let mixedAt: number | undefined;
  let wideAt: number | undefined;
  let lowerAt: number | undefined;
  const tree = parseWith<PathFormula>(parse, source, {
    startRule: "Query",
    budget,
    isProposition: (name: string) => model.propositionNames.includes(name),
    onMixed: (at: number) => (mixedAt ??= at),
    onWideReach: (at: number) => (wideAt ??= at),
    onLowerBound: (at: number) => (lowerAt ??= at),
  });
  return { tree, mixedAt, wideAt, lowerAt };
}

function formulaOf(
  source: Source,
  { tree, mixedAt, wideAt }: ParsedQuery,
  context: Omit<ParseContext, "isFile">,
): Formula {
  const text = source.text.replace(/(\s|#.*)+/g, " ").trim();
  const logic = context.logic === "mu" ? undefined : context.logic;
  const formula = pathFormula(tree, { text, logic, maxNesting: context.budget.limits.maxNesting });
  const at = mixedAt ?? wideAt;
  if (at !== undefined) context.notes.warn(`as in WKTool, this is read as ${printPath(tree)}`, source.place(at));
  return formula;
}

/** A formula saved by WKTool, whose writer has seen how far a temporal operator reaches there. Undefined if left out. */
export function savedFormula(source: Source, model: Model, context: Omit<ParseContext, "isFile">): Formula | undefined {
  if (source.text.replace(/#.*/g, "").trim() === "") {
    return void context.notes.warn("this property is empty, and is left out", source.place(0));
  }
  const reading = read(source, model, context.budget);
  if (reading.lowerAt === undefined) return formulaOf(source, { ...reading, wideAt: undefined }, context);
  context.notes.warn("lower bounds are not supported, so this property is left out", source.place(reading.lowerAt));
  return undefined;
}

/** A formula is read in WKTool's syntax if it fits, and otherwise as for any other model. */
export function withWkToolFormulas(model: Model): ModelFile {
  return {
    model,
    async parseFormulas(source, context, standard) {
      if (context.logic !== undefined && context.logic !== "wctl" && context.logic !== "ctl") return standard();
      const asWkTool = (notes: Notes): Formula[] => {
        const reading = read(source, model, context.budget);
        if (reading.lowerAt === undefined) return [formulaOf(source, reading, { ...context, notes })];
        throw source.error("lower bounds are not supported; expected an upper bound, such as [<=8]", reading.lowerAt);
      };
      return firstReading([asWkTool, standard], context.notes);
    },
  };
}
