import { createRequire } from "node:module";
import type { MessagePort, Worker, WorkerOptions } from "node:worker_threads";
import type { Budget } from "../../../bes/base/budget.js";
import type { SecondCore, Tasks } from "../../../bes/solver.js";
import type { Thread } from "../host.js";

function startWorker(name: string, options: WorkerOptions): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const script = createRequire(import.meta.url).resolve(`#built/src/host/node/${name}`);
  // The host's own flags, such as --input-type, need not suit a worker.
  return new Worker(script, { ...options, execArgv: [] });
}

export function startCheckThread<Report>(task: unknown, receive: (report: Report | Error) => void): Thread {
  const worker = startWorker("check-worker.js", { workerData: task }).on("message", receive).on("error", receive);
  return { stop: () => void worker.terminate() };
}

/** The phases of a task. */
export const [STARTING, RUNNING, ENDED] = [0, 1, 2];
const POLL_MS = 20;

export interface TaskOrder {
  readonly name: keyof Tasks;
  readonly input: unknown;
  /** In shared memory. */
  readonly phase: Int32Array;
  readonly port: MessagePort;
}

/** A solver never yields to the event loop, so results are taken from the port by hand. */
export function secondCore(): SecondCore {
  let stop = (): void => undefined;
  return {
    start(name, input) {
      stop();
      if (process.getBuiltinModule("node:os").availableParallelism() < 2) return undefined;
      const { MessageChannel, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
      const { port1: results, port2: port } = new MessageChannel();
      const phase = new Int32Array(new SharedArrayBuffer(4));
      let worker: Worker;
      try {
        const workerData: TaskOrder = { name, input, phase, port };
        worker = startWorker("task-worker.cjs", { workerData, transferList: [port] });
      } catch {
        return undefined;
      }
      // A thread that fails gives no result, and the solver does the work itself.
      worker.on("error", () => undefined).unref();
      stop = () => {
        Atomics.store(phase, 0, ENDED);
        results.close();
        void worker.terminate();
      };
      return (waitUnder?: Budget) => {
        while (waitUnder && Atomics.wait(phase, 0, RUNNING, POLL_MS) !== "not-equal") waitUnder.poll();
        return receiveMessageOnPort(results)?.message;
      };
    },
    stop: () => stop(),
  };
}
