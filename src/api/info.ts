import { components } from "../../bes/analysis/components.js";
import { summarise, type Summary } from "../../bes/analysis/summary.js";
import type { Stats } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import type { Formula, FormulaDepth, LogicName } from "../../translate/formula/formula.js";
import type { ModelFile } from "../../translate/languages/format.js";
import { Steps, type Model } from "../../translate/model/model.js";
import { reachableStates, store } from "../../translate/model/stored.js";
import { EngineChoice } from "../engines/auto.js";
import type { EngineEntry } from "../engines/engine.js";
import { problemOf } from "../engines/explicit/decide.js";
import type { NetBehaviour } from "../engines/nets/behaviour.js";
import { ENGINES } from "../engines/registry.js";
import { symbolicRefusal } from "../engines/symbolic/entry.js";
import { isSystem, loadSystem, nameOf, type ModelSpec } from "../pipeline/load.js";
import type { Note } from "../pipeline/options.js";
import { Run } from "../pipeline/run.js";
import { loadFormulas, loadSubject, type FormulaSpecs } from "../pipeline/subject.js";
import type { GameOptions } from "../satisfiability/questions.js";

/** Counts are of the reachable part. */
export interface ModelInfo {
  readonly states: number;
  readonly unreachableStates: number;
  readonly initialStates: number;
  readonly transitions: number;
  readonly deadlocks: number;
  readonly actions: number;
  readonly propositions: number;
  /** Left out for a large generated model, whose steps are counted and not kept. */
  readonly components?: number;
  /** The digits of each count above 2^53, which a number can only come near. */
  readonly exact?: Readonly<Record<string, string>>;
}

/** Of a formula, of its equation system on the model, or of a system read from a file. */
export interface SystemInfo extends Partial<Summary>, Partial<FormulaDepth> {
  readonly name: string;
  readonly logic?: LogicName;
}

export interface InfoOptions extends GameOptions {
  /** For a Petri net: decide whether it is safe, quasi-live and live, in place of counting its states. */
  readonly behaviour?: boolean;
}

export interface Info {
  readonly behaviour?: NetBehaviour;
  readonly model?: ModelInfo;
  readonly results: readonly SystemInfo[];
  readonly notes: readonly Note[];
}

const MAX_STEPS_KEPT = 2_000_000;

/** The engines that can count, in the order of their turns. */
const COUNTERS: readonly EngineEntry<ModelFile, ModelInfo>[] = [
  {
    name: "explicit",
    refusal: () => undefined,
    share: () => 1,
    load: async (run) => ({ attempt: (file) => ({ resume: async () => measure(file.model, run.budget) }) }),
  },
  {
    name: "symbolic",
    refusal: symbolicRefusal,
    share: () => 1,
    load: async (run) => (await import("../engines/symbolic/count.js")).symbolicCounter(run),
  },
];

/** Sizes, components and depths of a model or an equation system, and of formulas with or without a model. */
export async function info(
  input: ModelSpec | undefined,
  formulas: FormulaSpecs = [],
  options: InfoOptions = {},
): Promise<Info> {
  const run = new Run(options);
  return run.timed({}, "measure", "measuring", () => (options.sat ? describeGames : describe)(input, formulas, run));
}

async function describeGames(input: ModelSpec | undefined, formulas: FormulaSpecs, run: Run): Promise<Info> {
  const { loadQuestions, problemOfQuestion } = await import("../satisfiability/questions.js");
  const results: SystemInfo[] = [];
  for (const question of await loadQuestions(formulas, run, input)) {
    run.renewBudget();
    results.push({ name: question.name, ...summarise((await problemOfQuestion(question, run)).system, run.budget) });
  }
  return { results, notes: run.collected };
}

async function describe(input: ModelSpec | undefined, formulas: FormulaSpecs, run: Run): Promise<Info> {
  const { options, collected: notes } = run;
  const ofFormula = (formula: Formula): SystemInfo => ({
    name: formula.name,
    logic: formula.logic,
    ...formula.depth?.(),
  });
  const hasFormulas = [formulas].flat().length > 0;
  if (input === undefined) {
    if (!hasFormulas) throw new InputError("expected a model, an equation system or a formula");
    return { results: (await loadFormulas(formulas, run)).map(ofFormula), notes };
  }
  const stats: Stats = {};
  if (isSystem(input, run)) {
    if (hasFormulas) throw new InputError("an equation system takes no formula");
    const { system } = await run.timed(stats, "read", "reading the system", () =>
      loadSystem(input, run, { mayLackStart: true }),
    );
    return { results: [{ name: nameOf(input), ...summarise(system, run.budget) }], notes };
  }
  const subject = await loadSubject(input, formulas, run);
  if ((options as InfoOptions).behaviour) {
    const engines = new EngineChoice(ENGINES, run);
    const { behaviourOf } = await import("../engines/nets/behaviour.js");
    const behaviour = await behaviourOf(subject.file, (question) => engines.answer(question, {}), run);
    return { behaviour, results: subject.formulas.map(ofFormula), notes };
  }
  const model = await run.timed(stats, "explore", "exploring the model", () => sizesOf(subject.file, run));
  const results: SystemInfo[] = [];
  for (const formula of subject.formulas) {
    run.renewBudget();
    // A file's own formulas are listed, but their systems are built only on request.
    const isAsked = hasFormulas || options.only !== undefined;
    const system = isAsked ? (await problemOf(formula, subject.file.model, run)).system : undefined;
    results.push({ ...ofFormula(formula), ...(system && summarise(system, run.budget)) });
  }
  return { model, results, notes };
}

async function sizesOf(file: ModelFile, run: Run): Promise<ModelInfo> {
  const stats: Stats = {};
  const sizes = await new EngineChoice(COUNTERS, run).answer(file, stats);
  // Only enumeration finds components. Whether they are given must not depend on which engine was faster.
  const isSmall = Math.max(sizes.states, sizes.transitions) <= MAX_STEPS_KEPT;
  const wantsComponents = stats.engine === "symbolic" && run.options.engine !== "symbolic" && isSmall;
  return wantsComponents && sizes.states <= run.budget.limits.maxStates ? measure(file.model, run.budget) : sizes;
}

function measure(model: Model, budget: Budget): ModelInfo {
  // Every state that a generated model has numbered is reachable, so one pass in numerical order finds them all.
  const reachable = model.onDemand ? undefined : reachableStates(model, budget);
  const window = new Steps();
  const isUsed: boolean[] = [];
  let transitions = 0;
  let deadlocks = 0;
  let states = 0;
  for (; states < (reachable?.length ?? model.stateCount); states++) {
    model.steps(reachable ? reachable[states] : states, window);
    const { labels, first, end } = window;
    for (let step = first; step < end; step++) isUsed[labels[step]] = true;
    transitions += end - first;
    if (first === end) deadlocks++;
    budget.spend(4 * (end - first + 1));
  }
  const actions = new Set(
    model.labels.filter(({ action }, id) => isUsed[id] && action !== "").map(({ action }) => action),
  );
  const counts = {
    states,
    unreachableStates: model.stateCount - states,
    initialStates: model.initial.length,
    transitions,
    deadlocks,
    actions: actions.size,
    propositions: model.propositionNames.length,
  };
  if (model.onDemand && transitions > MAX_STEPS_KEPT) return counts;
  const { count, componentOf } = components(store(model, budget).table, budget);
  const isReached = new Uint8Array(count);
  reachable?.forEach((state) => (isReached[componentOf[state]] = 1));
  return { ...counts, components: reachable ? isReached.reduce((sum, reached) => sum + reached, 0) : count };
}
