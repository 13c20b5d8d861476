import { materialise } from "../../../bes/build.js";
import { addCount, TRUE, UNKNOWN, type Solved, type Stats } from "../../../bes/solver.js";
import type { Naming, Problem, Variable } from "../../../bes/system.js";
import type { Formula, Translation, TranslationContext } from "../../../translate/formula/formula.js";
import { Product } from "../../../translate/modal/product.js";
import type { StateTest } from "../../../translate/modal/tests.js";
import type { Model, State } from "../../../translate/model/model.js";
import { reachableStates } from "../../../translate/model/stored.js";
import type { Run } from "../../pipeline/run.js";
import { chosenSolver, solveSource } from "../../pipeline/solving.js";
import { byIteration, gainsByIteration } from "../sync/formula.js";
import { byWeights, needsWeights } from "../weighted/formula.js";

export type Purpose = Pick<TranslationContext, "everyState" | "inspected" | "exported" | "fairStarts">;

/** These take only systems in which one player chooses. */
const ONE_PLAYER_SOLVERS = ["scc", "nested-dfs"];
/** On a smaller model the product takes only milliseconds. */
const FEWEST_STEPS_TO_LABEL = 1 << 16;

/** A formula's equations on a model, with the variable that stands for the verdict. */
export interface Encoding {
  readonly translation: Translation;
  readonly product: Product;
  readonly root: Variable;
  /** One for each initial state that counts. */
  readonly initialRoots: readonly Variable[];
}

export interface Evaluation {
  readonly translation: Translation;
  readonly holds: boolean;
  /** The reachable states in which the formula holds, if every state was asked for. */
  readonly satisfying?: Int32Array;
}

export interface Decision extends Encoding, Evaluation {
  readonly formula: Formula;
  readonly model: Model;
  readonly solved: Solved;
}

const isLocal = ({ model, solveLocally }: Translation): boolean => solveLocally ?? model.onDemand;

const decidingStates = (formula: Formula, model: Model, translation: Translation): readonly State[] =>
  translation.initial ?? formula.initial ?? model.initial;

const askedStates = (formula: Formula, model: Model, { everyState }: Purpose, run: Run): Int32Array | undefined =>
  everyState ? reachableStates(model, run.budget, formula.initial).sort() : undefined;

function rootAt(state: State, translation: Translation, product: Product): Variable {
  return product.variable(translation.entry?.(state) ?? state, translation.root);
}

function rootsAt(states: ArrayLike<State>, translation: Translation, product: Product): Int32Array {
  const roots = new Int32Array(states.length);
  for (let index = 0; index < roots.length; index++) roots[index] = rootAt(states[index], translation, product);
  return roots;
}

function valuesOf(roots: Int32Array, { solution }: Solved): Uint8Array {
  const values = new Uint8Array(roots.length);
  for (let index = 0; index < roots.length; index++) values[index] = solution.values[roots[index]];
  if (values.includes(UNKNOWN)) throw new Error("the solver left a verdict open");
  return values;
}

/** A named solver gets the plain system, so that its figures can be compared. */
const takesShortcuts = (purpose: Purpose, run: Run): boolean => chosenSolver(run).name === "auto" && !purpose.inspected;

/** Tells where the root holds, if no proof is wanted and labelling soon finds that. */
async function labelled(
  translation: Translation,
  purpose: Purpose,
  run: Run,
  stats: Stats,
): Promise<StateTest | undefined> {
  const { model, equations, root, isTotal, entry } = translation;
  const steps = model.table?.targets.length ?? 0;
  if (steps < FEWEST_STEPS_TO_LABEL || !isTotal || entry || isLocal(translation)) return undefined;
  if (!takesShortcuts(purpose, run) || run.options.certify || run.options.preprocess === false) return undefined;
  const { labelStates } = await import("../../../translate/modal/labelling.js");
  const truths = await run.timed(stats, "solve", "labelling", () =>
    labelStates(model, equations, root, { budget: run.budget, stats }),
  );
  if (!truths) return undefined;
  stats.solver = "auto";
  translation.afterSolving?.();
  return (state) => truths[state] === TRUE;
}

async function translate(
  formula: Formula,
  model: Model,
  purpose: Purpose,
  run: Run,
  stats: Stats,
): Promise<Translation> {
  // Stages keep their own times, which would otherwise count twice.
  const stageStats: Stats = {};
  const context: TranslationContext = {
    ...purpose,
    options: run.options,
    budget: run.budget,
    notes: run,
    stats,
    onePlayer: ONE_PLAYER_SOLVERS.includes(chosenSolver(run).name),
    initial: formula.initial,
    searchesCycles: takesShortcuts(purpose, run) && !run.options.certify,
    async decide(stage, states) {
      addCount(stats, "stages", 1);
      const holdsIn = await labelled(stage, purpose, run, stageStats);
      if (holdsIn) return new Uint8Array(states.length).map((_, index) => Number(holdsIn(states[index])));
      const product = new Product(stage.model, stage.equations);
      const roots = rootsAt(states, stage, product);
      const solved = await solveSource(product, roots, isLocal(stage), run, stageStats);
      stage.afterSolving?.();
      return valuesOf(roots, solved);
    },
  };
  const translation = await run.timed(stats, "translate", "translating", () => formula.translate(model, context));
  for (const [name, figure] of Object.entries(stageStats)) {
    if (typeof figure === "number" && !name.endsWith("Ms")) addCount(stats, name, figure);
  }
  return translation;
}

function encode(formula: Formula, model: Model, translation: Translation, mayFill: boolean): Encoding {
  const product = new Product(translation.model, translation.equations, translation.isTotal && mayFill);
  const initialRoots = decidingStates(formula, model, translation).map((state) => rootAt(state, translation, product));
  return { translation, product, initialRoots, root: product.join(initialRoots) };
}

/** The whole equation system, unsolved. */
export async function problemOf(formula: Formula, model: Model, run: Run, stats: Stats = {}): Promise<Problem> {
  const purpose = { everyState: false, inspected: true, exported: true };
  const staged = needsWeights(formula, run.options, true)
    ? byWeights(formula, run.options)
    : gainsByIteration(formula, run.options)
      ? byIteration(formula)
      : formula;
  const translation = await translate(staged, model, purpose, run, stats);
  const { product, root } = encode(staged, model, translation, false);
  const system = await run.timed(stats, "translate", "making equations", () => materialise(product, run.budget));
  translation.afterSolving?.();
  if (!translation.precomputed) return { system, root, naming: product };
  const caveat = `these equations are only the last stage: ${translation.precomputed} was decided beforehand`;
  run.warn(caveat);
  const naming: Naming = {
    name: (variable) => product.name(variable),
    meaning: (variable) => (variable === root ? `(${caveat}) ` : "") + product.meaning(variable),
  };
  return { system, root, naming };
}

async function solveProduct(
  formula: Formula,
  model: Model,
  translation: Translation,
  purpose: Purpose,
  run: Run,
  stats: Stats,
): Promise<Decision> {
  const states = askedStates(formula, model, purpose, run);
  const encoding = encode(formula, model, translation, takesShortcuts(purpose, run));
  const { product, root } = encoding;
  const stateRoots = rootsAt(states ?? [], translation, product);
  const roots = new Int32Array(stateRoots.length + 1).fill(root);
  roots.set(stateRoots, 1);
  const solved = await solveSource(product, roots, isLocal(translation) && !states, run, stats);
  translation.afterSolving?.();
  stats.states = translation.model.stateCount;
  const values = valuesOf(roots, solved);
  const satisfying = states?.filter((_, index) => values[index + 1] === TRUE);
  return { ...encoding, formula, model, solved, holds: values[0] === TRUE, satisfying };
}

/** The verdict, with the solved equations that prove it. */
export async function decide(
  formula: Formula,
  model: Model,
  purpose: Purpose,
  run: Run,
  stats: Stats,
): Promise<Decision> {
  return solveProduct(formula, model, await translate(formula, model, purpose, run, stats), purpose, run, stats);
}

/** The verdict alone, for which labelling may do. */
export async function evaluate(
  formula: Formula,
  model: Model,
  purpose: Purpose,
  run: Run,
  stats: Stats,
): Promise<Evaluation> {
  const translation = await translate(formula, model, purpose, run, stats);
  const holdsIn = await labelled(translation, purpose, run, stats);
  if (!holdsIn) return solveProduct(formula, model, translation, purpose, run, stats);
  stats.states = model.stateCount;
  const holds = decidingStates(formula, model, translation).every(holdsIn);
  return { translation, holds, satisfying: askedStates(formula, model, purpose, run)?.filter(holdsIn) };
}
