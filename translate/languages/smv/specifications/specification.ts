import type { Formula, LogicName } from "../../../formula/formula.js";
import { invariantFormula, pathFormula } from "../../../logics/path/formula.js";
import type { Atoms } from "../atoms.js";
import { errorAt, type Scope } from "../flatten/names.js";
import type { FormulaSyntax } from "../syntax/parse.js";
import { BRANCHING_OPERATORS } from "../syntax/tree.js";
import { INPUT } from "../terms/term.js";
import { LEVELS_PER_STEP, temporalOperators, TreeBuilder } from "./trees.js";

export interface SpecificationContext {
  readonly atoms: Atoms;
  readonly maxNesting: number;
  /** For a formula without a keyword. */
  readonly logic?: Exclude<LogicName, "mu">;
}

/** The formula of a specification written in NuSMV's syntax. */
export function specificationFormula(syntax: FormulaSyntax, outer: Scope, context: SpecificationContext): Formula {
  const { keyword, body } = syntax;
  const { atoms, maxNesting } = context;
  const scope = syntax.instance ? atoms.elaborator.references.scopeOf(syntax.instance, outer) : outer;
  const suffix = scope.instance && ` IN ${scope.instance}`;
  const text = syntax.text + suffix;
  const name = syntax.name ? syntax.name + suffix : keyword === "INVARSPEC" ? `invariant ${text}` : text;
  if (keyword === "INVARSPEC") return invariantFormula(atoms.make(body, scope, 0, ""), { name, text });

  const operators = temporalOperators(body);
  const branching = operators.find(({ symbol }) => BRANCHING_OPERATORS.has(symbol));
  const linear = operators.find(({ symbol }) => !BRANCHING_OPERATORS.has(symbol));
  // Of NuSMV's temporal logics, only LTL takes a bare expression that reads an input.
  const isAboutStep = operators.length === 0 && (atoms.elaborator.condition(body, scope).reads & INPUT) !== 0;
  const unnamed = context.logic ?? (isAboutStep ? "ltl" : undefined);
  const logic = keyword === undefined ? unnamed : keyword === "LTLSPEC" ? "ltl" : "ctl";
  const stray = keyword && (logic === "ltl" ? branching : linear);
  if (stray) {
    const other = logic === "ltl" ? "CTLSPEC" : "LTLSPEC";
    throw errorAt(`${stray.symbol} is not allowed in ${keyword}; expected it in ${other}`, stray.at, scope);
  }

  const allowsInputs = keyword === undefined || logic === "ltl";
  const tree = new TreeBuilder(atoms, scope, { allowsInputs, maxNesting }).build(body);
  // The parser has counted the levels that the user wrote, and unfolding a bound adds more.
  return pathFormula(tree, { name, text, logic, maxNesting: (LEVELS_PER_STEP + 1) * maxNesting });
}
