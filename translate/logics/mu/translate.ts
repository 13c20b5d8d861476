import { Evaluator } from "../data/evaluate.js";
import { SortTable, type Specification } from "../data/specification.js";
import { descendants, type Syntax } from "../data/syntax/tree.js";
import { ValueTable } from "../data/values.js";
import type { Translation, TranslationContext } from "../../formula/formula.js";
import type { Model } from "../../model/model.js";
import { store } from "../../model/stored.js";
import { ActionMatcher } from "./actions.js";
import { Guards } from "./guards.js";
import { Instances } from "./instances.js";
import type { Normal } from "./normal-form.js";
import { MuSystem } from "./system.js";
import { Vocabulary } from "./vocabulary.js";

export interface MuFormula {
  readonly syntax: Syntax;
  readonly normal: Normal;
  readonly specification: Specification;
}

export function translateMu(
  { syntax, normal, specification }: MuFormula,
  given: Model,
  context: TranslationContext,
): Translation {
  const { budget, notes, options, inspected } = context;
  const variables = [...descendants(syntax)].flatMap((each) => each.variables).filter(({ sort }) => sort);
  const hidesLabels = (model: Model): boolean => model.onDemand && !model.alphabet;
  const usesData = variables.length > 0 || [...descendants(syntax)].some(({ kind }) => kind === "val");
  const model = usesData && hidesLabels(given) ? store(given, budget) : given;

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
  const guards = new Guards(propositions, instances, inspected || model.onDemand ? undefined : model);
  const equations = new MuSystem(syntax, normal, instances, guards);
  const afterSolving = hidesLabels(model) ? (): void => vocabulary.checkActions(matcher) : undefined;
  return { model, equations, root: equations.root, afterSolving };
}
