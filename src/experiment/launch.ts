import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Job } from "./plan.js";
import type { Measurement } from "./records.js";

export interface WorkerTask {
  readonly job: Job;
  /** For the files of another program. */
  readonly folder: string;
}

export interface WorkerMessage {
  readonly measured?: Partial<Measurement>;
  /** What the worker does next. */
  readonly phase?: "reading" | "solving";
}

/**
 * A process is killed if a phase lasts this many times the time limit, and these seconds more. "reading" also covers
 * generating and another program's run, and "solving" the check of a solution, each of which has the limit anew.
 */
const PHASE_LIMITS = { reading: [4, 15], solving: [2, 3] } as const;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs a job in a process group of its own, so that whatever it starts ends with it. */
export function launch(job: Job, signal: AbortSignal): Promise<Measurement> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const folder = job.command ? mkdtempSync(join(tmpdir(), "mubes-")) : "";
    const hasGroups = process.platform !== "win32";
    const child = fork(createRequire(import.meta.url).resolve("#built/src/experiment/worker.js"), {
      execArgv: [`--max-old-space-size=${Math.max(job.maxMemory, 256)}`],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      detached: hasGroups,
    });
    const end = (): void => {
      clearTimeout(timer);
      try {
        if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, "SIGKILL");
      } catch {
        // All have ended already.
      }
      if (folder) rmSync(folder, { recursive: true, force: true });
    };
    let measured: Partial<Measurement> = {};
    let timer: NodeJS.Timeout | undefined;
    const allow = (phase: keyof typeof PHASE_LIMITS): void => {
      const [times, more] = PHASE_LIMITS[phase];
      clearTimeout(timer);
      const overdue = (): void => ((measured = { status: "timeout", ...measured }), end());
      timer = setTimeout(overdue, Math.min(1000 * (times * job.timeout + more), LONGEST_TIMER_MS));
    };
    let complaints = "";
    child.stderr?.on("data", (text) => (complaints = (complaints + String(text)).slice(0, 2000)));
    child.on("message", (message: WorkerMessage) => {
      measured = { ...measured, ...message.measured };
      if (message.phase) allow(message.phase);
    });
    child.on("error", reject).on("exit", end);
    signal.addEventListener("abort", end);
    child.on("close", (code, cause) => {
      signal.removeEventListener("abort", end);
      if (signal.aborted) return reject(signal.reason);
      const crash: Measurement = /out of memory/i.test(complaints)
        ? { status: "limit", holds: null, message: "out of memory" }
        : { status: "failed", holds: null, message: `the process ended with ${cause ?? code}` };
      resolve(measured.status ? { holds: null, ...measured, status: measured.status } : { ...measured, ...crash });
    });
    allow("reading");
    child.send({ job, folder } satisfies WorkerTask);
  });
}
