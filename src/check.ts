import type { Stats } from "../bes/solver.js";
import { InputError } from "../bes/support/errors.js";
import type { Formula, LogicName } from "../translate/formula.js";
import type { Model } from "../translate/model/model.js";
import type { ModelFile } from "./models/format.js";
import { decide } from "./pipeline/decide.js";
import { parseFormulas, readFormulaSources, type FormulaSpec } from "./pipeline/formulas.js";
import { loadModel, nameOf, type ModelSpec } from "./pipeline/load.js";
import type { Options } from "./pipeline/options.js";
import { Run, type Outcome, type Result } from "./pipeline/run.js";
import { chosenSolver } from "./pipeline/solving.js";

export interface CheckResult extends Result {
  readonly logic?: LogicName;
  /** The answer to a query for the least bound; null if no bound will do. */
  readonly value?: number | null;
}

export interface CheckOptions extends Options {
  /** Called with each result as soon as it is known, and with the number of results to come in all. */
  readonly onResult?: (result: CheckResult, total: number) => void;
}

/** Decides each formula on the model, which is read once. With no formula, checks those inside the model's file. */
export async function check(
  model: ModelSpec,
  formulas: FormulaSpec | readonly FormulaSpec[] = [],
  options: CheckOptions = {},
): Promise<Outcome<CheckResult>> {
  const run = new Run(options);
  chosenSolver(run);
  const sources = await readFormulaSources([formulas].flat(), run);
  const readStats: Stats = {};
  const file: ModelFile = await run.timed(readStats, "read", "reading the model", () => loadModel(model, run));
  const parsed = await parseFormulas(sources, file, run);
  if (parsed.length === 0)
    throw new InputError(`no formula to check on ${nameOf(model)}; give a formula file or -e TEXT`);

  const results: CheckResult[] = [];
  for (const formula of parsed) {
    run.renewBudget();
    const result = await run.attempt(formula.name, (stats) =>
      checkFormula(formula, file.model, run, Object.assign(stats, readStats)),
    );
    results.push(result);
    options.onResult?.(result, parsed.length);
  }
  return { results, notes: run.collected };
}

async function checkFormula(formula: Formula, model: Model, run: Run, stats: Stats): Promise<CheckResult> {
  const purpose = { everyState: run.options.states === true, inspected: false, exported: false };
  const { holds, satisfying, translation } = await decide(formula, model, purpose, run, stats);
  return {
    name: formula.name,
    holds,
    logic: formula.logic,
    ...(translation.value !== undefined && { value: translation.value }),
    ...(satisfying && { states: Array.from(satisfying, (state) => model.stateName(state)) }),
    stats,
  };
}
