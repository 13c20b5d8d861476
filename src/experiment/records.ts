import { appendFileSync, existsSync, readFileSync, truncateSync } from "node:fs";
import type { Stats } from "../../bes/solver.js";
import { InputError } from "../../bes/base/errors.js";
import { Source } from "../../bes/base/source.js";
import type { Environment } from "./machine.js";
import { instanceKey, jobKey, type Job } from "./plan.js";

const VERSION = 1;
const LINE_START = '{"version":';

export interface Measurement {
  /** "refused" is a solver's answer to a system that it does not take; "failed" is a crash; "wrong" is a solution of another solver that does not verify. */
  readonly status: "ok" | "timeout" | "limit" | "refused" | "failed" | "wrong";
  readonly holds: boolean | null;
  /** Making and solving the equations, without starting up or reading. */
  readonly milliseconds?: number;
  readonly cpuMilliseconds?: number;
  /** Of the file, or of the text that the family gave. */
  readonly inputDigest?: string;
  /** Of the instance's equations, within their strongly connected components. */
  readonly alternationDepth?: number;
  readonly megabytes?: number;
  readonly stats?: Stats;
  readonly message?: string;
}

/** One line of a results file. */
export interface RunRecord extends Job, Measurement, Partial<Environment> {}

function isRecord(value: Partial<RunRecord> | null): value is RunRecord {
  const texts = [value?.instance?.subject, value?.solver, value?.status];
  return (
    texts.every((text) => typeof text === "string") &&
    (value?.status !== "ok" || typeof value.milliseconds === "number")
  );
}

/** A last line that a kill cut short is left out; `wholeLength` is the bytes before it. */
function parseRecords(path: string): { records: RunRecord[]; wholeLength?: number; endsOpen: boolean } {
  if (!existsSync(path)) throw new InputError(`there is no file ${path}`);
  const text = readFileSync(path, "utf8");
  const records: RunRecord[] = [];
  for (const { 0: line, index } of text.matchAll(/^.*\S.*$/gm)) {
    let value: (Partial<RunRecord> & { version?: unknown }) | null = null;
    try {
      value = JSON.parse(line.trim()) as typeof value;
    } catch {
      const isTorn = index + line.length === text.length && LINE_START.startsWith(line.slice(0, LINE_START.length));
      if (isTorn) return { records, wholeLength: Buffer.byteLength(text.slice(0, index)), endsOpen: false };
    }
    const { version, ...record } = { ...(value as object | null) } as Partial<RunRecord> & { version?: unknown };
    if (version !== VERSION || !isRecord(record)) {
      const isNewer = typeof version === "number" && version > VERSION;
      throw new Source(path, text).error(
        isNewer ? "this result was written by a newer mubes" : "expected one result of an experiment, as JSON",
        index,
      );
    }
    records.push(record);
  }
  return { records, endsOpen: /[^\n]$/.test(text) };
}

export function readRecords(path: string): RunRecord[] {
  return parseRecords(path).records;
}

/** A results file that grows by whole lines, so that a kill loses only the runs in progress. */
export class RecordLog {
  readonly records: RunRecord[] = [];

  constructor(readonly path: string) {
    if (!existsSync(path)) return;
    const { records, wholeLength, endsOpen } = parseRecords(path);
    this.records = records;
    if (wholeLength !== undefined) truncateSync(path, wholeLength);
    if (endsOpen) appendFileSync(path, "\n");
  }

  append(record: RunRecord): void {
    appendFileSync(
      this.path,
      `${JSON.stringify({ version: VERSION, ...record }).replace(/[\u2028\u2029]/g, (c) => `\\u${c.charCodeAt(0).toString(16)}`)}\n`,
    );
    this.records.push(record);
  }
}

/** False if the user's module or command has changed between the two. */
export function isSameSolver(left: Job, right: Job): boolean {
  return left.moduleDigest === right.moduleDigest && String(left.command) === String(right.command);
}

/** One record for each job: the last, unless an earlier one of the same solver has a verdict and it has none. */
export function latest(records: readonly RunRecord[]): Map<string, RunRecord> {
  const byJob = new Map<string, RunRecord>();
  for (const record of records) {
    const key = jobKey(record);
    const earlier = byJob.get(key);
    if (record.status === "ok" || earlier?.status !== "ok" || !isSameSolver(earlier, record)) byJob.set(key, record);
  }
  return byJob;
}

/** Two records that give one instance opposite verdicts. */
export function findDisagreement(records: readonly RunRecord[]): [RunRecord, RunRecord] | undefined {
  const verdicts = new Map<string, RunRecord>();
  for (const record of records) {
    if (record.status !== "ok") continue;
    const earlier = verdicts.get(instanceKey(record.instance));
    if (earlier && earlier.holds !== record.holds) return [earlier, record];
    verdicts.set(instanceKey(record.instance), record);
  }
  return undefined;
}
