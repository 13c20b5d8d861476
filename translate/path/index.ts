import type { FormulaParser } from "../formula.js";
import { pathFormula } from "./formula.js";
import { parsePathEntries } from "./parse.js";

export const parsePathFormulas: FormulaParser = (source, { logic, isFile, budget, notes }) => {
  const { maxNesting } = budget.limits;
  return parsePathEntries(source, { sync: logic === "sync", isFile, maxNesting, notes }).map(({ name, text, tree }) => {
    // A formula that spans lines may hold comments, so it is printed afresh.
    const line = text.includes("\n") ? undefined : text;
    return pathFormula(tree, { name, text: line, logic: logic === "mu" ? undefined : logic, maxNesting });
  });
};
