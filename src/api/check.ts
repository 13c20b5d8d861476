import type { Stats } from "../../bes/solver.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import type { LogicName } from "../../translate/formula/formula.js";
import type { EvidenceCollector, EvidenceFiles, EvidenceOptions, Explained } from "../evidence/collector.js";
import { EngineChoice } from "../engines/auto.js";
import type { Question, Verdict } from "../engines/engine.js";
import { ENGINES } from "../engines/registry.js";
import { nameOf, type ModelSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";
import { chosenSolver } from "../pipeline/solving.js";
import { loadSubject, type FormulaSpecs } from "../pipeline/subject.js";

export interface CheckResult extends Result, Explained {
  readonly logic?: LogicName;
  /** The answer to a query for the least bound; null if no bound will do. */
  readonly value?: number | null;
}

export interface CheckOptions extends Options, EvidenceOptions {
  /** Called with each result as soon as it is known, and with the number of results to come in all. */
  readonly onResult?: (result: CheckResult, total: number) => void;
}

export interface CheckOutcome extends Outcome<CheckResult>, EvidenceFiles {}

/** Decides each formula on the model, which is read once. With no formula, checks those inside the model's file. */
export async function check(
  model: ModelSpec,
  formulas: FormulaSpecs = [],
  options: CheckOptions = {},
): Promise<CheckOutcome> {
  const wantsEvidence = Boolean(options.explain || options.evidence !== undefined || options.report);
  const run = new Run(options);
  chosenSolver(run);
  const engines = new EngineChoice(ENGINES, run);
  const readStats: Stats = {};
  const subject = await loadSubject(model, formulas, run, readStats).catch((error: unknown) => {
    if (error instanceof LimitError) return error;
    throw error;
  });
  if (subject instanceof LimitError) {
    const results = unreadNames(model, formulas).map((name) => ({
      name,
      holds: null,
      stopped: subject.message,
      stats: readStats,
    }));
    for (const result of results) options.onResult?.(result, results.length);
    return { results, notes: run.collected };
  }
  if (subject.formulas.length === 0)
    throw new InputError(`no formula to check on ${nameOf(model)}; give a formula file or -e TEXT`);
  const collector = wantsEvidence
    ? await (await import("../evidence/collector.js")).EvidenceCollector.open(nameOf(model), options)
    : undefined;

  const results: CheckResult[] = [];
  for (const formula of subject.formulas) {
    run.renewBudget();
    const result = await run.attempt(formula.name, (stats) =>
      checkFormula(
        { file: subject.file, formula, wantsEvidence },
        engines,
        collector,
        run,
        Object.assign(stats, readStats),
      ),
    );
    if (result.holds === null) collector?.addStopped(result);
    results.push(result);
    options.onResult?.(result, subject.formulas.length);
  }
  run.renewBudget();
  return { results, notes: run.collected, ...(await collector?.finish(run)) };
}

/** Before the formulas are read, a file of them counts as one, and so do those inside the model's file. */
function unreadNames(model: ModelSpec, formulas: FormulaSpecs): string[] {
  const names = [formulas].flat().map((spec) => (typeof spec === "string" ? spec : nameOf(spec.file)));
  return names.length > 0 ? names : [nameOf(model)];
}

async function checkFormula(
  question: Question,
  engines: EngineChoice<Question, Verdict>,
  collector: EvidenceCollector | undefined,
  run: Run,
  stats: Stats,
): Promise<CheckResult> {
  const { formula } = question;
  const verdict = await engines.answer(question, stats);
  const { holds, value, states, unchecked } = verdict;
  if (run.options.certify && unchecked !== undefined) run.note(`--certify does not check ${unchecked}`);
  const result: CheckResult = {
    name: formula.name,
    holds,
    logic: formula.logic,
    ...(value !== undefined && { value }),
    ...(states && { states }),
    stats,
  };
  if (!collector) return result;
  run.renewBudget();
  return collector.add(result, verdict, question, run);
}
