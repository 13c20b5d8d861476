import type { Notes } from "../../../bes/base/errors.js";
import type { FormulaParser } from "../../formula/formula.js";
import { pathFormula } from "./formula.js";
import { parsePathEntries } from "./parse.js";
import { printPath } from "./print.js";
import { isStateFormula } from "./structure.js";
import type { PathFormula } from "./tree.js";

/** `E p U q` is `A ((E p) U q)`, which is hardly ever meant. */
function warnOfShortQuantifier(tree: PathFormula, notes: Notes): void {
  let first = tree;
  while ("left" in first || first.kind === "not") first = "left" in first ? first.left : first.operand;
  if (first.kind !== "E" || isStateFormula(tree)) return;
  notes.warn(`E ends early: this reads as A (${printPath(tree)}); put all that E covers in brackets`, first.place);
}

export const parsePathFormulas: FormulaParser = (source, { logic, isFile, budget, notes, hasName }) => {
  const { maxNesting } = budget.limits;
  if (logic === "mctlstar" && /\bpresent\b/.test(source.text) && hasName?.("present"))
    notes.warn("the model has its own `present`, which hides that of mCTL*; rename it to use both");
  const syntax = { sync: logic === "sync", isFile, maxNesting, notes, budget, hasName };
  return parsePathEntries(source, syntax).map(({ name, text, tree }) => {
    warnOfShortQuantifier(tree, notes);
    // A formula that spans lines may hold comments, so it is printed afresh.
    const line = text.includes("\n") ? undefined : text;
    return pathFormula(tree, { name, text: line, logic: logic === "mu" ? undefined : logic, maxNesting });
  });
};
