import { createRequire } from "node:module";
import type { Thread } from "../host.js";

export function startCheckThread<Report>(task: unknown, receive: (report: Report | Error) => void): Thread {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const script = createRequire(import.meta.url).resolve("#built/src/host/node/check-worker.js");
  // The host's own flags, such as --input-type, need not suit a worker.
  const worker = new Worker(script, { workerData: task, execArgv: [] }).on("message", receive).on("error", receive);
  return { stop: () => void worker.terminate() };
}
