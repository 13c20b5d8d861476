import { Evaluator } from "../data/evaluate.js";
import { SortTable } from "../data/sorts.js";
import { descendants, errorAt, type Syntax } from "../data/syntax/tree.js";
import { ValueTable } from "../data/values.js";
import type { CompileContext, Translation, TranslationContext } from "../../formula/formula.js";
import type { ModalQuery } from "../../modal/query.js";
import type { Model, Signature } from "../../model/model.js";
import { store } from "../../model/stored.js";
import { ActionMatcher } from "./actions.js";
import type { MuFormula } from "./formula.js";
import { StateGuards } from "./guards.js";
import { Instances } from "./instances.js";
import { MuSystem } from "./system.js";
import { Vocabulary } from "./vocabulary.js";

const hidesLabels = (model: Signature): boolean => model.onDemand && !model.alphabet;

export const usesData = (syntax: Syntax): boolean =>
  [...descendants(syntax)].some(({ kind, variables }) => kind === "val" || variables.some(({ sort }) => sort));

/** Data ranges over the labels, so a model that finds its labels on the way is explored first. */
export function translateMu(formula: MuFormula, given: Model, context: TranslationContext): Translation {
  const model = usesData(formula.syntax) && hidesLabels(given) ? store(given, context.budget) : given;
  const testsSteps = !context.inspected && !model.onDemand && model.keepsSteps === true;
  const { equations, root, afterSolving } = compileMu(formula, model, context, testsSteps);
  return { model, equations, root, afterSolving, isTotal: !usesData(formula.syntax) };
}

/** With `testsSteps`, `<a>true` and `[a]false` become conditions. */
export function compileMu(
  { syntax, normal, specification }: MuFormula,
  model: Signature,
  { budget, notes, options, inspected }: CompileContext,
  testsSteps = false,
): ModalQuery {
  const variables = [...descendants(syntax)].flatMap((each) => each.variables).filter(({ sort }) => sort);
  if (usesData(syntax) && hidesLabels(model))
    throw errorAt(syntax, "a formula with data needs all of the model's labels; use --engine explicit");

  const vocabulary = new Vocabulary(syntax, model, specification, notes);
  const table = new ValueTable(budget);
  const sorts = new SortTable(specification, (sort) => vocabulary.infer(sort, matcher, table));
  const evaluator = new Evaluator(specification, sorts, table);
  const matcher: ActionMatcher = new ActionMatcher(evaluator, options.tau);
  const propositions = vocabulary.propositions();
  for (const variable of variables) evaluator.sortOf(variable);
  vocabulary.checkData(matcher);
  if (!hidesLabels(model)) vocabulary.checkActions(matcher);

  const instances = new Instances(evaluator, matcher, () => vocabulary.labels(), inspected);
  const guards = new StateGuards(propositions, instances, testsSteps);
  const equations = new MuSystem(syntax, normal, instances, guards, usesData(syntax));
  const afterSolving = hidesLabels(model) ? (): void => vocabulary.checkActions(matcher) : undefined;
  return { equations, root: equations.root, memories: [], afterSolving };
}
