import type { Translation, TranslationContext } from "../../formula/formula.js";
import type { DeadlockMode, Model, State, Steps } from "../../model/model.js";
import { DescribedModel } from "../../model/stored.js";
import { StateCompiler, type CompilerSettings } from "./compiler.js";
import { withDeadlocks, type PathModel } from "./deadlocks.js";
import { fairnessOf, hasConditions, type Fairness } from "./fairness.js";
import type { PathLogic } from "./fragment.js";
import type { PathFormula } from "./tree.js";

export interface PathQuery {
  readonly tree: PathFormula;
  readonly logic: PathLogic;
  /** True if the tree's outermost `A` is that of an LTL formula. */
  readonly linear: boolean;
}

/** A stored model that asks to be solved locally: one fair cycle is enough, and is usually found early. */
class ExploredOnDemand extends DescribedModel {
  readonly onDemand = true;
  readonly stateCount: number;

  constructor(private readonly stored: Model) {
    super(stored);
    this.stateCount = stored.stateCount;
  }

  steps(state: State, window: Steps): void {
    this.stored.steps(state, window);
  }
}

/** By model and conditions. The formulas of one run all ask the same. */
const fairStarts = new WeakMap<Model, Map<string, readonly State[]>>();

async function fairInitialStates(
  model: Model,
  paths: PathModel,
  fairness: Fairness,
  context: TranslationContext,
): Promise<readonly State[]> {
  const known = fairStarts.get(model) ?? new Map<string, readonly State[]>();
  fairStarts.set(model, known);
  const key = JSON.stringify([paths.ends?.mode, context.options.fair, context.options.tau]);
  let states = known.get(key);
  if (states === undefined) {
    // The formula's own compiler reports unknown names.
    const quiet = { ...context, inspected: false, notes: { warn: () => {}, note: () => {} } };
    const compiler = new StateCompiler(paths, quiet, { fairness });
    const explored = paths.model.onDemand ? paths.model : new ExploredOnDemand(paths.model);
    const stage = { model: explored, equations: compiler.equations, root: compiler.fairNode(false) };
    const truth = await context.decide(stage, model.initial);
    known.set(key, (states = model.initial.filter((_, index) => truth[index])));
  }
  return states;
}

/** Warns of initial states without a path that counts, and gives those that decide the verdict if not all do. */
async function decidingStates(
  model: Model,
  paths: PathModel,
  fairness: Fairness,
  context: TranslationContext,
): Promise<readonly State[] | undefined> {
  if (!hasConditions(fairness) && paths.ends?.mode !== "ignore") return undefined;
  if (context.exported && !model.pathRules?.onlyFairInitialStates) return undefined;
  const fair = await fairInitialStates(model, paths, fairness, context);
  if (fair.length === model.initial.length) return undefined;
  const path = hasConditions(fairness) ? "fair path" : "infinite path";
  if (model.pathRules?.onlyFairInitialStates) {
    if (fair.length === 0) context.notes.warn(`no initial state has any ${path}, so every formula holds vacuously`);
    return fair;
  }
  const isFair = new Set(fair);
  const name = model.stateName(model.initial.filter((state) => !isFair.has(state))[0]);
  context.notes.warn(`the initial state ${name} has no ${path}: there, A formulas hold vacuously and E formulas fail`);
  return undefined;
}

/** CTL, LTL, CTL* and mCTL*. */
export async function translatePath(
  { tree, logic, linear }: PathQuery,
  model: Model,
  deadlocks: DeadlockMode,
  context: TranslationContext,
): Promise<Translation> {
  const paths = withDeadlocks(model, deadlocks, context);
  const fairness = fairnessOf(model.pathRules, context);
  const settings: CompilerSettings = {
    fairness,
    linearRoot: linear ? tree : undefined,
    alwaysAutomata: context.options.automaton !== undefined && logic !== "ctl",
  };
  const translation =
    logic === "mctlstar"
      ? await (await import("../memory/translate.js")).translateMemoryful(tree, paths, context, settings)
      : new StateCompiler(paths, context, settings).translation(tree);
  return { ...translation, initial: await decidingStates(model, paths, fairness, context) };
}
