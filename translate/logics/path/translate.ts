import type { CompileContext, Translation, TranslationContext } from "../../formula/formula.js";
import { warnOfUnfairStart, type FairStart, type ModalQuery } from "../../modal/query.js";
import type { Model, Signature, State } from "../../model/model.js";
import { StateCompiler } from "./compiler.js";
import { withDeadlocks } from "./deadlocks.js";
import { hasConditions } from "./fairness.js";
import type { PathLogicFormula } from "./formula.js";
import { pathSemantics, type PathSemantics } from "./semantics.js";
import { isPast, subformulas } from "./structure.js";

/** CTL, LTL, CTL* and mCTL*. `semantics.deadlocks` is left out for a model that is known to have none. */
export async function compilePath(
  { path: { tree, linear }, logic }: PathLogicFormula,
  signature: Signature,
  semantics: Omit<PathSemantics, "deadlocks"> & Partial<PathSemantics>,
  context: CompileContext,
): Promise<ModalQuery> {
  const { deadlocks, fairness } = semantics;
  const mayNeedSatellites = logic === "mctlstar" || (logic === "ctlstar" && [...subformulas(tree)].some(isPast));
  const compiler = new StateCompiler(signature, context, {
    deadlocks,
    fairness,
    linearRoot: linear ? tree : undefined,
    alwaysAutomata: context.options.automaton !== undefined && logic !== "ctl",
    extension: mayNeedSatellites
      ? (await import("../memory/quantifiers.js")).quantifiersWithHistory(tree, logic === "mctlstar")
      : undefined,
  });
  const root = compiler.root(tree);
  const path = hasConditions(fairness) ? "fair path" : "infinite path";
  const restricts = semantics.onlyFairInitialStates;
  return {
    equations: compiler.equations,
    root,
    deadlocks: deadlocks === "loop" || deadlocks === "error" ? deadlocks : undefined,
    fairStart: compiler.restrictsPaths ? { node: compiler.fairNode(false), path, restricts } : undefined,
    memories: compiler.memories.list,
    afterSolving: () => compiler.atoms.afterSolving(),
  };
}

/** The equations of `compilePath`, on the model as they see it: with its deadlocks dealt with, and times their memory. */
export async function translatePath(
  formula: PathLogicFormula,
  model: Model,
  context: TranslationContext,
): Promise<Translation> {
  const semantics = pathSemantics(formula, model, context);
  const paths = withDeadlocks(model, semantics.deadlocks, context);
  const query = await compilePath(formula, model, { ...semantics, deadlocks: paths.deadlocks }, context);
  const { equations, root, fairStart, memories } = query;
  const remembering =
    memories.length > 0 && (await (await import("../memory/stages.js")).withMemories(paths.model, query, context));
  const translation = { model: paths.model, ...remembering, equations, root };
  const key = JSON.stringify([paths.deadlocks, context.options.fair, context.options.tau]);
  return {
    ...translation,
    initial: fairStart && (await decidingStates(model, translation, fairStart, key, context)),
    afterSolving() {
      paths.afterSolving();
      query.afterSolving?.();
    },
  };
}

/** Warns of initial states without a path that counts, and gives those that decide the verdict if not all do. */
async function decidingStates(
  model: Model,
  translation: Translation,
  start: FairStart,
  key: string,
  context: TranslationContext,
): Promise<readonly State[] | undefined> {
  if (context.exported && !start.restricts) return undefined;
  let fair = context.fairStarts?.get(key);
  if (fair === undefined) {
    // One fair cycle is enough, and a local search usually finds it early.
    const truth = await context.decide({ ...translation, root: start.node, solveLocally: true }, model.initial);
    fair = model.initial.filter((_, index) => truth[index]);
    context.fairStarts?.set(key, fair);
  }
  if (fair.length === model.initial.length) return undefined;
  const isFair = new Set(fair);
  const unfair = model.initial.filter((state) => !isFair.has(state))[0];
  warnOfUnfairStart(start, model.stateName(unfair), fair.length === 0, context.notes);
  return start.restricts ? fair : undefined;
}
