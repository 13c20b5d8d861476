import { fork } from "node:child_process";
import { createRequire } from "node:module";
import type { Job } from "./plan.js";
import type { Measurement } from "./records.js";

/** Generating, reading and solving each have the time limit. A process that outlasts all three is killed. */
const PHASES = 3;
const START_UP_MS = 10_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function launch(job: Job, signal?: AbortSignal): Promise<Measurement> {
  return new Promise((resolve, reject) => {
    const child = fork(createRequire(import.meta.url).resolve("#built/src/experiment/worker.js"), {
      execArgv: [`--max-old-space-size=${Math.max(job.maxMemory, 256)}`],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      timeout: Math.min(Math.ceil(PHASES * job.timeout * 1000) + START_UP_MS, LONGEST_TIMER_MS),
      killSignal: "SIGKILL",
      signal,
    });
    let measurement: Measurement | undefined;
    let complaints = "";
    child.stderr?.on("data", (text) => (complaints = (complaints + String(text)).slice(0, 2000)));
    child.on("message", (message) => (measurement = message as Measurement));
    child.on("error", reject);
    child.on("close", (code, cause) => {
      if (measurement) resolve(measurement);
      else if (child.killed) resolve({ status: "timeout", holds: null });
      else if (/out of memory/i.test(complaints)) resolve({ status: "limit", holds: null, message: "out of memory" });
      else resolve({ status: "failed", holds: null, message: `the process ended with ${cause ?? code}` });
    });
    child.send(job);
  });
}
