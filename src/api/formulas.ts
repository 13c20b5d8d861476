import type { LogicName } from "../../translate/formula/formula.js";
import type { FormulaTree } from "../../translate/logics/formula-tree.js";
import type { Options } from "../pipeline/options.js";
import { Run } from "../pipeline/run.js";
import { loadFormulas } from "../pipeline/subject.js";

export type { FormulaTree };

/** The tree of a formula as `check` reads it, so a path formula is put under `A`. */
export async function parseFormula(
  text: string,
  options: Options = {},
): Promise<{ logic: LogicName; tree: FormulaTree }> {
  const [formula] = await loadFormulas(text, new Run(options));
  const { treeOf } = await import("../../translate/logics/formula-tree.js");
  return { logic: formula.logic, tree: treeOf(formula) };
}

/** Text that reads back as the same formula. A tree that is no formula of any logic is an InputError. */
export async function printFormula(tree: FormulaTree, options: Options = {}): Promise<string> {
  const { bracketedText, logicNeededBy, tidyText } = await import("../../translate/logics/formula-tree.js");
  const run = new Run({ ...options, logic: options.logic ?? logicNeededBy(tree) });
  return tidyText((await loadFormulas(bracketedText(tree), run))[0]);
}
