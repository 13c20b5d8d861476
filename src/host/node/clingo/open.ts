import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Clingo } from "../../../../lp/clingo/clingo.js";
import { WorkerPool, type StartWorker } from "../../../../lp/clingo/pool.js";
import { installedClingo } from "./installed.js";

const startWorker: StartWorker = (receive) => {
  const script = createRequire(import.meta.url).resolve("#built/src/host/node/clingo/worker.js");
  // The process's own flags, such as --input-type, need not suit a worker.
  const worker = new Worker(script, { execArgv: [] })
    .on("message", receive)
    .on("error", (error: Error) => receive({ error: error.message }))
    .on("exit", () => receive({ error: "its thread ended" }));
  return {
    post: (request) => worker.postMessage(request, [request.program.buffer]),
    setIdle: (isIdle) => (isIdle ? worker.unref() : worker.ref()),
    terminate: () => void worker.terminate(),
  };
};

const pool = new WorkerPool(startWorker, Math.max(4, availableParallelism()));

/** clingo-wasm, or the installed clingo at `path`. */
export function openClingo(path?: string): Clingo {
  return path === undefined ? pool : installedClingo(path);
}
