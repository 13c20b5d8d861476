import { LIMITS, type Budget } from "../../../bes/base/budget.js";
import type { Notes } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import { parseWith } from "../../formula/parse.js";
import { parse } from "./path.parser.js";
import { checkNesting, nestingError } from "./structure.js";
import { TreeBuilder } from "./tree-builder.js";
import type { PathFormula } from "./tree.js";

export interface PathEntry {
  readonly name: string | undefined;
  readonly text: string;
  readonly tree: PathFormula;
}

export interface PathSyntax {
  /** Reads `FA`, `GE`, `UA` and their like as the operators of CTL+Sync. */
  readonly sync?: boolean;
  /** Allows several formulas. */
  readonly isFile?: boolean;
  readonly maxNesting?: number;
  readonly notes?: Notes;
  readonly budget?: Budget;
  /** True for a name of the model, which wins over a keyword. */
  readonly hasName?: (word: string) => boolean;
}

/** The parser recurses at each bracket, so their depth is checked first. Quotes and comments are passed over. */
function checkBrackets(source: Source, limit: number): void {
  let depth = 0;
  for (const { 0: token, index } of source.text.matchAll(/[()[\]{}]|"(?:\\.|[^"\\\n])*"?|(?:%|\B#|--(?!>)|\/\/).*/g)) {
    if (")]}".includes(token)) depth--;
    else if ("([{".includes(token) && ++depth > limit) throw nestingError(limit, source.place(index));
  }
}

export function parsePathEntries(source: Source, syntax: PathSyntax = {}): PathEntry[] {
  const { sync = false, isFile = false, maxNesting = LIMITS.maxNesting.standard, notes, budget, hasName } = syntax;
  const trees = new TreeBuilder(source, { sync, maxNesting, notes, hasName });
  checkBrackets(source, maxNesting);
  const entries = [
    parseWith<PathEntry | PathEntry[]>(parse, source, { trees, budget, startRule: isFile ? "File" : "One" }),
  ];
  for (const { tree } of entries.flat()) checkNesting(tree, maxNesting);
  return entries.flat();
}

/** One formula as it is written: a path formula is not put under `A`. */
export function parsePath(source: Source, syntax: Omit<PathSyntax, "isFile"> = {}): PathFormula {
  return parsePathEntries(source, syntax)[0].tree;
}
