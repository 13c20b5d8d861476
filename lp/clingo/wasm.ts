import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Reply, Request, Run } from "./protocol.js";

/** Further runs wait their turn: each worker holds a whole clingo. */
const MOST_RUNS = Math.max(4, availableParallelism());

/**
 * A worker is not kept after a program of more bytes than this, as WebAssembly memory never shrinks. So it can use
 * clasp mode, which reads aspif without the grounder and saves over a third of the time, but works only once.
 */
const LARGE_PROGRAM = 1 << 22;

/** Warm workers. They are unreferenced, so the process may exit. */
const idle = new Set<Worker>();
const waiting = new Set<() => void>();
let running = 0;

function takeWorker(): Worker {
  for (const worker of idle) {
    idle.delete(worker);
    worker.ref();
    return worker;
  }
  // The host's own flags, such as --input-type, need not suit a worker.
  const worker = new Worker(createRequire(import.meta.url).resolve("#built/lp/clingo/worker.js"), { execArgv: [] });
  const forget = (): void => void idle.delete(worker);
  return worker.on("error", forget).on("exit", forget);
}

function startWaiting(): void {
  for (const start of waiting) {
    if (running === MOST_RUNS) return;
    waiting.delete(start);
    start();
  }
}

/** Runs clingo-wasm in a worker. A worker that failed or was stopped is never used again. */
export function runInWorker(request: Request): Run {
  let stop = (): void => undefined;
  const reply = new Promise<Reply>((resolve) => {
    const start = (): void => {
      const worker = takeWorker();
      const isLarge = request.program.length > LARGE_PROGRAM;
      const finish = (result: Reply): void => {
        stop = () => undefined;
        worker.off("message", finish).off("error", onError).off("exit", onExit);
        if ("error" in result || isLarge) void worker.terminate();
        else idle.add(worker);
        worker.unref();
        running--;
        resolve(result);
        startWaiting();
      };
      const onError = (error: Error): void => finish({ error: error.message });
      const onExit = (): void => finish({ error: "its thread ended" });
      stop = onExit;
      running++;
      worker.on("message", finish).on("error", onError).on("exit", onExit);
      const mode = isLarge && request.format === "aspif" ? "--mode=clasp" : "--single-shot";
      worker.postMessage({ ...request, flags: [mode, ...request.flags] }, [request.program.buffer]);
    };
    stop = () => void waiting.delete(start);
    waiting.add(start);
    startWaiting();
  });
  return { reply, stop: () => stop() };
}
