import { InputError } from "../../bes/base/errors.js";
import type { Stats } from "../../bes/solver.js";
import type { LogicName } from "../../translate/formula/formula.js";
import { EngineChoice } from "../engines/auto.js";
import type { Question, Verdict } from "../engines/engine.js";
import { ENGINES } from "../engines/registry.js";
import type { EvidenceCollector, EvidenceOptions, Explained } from "../evidence/collector.js";
import { nameOf, type ModelSpec } from "./load.js";
import type { Options } from "./options.js";
import type { Result, Run } from "./run.js";
import { chosenSolver } from "./solving.js";
import { loadSubject, type FormulaSpecs, type Subject } from "./subject.js";

export interface CheckResult extends Result, Explained {
  readonly logic?: LogicName;
  /** The answer to a query for a number, such as the least bound; null if no bound will do. */
  readonly value?: number | null;
}

export interface CheckerOptions extends Options, EvidenceOptions {
  /** Take only every `count`-th formula, from the `index`-th on, counting from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

/** Checks the formulas of one model, in any order, each under a budget of its own. */
export class Checker {
  constructor(
    private readonly subject: Subject,
    private readonly engines: EngineChoice<Question, Verdict>,
    /** Given if evidence is wanted. */
    readonly collector: EvidenceCollector | undefined,
    private readonly run: Run,
  ) {}

  get count(): number {
    return this.subject.formulas.length;
  }

  async check(index: number): Promise<CheckResult> {
    const { subject, collector, run } = this;
    const formula = subject.formulas[index];
    const question = { file: subject.file, formula, wantsEvidence: collector !== undefined };
    run.renewBudget();
    const result = await run.attempt(formula.name, (stats) =>
      this.answer(question, Object.assign(stats, subject.stats)),
    );
    if (result.holds === null) await collector?.addStopped(result);
    return result;
  }

  private async answer(question: Question, stats: Stats): Promise<CheckResult> {
    const { collector, run } = this;
    const verdict = await this.engines.answer(question, stats);
    const { holds, value, states, unchecked } = verdict;
    if (run.options.certify && unchecked !== undefined) run.note(`--certify does not check ${unchecked}`);
    const result: CheckResult = {
      name: question.formula.name,
      holds,
      logic: question.formula.logic,
      ...(value !== undefined && { value }),
      ...(states && { states }),
      stats,
    };
    if (!collector) return result;
    run.renewBudget();
    return collector.add(result, verdict, question, run);
  }
}

/** Reads the model and the formulas. Mistakes in the options are reported first. */
export async function openChecker(model: ModelSpec, formulas: FormulaSpecs, run: Run): Promise<Checker> {
  chosenSolver(run);
  const engines = new EngineChoice(ENGINES, run);
  const subject = await loadSubject(model, formulas, run);
  if (subject.formulas.length === 0)
    throw new InputError(`no formula to check on ${nameOf(model)}; give a formula file or -e TEXT`);
  const options: CheckerOptions = run.options;
  const { index, count } = options.shard ?? { index: 1, count: 1 };
  const inShard = subject.formulas.filter((_, position) => position % count === index - 1);
  const collector =
    options.explain || options.evidence !== undefined || options.report
      ? await (await import("../evidence/collector.js")).EvidenceCollector.open(nameOf(model), options)
      : undefined;
  return new Checker({ ...subject, formulas: inShard }, engines, collector, run);
}
