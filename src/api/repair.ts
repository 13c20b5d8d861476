import { InputError } from "../../bes/base/errors.js";
import type { Stats } from "../../bes/solver.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { Model } from "../../translate/model/model.js";
import type { ModelOutputFormat } from "../draw/write-model.js";
import { host } from "../host/index.js";
import type { ModelSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";
import { loadSubject, onlyFormula, type FormulaSpecs } from "../pipeline/subject.js";
import type { Transition } from "../repair/repaired-model.js";

export interface RepairOptions extends Options {
  /** Actions whose steps cannot be removed. */
  readonly keep?: readonly string[];
  /** The format in which to give the repaired model. */
  readonly to?: ModelOutputFormat;
}

export interface RemovedStep {
  readonly from: string;
  /** "" in a model without actions. */
  readonly action: string;
  readonly to: string;
}

/** `holds` says whether there is a repair. */
export interface RepairResult extends Result {
  /** The number of transitions to remove; null if no repair exists. */
  readonly value?: number | null;
  readonly removed?: readonly RemovedStep[];
  /** False if a limit stopped the search, so that a smaller repair may exist. */
  readonly minimal?: boolean;
}

export interface RepairOutcome extends Outcome<RepairResult> {
  /** The repaired model as pieces of text, if `to` was given and there is a repair. */
  readonly repaired?: Iterable<string>;
}

/** Finds the fewest transitions whose removal makes the formula hold, and leaves no state without its last step. */
export async function repair(
  input: ModelSpec,
  formulas: FormulaSpecs,
  options: RepairOptions = {},
): Promise<RepairOutcome> {
  const run = new Run(options);
  let repaired: Iterable<string> | undefined;
  let name = "repair";
  const result = await run.attempt(name, async (stats): Promise<RepairResult> => {
    const subject = await loadSubject(input, formulas, run);
    Object.assign(stats, subject.stats);
    const formula = onlyFormula(subject.formulas, "repair");
    name = formula.name;
    const found = await findRepair(formula, subject.file.model, run, options, stats);
    if (found.write && options.to) repaired = run.metered(await found.write(options.to));
    return { name, ...found.result, stats };
  });
  return { results: [{ ...result, name }], notes: run.collected, repaired };
}

async function findRepair(
  formula: Formula,
  given: Model,
  run: Run,
  { keep = [], tau, clingo }: RepairOptions,
  stats: Stats,
): Promise<{
  result: Omit<RepairResult, "name" | "stats">;
  write?(format: ModelOutputFormat): Promise<Iterable<string>>;
}> {
  if (!Array.isArray(keep)) throw new InputError("keep must be a list of actions");
  const [
    { NongroundProgram },
    { RepairProgram },
    { RepairSearch },
    { keptLabels },
    { withoutTransitions },
    { decide },
  ] = await Promise.all([
    import("../nonground/program.js"),
    import("../repair/program.js"),
    import("../repair/search.js"),
    import("../repair/kept.js"),
    import("../repair/repaired-model.js"),
    import("../engines/explicit/decide.js"),
  ]);
  const purpose = { everyState: false, inspected: false, exported: false };
  const native = run.with({ solver: "auto" });
  const holdsIn = async (model: Model): Promise<boolean> =>
    (await run.timed(stats, "check", "checking", () => decide(formula, model, purpose, native, {}))).holds;
  const budget = run.renewBudget();
  // What a check says of a mere candidate is of no interest.
  const quiet = Object.assign(new Run({ ...native.options, strict: false, onNote: undefined }), { budget });
  const program = await run.timed(stats, "translate", "translating", () => NongroundProgram.of(formula, given, run));
  const { model } = program;
  const { labels, targets } = model.table;
  const kept = keptLabels(model.labels, keep, tau);
  stats.states = program.states.length;

  const context = { budget, stats, clingo: await host.openClingo(clingo) };
  const isRepair = async (removed: readonly Transition[]): Promise<boolean> =>
    (await decide(formula, withoutTransitions(model, removed), purpose, quiet, {})).holds;
  const search = new RepairSearch(
    new RepairProgram(program, (step) => kept.has(labels[step]), budget),
    isRepair,
    context,
  );
  const needsRepair = !(await holdsIn(model));
  const { stopped } = await run.attempt(formula.name, async (): Promise<Result> => {
    if (needsRepair) await run.timed(stats, "solve", "searching for a repair", () => search.run());
    return { name: formula.name, holds: true, stats };
  });
  const best = needsRepair ? search.best : [];
  if (!best) return { result: stopped ? { holds: null, stopped } : { holds: false, value: null } };

  run.renewBudget();
  const repaired = withoutTransitions(model, best);
  if (needsRepair && !(await holdsIn(repaired))) throw new Error("the repaired model fails its check");
  const removed = best.map(({ from, steps: [step] }) => ({
    from: model.stateName(from),
    action: model.labels[labels[step]].action,
    to: model.stateName(targets[step]),
  }));
  return {
    result: { holds: true, value: removed.length, minimal: !stopped, removed, stopped },
    write: async (format) =>
      (await import("../draw/write-model.js")).writeModel(repaired, format, run, program.propositions),
  };
}
