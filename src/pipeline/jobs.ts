import { InputError, type Place } from "../../bes/base/errors.js";
import type { Thread } from "../host/host.js";
import { host } from "../host/index.js";
import type { Checker, CheckerOptions, CheckResult } from "./checker.js";
import type { ModelSpec } from "./load.js";
import type { Note, Options } from "./options.js";
import type { Run } from "./run.js";
import type { FormulaSpecs } from "./subject.js";

/** A thread takes about this long to start, so a shorter run is better off without one. */
const THREADS_AFTER_MS = 150;
/** Reading this many bytes takes that long, so threads begin to read them at once. */
const LARGE_MODEL = 1 << 25;

/** What a further thread gets. It reads the model itself, since models are not in shared memory. */
export interface ThreadTask {
  readonly model: ModelSpec;
  readonly formulas: FormulaSpecs;
  readonly options: Options;
  /** In shared memory: the index of the first formula that no thread has taken. */
  readonly next: Int32Array;
}

/** How one formula's check ended in a further thread. */
export interface ThreadReport {
  readonly index: number;
  readonly notes: readonly Note[];
  readonly result?: CheckResult;
  readonly badInput?: { readonly message: string; readonly place?: Place };
}

/** Spreads formulas over threads: each takes the next open one, and the results are given in the formulas' order. */
export class Jobs {
  private readonly task: ThreadTask;
  private readonly began = performance.now();
  private threads: Thread[] | undefined;
  private readonly reports = new Map<number, ThreadReport>();
  private failure: Error | undefined;
  private wake = (): void => undefined;

  constructor(
    task: Omit<ThreadTask, "next">,
    private readonly jobs: number,
  ) {
    this.task = { ...task, next: new Int32Array(new SharedArrayBuffer(4)) };
  }

  /** Starts the threads once the run has proved long. It needs no event loop, so a busy solver may call it. */
  poll(): void {
    if (performance.now() - this.began >= THREADS_AFTER_MS) this.start();
  }

  start(): void {
    if (this.threads) return;
    const receive = (report: ThreadReport | Error): void => {
      if (report instanceof Error) this.failure = report;
      else this.reports.set(report.index, report);
      this.wake();
    };
    this.threads = Array.from(
      { length: this.jobs - 1 },
      () => host.startCheckThread?.(this.task, receive) ?? [],
    ).flat();
  }

  async *results(checker: Checker, run: Run): AsyncGenerator<CheckResult> {
    const { reports } = this;
    const failures = new Map<number, unknown>();
    for (let due = 0; due < checker.count;) {
      if (this.failure) throw this.failure;
      if (failures.has(due)) throw failures.get(due);
      run.options.signal?.throwIfAborted();
      const report = reports.get(due);
      if (report) {
        reports.delete(due++);
        yield accepted(report, run);
        continue;
      }
      const index = failures.size > 0 ? Infinity : Atomics.add(this.task.next, 0, 1);
      if (index >= checker.count) await this.pause(100);
      else {
        // With no formula left for them, threads would only take memory.
        if (index === checker.count - 1) this.threads ??= [];
        if (checker.count === 1) this.close();
        await checker.check(index).then(
          (result) => reports.set(index, { index, result, notes: [] }),
          (error: unknown) => failures.set(index, error),
        );
        this.poll();
        if (this.threads) await this.pause(0);
      }
    }
  }

  close(): void {
    for (const thread of this.threads ?? []) thread.stop();
    this.threads = [];
  }

  /** Lets the threads' messages in. */
  private async pause(milliseconds: number): Promise<void> {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.wake = () => (clearTimeout(timer), resolve());
    });
  }
}

/** Undefined, with a note, if the work cannot be spread. */
export function planJobs(
  model: ModelSpec,
  formulas: FormulaSpecs,
  options: CheckerOptions & { readonly jobs?: number },
  run: Run,
): Jobs | undefined {
  const specs = [formulas].flat();
  if (specs.length === 1 && typeof specs[0] === "string") return undefined;
  const files = [model, options.data, ...specs.map((spec) => (typeof spec === "string" ? undefined : spec.file))];
  const sizeOf = (file: unknown): number | undefined =>
    typeof file === "string" ? host.openFile(file, file, run.budget).size : 0;
  const plain = Object.entries(options).filter(([name, value]) => name !== "signal" && typeof value !== "function");
  const task = { model, formulas, options: Object.fromEntries(plain) };
  const obstacle =
    (!host.startCheckThread && "this platform has no threads") ||
    ((options.evidence !== undefined || options.report) && "saved evidence and reports are made in one thread") ||
    (files.some((file) => sizeOf(file) === undefined) && "a pipe can be read only once") ||
    (!isCloneable(task) && "functions cannot be passed to another thread");
  if (obstacle) return void run.note(`--jobs is left unused: ${obstacle}`);
  const jobs = new Jobs(task, options.jobs ?? 1);
  if ((sizeOf(model) ?? 0) >= LARGE_MODEL) jobs.start();
  return jobs;
}

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

function accepted({ notes, result, badInput }: ThreadReport, run: Run): CheckResult {
  for (const { kind, message, place } of notes) run[kind === "warning" ? "warn" : "note"](message, place);
  if (result) return result;
  throw new InputError(badInput?.message ?? "", badInput?.place);
}
