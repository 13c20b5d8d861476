import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../bes/base/errors.js";
import { warnOfUnknownOptions } from "../pipeline/option-names.js";
import type { Note } from "../pipeline/options.js";
import { Run } from "../pipeline/run.js";
import { contestantTitle } from "./contestants.js";
import { jobKey, planJobs, type Job, type PlanOptions } from "./plan.js";
import { findDisagreement, isSameSolver, latest, readRecords, RecordLog, type RunRecord } from "./records.js";
import { instanceTitle } from "./summary.js";

export interface ExperimentOptions extends PlanOptions {
  /** The JSON Lines file to which results are appended. Runs that it holds already are not repeated. */
  readonly results: string;
  /** Runs at a time; 1 by default, since neighbours disturb the timing. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
  readonly onRecord?: (record: RunRecord, done: number, total: number) => void;
  readonly onNote?: (note: Note) => void;
}

const OPTION_NAMES = Object.keys({
  ...{ sizes: 1, depths: 1, seeds: 1, formulas: 1, format: 1, minParity: 1, repeats: 1, shard: 1 },
  ...{ solvers: 1, engines: 1, external: 1, clingo: 1, preprocess: 1, timeout: 1, maxMemory: 1 },
  ...{ results: 1, jobs: 1, signal: 1, onRecord: 1, onNote: 1 },
} satisfies Record<keyof ExperimentOptions, number>);

/** Runs families or files × sizes × depths × solvers, and gives every record in the results file. */
export async function experiment(subjects: readonly string[], options: ExperimentOptions): Promise<RunRecord[]> {
  warnOfUnknownOptions(options, new Run({ onNote: options.onNote }), OPTION_NAMES);
  const jobs = await planJobs(subjects, options);
  const { launch } = await import("./launch.js");
  const log = openLog(options.results);
  insistOnAgreement(log.records);
  const known = latest(log.records);
  const waiting = jobs.filter((job) => !settles(known.get(jobKey(job)), job));
  let done = jobs.length - waiting.length;
  const madeWith = (await import("./machine.js")).environment();
  const stop = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  const queue = waiting.values();
  const work = async (): Promise<void> => {
    for (const job of queue) {
      const record = { ...job, ...(await launch(job, signal)), ...madeWith };
      log.append(record);
      options.onRecord?.(record, ++done, jobs.length);
      insistOnAgreement(log.records.filter(({ instance }) => instance.subject === job.instance.subject));
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(options.jobs ?? 1, waiting.length) }, work));
  } finally {
    stop.abort();
  }
  return [...latest(log.records).values()];
}

/** Adds to `results` the records of other files that it lacks, and gives them all. */
export function mergeExperiments(files: readonly string[], results: string): RunRecord[] {
  const incoming = files.flatMap(readRecords);
  const log = openLog(results);
  const present = new Set(log.records.map((record) => JSON.stringify(record)));
  for (const record of incoming) {
    const line = JSON.stringify(record);
    if (!present.has(line)) log.append(record);
    present.add(line);
  }
  insistOnAgreement(log.records);
  return [...latest(log.records).values()];
}

function openLog(path: string): RecordLog {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return new RecordLog(path);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw syscall === undefined ? error : new InputError(`cannot keep results in ${path} (${code})`);
  }
}

/** A run that a limit stopped is tried again under higher limits, and one that crashed or was wrong always. */
function settles(record: RunRecord | undefined, job: Job): boolean {
  const { timeout, maxMemory } = job;
  if (!record || record.status === "failed" || record.status === "wrong" || !isSameSolver(record, job)) return false;
  return (
    record.status === "ok" ||
    record.status === "refused" ||
    (record.timeout >= timeout && record.maxMemory >= maxMemory)
  );
}

function insistOnAgreement(records: readonly RunRecord[]): void {
  const pair = findDisagreement(records);
  if (!pair) return;
  const claims = pair.map((record) => `${contestantTitle(record)} says ${record.holds}`).join(", and ");
  throw new Error(`SOLVERS DISAGREE on ${instanceTitle(pair[0].instance)}: ${claims}`);
}
