import { InputError } from "../../bes/base/errors.js";
import type { Stats } from "../../bes/solver.js";
import type { Problem } from "../../bes/system.js";
import type { StableModel } from "../../lp/preferred/stable-models.js";
import { host } from "../host/index.js";
import { isSystem, loadSystem, nameOf, type ModelSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";
import { loadSubject, onlyFormula, type FormulaSpecs } from "../pipeline/subject.js";

export type { StableModel };

const STANDARD_MAX_MODELS = 100;
/** clingo counts models in 32 bits. */
const HIGHEST_MAX_MODELS = 2 ** 31 - 2;

export interface StableOptions extends Options {
  /** The most models to list; 100 by default. */
  readonly maxModels?: number;
  /** The formula to check, where the input is a model. Without it, the one inside the model's file. */
  readonly formula?: FormulaSpecs;
}

/** `holds` is the value of the initial variable in the preferred model. */
export interface StableResult extends Result {
  /** The preferred model, then the others, those that lose furthest out first. */
  readonly models?: readonly StableModel[];
  /** False if there are more than `maxModels`. */
  readonly complete?: boolean;
}

async function loadProblem(input: ModelSpec, specs: FormulaSpecs, run: Run, stats: Stats): Promise<Problem> {
  if (isSystem(input, run)) {
    if ([specs].flat().length > 0) throw new InputError("an equation system takes no formula");
    return run.timed(stats, "read", "reading the system", () => loadSystem(input, run));
  }
  const { file, formulas, stats: reading } = await loadSubject(input, specs, run);
  Object.assign(stats, reading);
  const { problemOf } = await import("../engines/explicit/decide.js");
  return problemOf(onlyFormula(formulas, "stable"), file.model, run, stats);
}

/** Lists the stable models of an equation system, or of a formula on a model, and says which is preferred. */
export async function stableModels(input: ModelSpec, options: StableOptions = {}): Promise<Outcome<StableResult>> {
  const { maxModels = STANDARD_MAX_MODELS } = options;
  if (!Number.isInteger(maxModels) || maxModels < 1) throw new InputError("maxModels must be a whole number above 0");
  const run = new Run(options);
  const name = nameOf(input);
  const result = await run.attempt(name, async (stats): Promise<StableResult> => {
    const problem = await loadProblem(input, options.formula ?? [], run, stats);
    const { listModels } = await import("../../lp/preferred/stable-models.js");
    const context = { options, budget: run.renewBudget(), stats, clingo: await host.openClingo(options.clingo) };
    const listing = await run.timed(stats, "solve", "listing stable models", () =>
      listModels(problem, Math.min(maxModels, HIGHEST_MAX_MODELS), context),
    );
    if (!listing.complete) run.note(`there are more than ${maxModels} stable models; raise --max-models to list more`);
    return { name, ...listing, stats };
  });
  return { results: [result], notes: run.collected };
}
