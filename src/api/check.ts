import { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { contestIds } from "../../translate/languages/petri/contest-start.js";
import type { EvidenceFiles } from "../evidence/collector.js";
import { extensionOf, openInput } from "../input/open.js";
import { openChecker, type Checker, type CheckerOptions, type CheckResult } from "../pipeline/checker.js";
import type { Jobs } from "../pipeline/jobs.js";
import { nameOf, type ModelSpec } from "../pipeline/load.js";
import { Run, type Outcome } from "../pipeline/run.js";
import type { FormulaSpecs } from "../pipeline/subject.js";

export type { CheckResult };

export interface CheckOptions extends CheckerOptions {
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
  let jobs: Jobs | undefined;
  const run = new Run({ ...options, onProgress: (activity) => (jobs?.poll(), options.onProgress?.(activity)) });
  const results: CheckResult[] = [];
  const give = (result: CheckResult, total: number): void => {
    results.push(result);
    options.onResult?.(result, total);
  };
  try {
    if ((options.jobs ?? 1) > 1) jobs = (await import("../pipeline/jobs.js")).planJobs(model, formulas, options, run);
    const checker = await openChecker(model, formulas, run).catch(async (error: unknown) => {
      if (!(error instanceof LimitError)) throw error;
      const names = await unreadNames(model, formulas);
      for (const name of names) give({ name, holds: null, stopped: error.message, stats: {} }, names.length);
    });
    if (!checker) return { results, notes: run.collected };
    for await (const result of jobs?.results(checker, run) ?? inOrder(checker)) give(result, checker.count);
    run.renewBudget();
    return { results, notes: run.collected, ...(await checker.collector?.finish(run)) };
  } finally {
    jobs?.close();
  }
}

async function* inOrder(checker: Checker): AsyncGenerator<CheckResult> {
  for (let index = 0; index < checker.count; index++) yield checker.check(index);
}

/** Before the formulas are read, a file of them counts as one, unless it is the contest's; so do those in the model's. */
async function unreadNames(model: ModelSpec, formulas: FormulaSpecs): Promise<string[]> {
  const names: string[] = [];
  for (const spec of [formulas].flat()) {
    const isXml = typeof spec !== "string" && extensionOf(spec.file) === "xml";
    const ids = isXml ? contestIds((await openInput(spec.file, new Budget()).source()).text) : [];
    names.push(...(ids.length > 0 ? ids : [typeof spec === "string" ? spec : nameOf(spec.file)]));
  }
  return names.length > 0 ? names : [nameOf(model)];
}
