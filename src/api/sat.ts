import { InputError } from "../../bes/base/errors.js";
import type { Stats } from "../../bes/solver.js";
import type { LogicName } from "../../translate/formula/formula.js";
import type { StoredModel } from "../../translate/model/stored.js";
import type { ModelOutputFormat } from "../draw/write-model.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";
import { chosenSolver } from "../pipeline/solving.js";
import type { FormulaSpecs } from "../pipeline/subject.js";
import type { QuestionOptions, SatQuestion } from "../satisfiability/questions.js";

/** A model in the form of a `.json` model file. */
export interface SatModel {
  readonly initial: readonly string[];
  /** The propositions of each state. */
  readonly states: Readonly<Record<string, readonly string[]>>;
  readonly transitions: readonly { readonly from: string; readonly to: string; readonly action?: string }[];
}

export interface SatResult extends Result {
  /** Absent where the formulas of one question differ in it. */
  readonly logic?: LogicName;
  /** With `explain`: the model, or under `valid` and `equivalent` the countermodel, if there is one. */
  readonly model?: SatModel;
  /** Beside a countermodel to a question about several formulas: the names of those that fail in it. */
  readonly failing?: readonly string[];
  /** Where formulas have no model `together`: the names of some that have none either, of which none can be left out. */
  readonly conflict?: readonly string[];
}

export interface SatOptions extends QuestionOptions {
  /** Give each result its `model`. */
  readonly explain?: boolean;
  /** Write the model or countermodel in this format. There must be one result. */
  readonly evidence?: ModelOutputFormat;
  /** Called with each result as soon as it is known, and with the number of results to come in all. */
  readonly onResult?: (result: SatResult, total: number) => void;
}

export interface SatOutcome extends Outcome<SatResult> {
  /** Pieces of text to be joined. Absent if there is no model to write. */
  readonly evidence?: Iterable<string>;
}

/** Decides whether each formula has a model. Every model that is found is checked before its verdict is given. */
export async function sat(formulas: FormulaSpecs, options: SatOptions = {}): Promise<SatOutcome> {
  const run = new Run(options);
  chosenSolver(run);
  const { loadQuestions } = await import("../satisfiability/questions.js");
  const questions = await run.timed({}, "parse", "reading formulas", () => loadQuestions(formulas, run));
  const write = options.evidence === undefined ? undefined : await modelWriter(options.evidence, questions.length, run);
  const results: SatResult[] = [];
  let found: StoredModel | undefined;
  for (const question of questions) {
    run.renewBudget();
    const result = await run.attempt(question.name, (stats) =>
      answer(question, run, stats, (model) => (found = model)),
    );
    results.push(result);
    options.onResult?.(result, questions.length);
  }
  run.renewBudget();
  if (write && !found && results[0].holds !== null) {
    run.note(`there is no ${questions[0].seeksCountermodel ? "countermodel" : "model"} to save`);
  }
  return { results, notes: run.collected, ...(write && found && { evidence: run.metered(await write(found)) }) };
}

async function modelWriter(
  format: ModelOutputFormat,
  results: number,
  run: Run,
): Promise<(model: StoredModel) => Promise<Iterable<string>>> {
  const { checkEvidenceFormat, writeModel } = await import("../draw/write-model.js");
  checkEvidenceFormat(format);
  if (results === 1) return (model) => writeModel(model, format, run);
  throw new InputError(`--evidence saves one model, and there are ${results} formulas; add --only or --together`);
}

async function answer(
  { name, goal, seeksCountermodel }: SatQuestion,
  run: Run,
  stats: Stats,
  onModel: (model: StoredModel) => void,
): Promise<SatResult> {
  const { explain, together }: SatOptions = run.options;
  const { minimalConflict, search } = await import("../satisfiability/search.js");
  const { formulas } = goal;
  const { logic } = formulas[0];
  const won = await search(goal, run, stats);
  const holds = (won !== undefined) !== seeksCountermodel;
  const result = { name, holds, ...(formulas.every((each) => each.logic === logic) && { logic }), stats };
  if (won) {
    const { model, failing } = await (await import("../satisfiability/model.js")).checkedModel(goal, won, run, stats);
    onModel(model);
    const names = seeksCountermodel && formulas.length > 1 && { failing: failing.map((each) => each.name) };
    return { ...result, ...names, ...(explain && { model: asData(model) }) };
  }
  if (!together || holds) return result;
  run.renewBudget();
  // A limit that is met here leaves the verdict as it is.
  const narrowed = await run.attempt(name, async () => {
    const conflict = await run.timed(stats, "conflict", "narrowing the conflict", () => minimalConflict(goal, run));
    return { ...result, conflict: conflict.map((each) => each.name) };
  });
  return { ...narrowed, ...result };
}

function asData(model: StoredModel): SatModel {
  const { start, labels, targets } = model.table;
  const names = Array.from({ length: model.stateCount }, (_, state) => model.stateName(state));
  const transitions = names.flatMap((from, state) =>
    Array.from(targets.subarray(start[state], start[state + 1]), (target, index) => {
      const { action } = model.labels[labels[start[state] + index]];
      return { from, to: names[target], ...(action !== "" && { action }) };
    }),
  );
  const states = Object.fromEntries(names.map((name, state) => [name, model.facts(state)]));
  return { initial: model.initial.map((state) => names[state]), states, transitions };
}
