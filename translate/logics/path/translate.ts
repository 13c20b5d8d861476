import type { CompileContext, PathLogicFormula, Translation, TranslationContext } from "../../formula/formula.js";
import type { Node } from "../../modal/modal-system.js";
import { warnOfUnfairStart, type FairStart, type ModalQuery } from "../../modal/query.js";
import type { Model, Signature, State } from "../../model/model.js";
import { StateCompiler, type CompilerSettings } from "./compiler.js";
import { withDeadlocks } from "./deadlocks.js";
import { hasConditions } from "./fairness.js";
import { FairCycles } from "./linear/fair-cycles.js";
import { pathSemantics, type PathSemantics } from "./semantics.js";
import { isPast, subformulas } from "./structure.js";

/** CTL, LTL, CTL* and mCTL*. `semantics.deadlocks` is left out for a model that is known to have none. */
export async function compilePath(
  { path: { tree, linear }, logic }: PathLogicFormula,
  signature: Signature,
  semantics: Omit<PathSemantics, "deadlocks"> & Partial<PathSemantics>,
  context: CompileContext,
  explicit: Pick<CompilerSettings, "onTheFly" | "fairCycles"> = {},
): Promise<ModalQuery & { readonly isOnTheFly: boolean }> {
  const { deadlocks, fairness } = semantics;
  const mayNeedSatellites = logic === "mctlstar" || (logic === "ctlstar" && [...subformulas(tree)].some(isPast));
  const compiler = new StateCompiler(signature, context, {
    ...explicit,
    deadlocks,
    fairness,
    keepsSubformulas: logic === "mctlstar",
    linearRoot: linear ? tree : undefined,
    alwaysAutomata: context.options.automaton !== undefined && logic !== "ctl",
    extension: mayNeedSatellites
      ? (await import("../memory/quantifiers.js")).quantifiersWithHistory(tree, logic === "mctlstar")
      : undefined,
  });
  // Every quantifier may refer to the fair node, so it comes first.
  const fairNode = compiler.restrictsPaths ? compiler.fairNode(false) : undefined;
  const root = compiler.root(tree);
  const path = hasConditions(fairness) ? "fair path" : "infinite path";
  const restricts = semantics.onlyFairInitialStates;
  return {
    equations: compiler.equations,
    root,
    deadlocks: deadlocks === "loop" || deadlocks === "error" ? deadlocks : undefined,
    fairStart: fairNode === undefined ? undefined : { node: fairNode, path, restricts },
    isOnTheFly: compiler.isOnTheFly,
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
  const { deadlocks } = paths;
  const { justice } = semantics.fairness;
  const hasMemory =
    formula.logic === "mctlstar" || [formula.path, ...justice].some(({ tree }) => [...subformulas(tree)].some(isPast));
  const searches = context.searchesCycles && !model.onDemand && !hasMemory && deadlocks !== "finite";
  const fairCycles = searches ? new FairCycles(paths.model) : undefined;
  const query = await compilePath(formula, model, { ...semantics, deadlocks }, context, { onTheFly: true, fairCycles });
  const { equations, root, fairStart, memories } = query;
  await fairCycles?.search(equations, context);
  const { rootOf, ...bound } =
    memories.length > 0
      ? await (await import("../memory/stages.js")).withMemories(paths.model, query, context)
      : { model: paths.model, equations, rootOf: (node: Node) => node };
  const translation = { ...bound, root: rootOf(root) };
  const key = JSON.stringify([deadlocks, context.options.fair, context.options.tau]);
  const start = fairStart && { ...fairStart, node: rootOf(fairStart.node) };
  const initial = start && (await decidingStates(model, translation, start, key, context));
  return {
    ...translation,
    initial,
    isTotal: !query.isOnTheFly,
    precomputed: initial && `which initial states have a ${fairStart?.path}`,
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
