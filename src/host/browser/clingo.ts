import { InputError } from "../../../bes/base/errors.js";
import type { Clingo } from "../../../lp/clingo/clingo.js";
import { WorkerPool, type StartWorker } from "../../../lp/clingo/pool.js";

const MOST_RUNS = 2;

const startWorker: StartWorker = (receive) => {
  const worker = new Worker(new URL("./clingo-worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    receive({ error: event.message ?? "its worker could not be loaded" });
  };
  return {
    post: (request) => worker.postMessage(request, [request.program.buffer]),
    terminate: () => worker.terminate(),
  };
};

const pool = new WorkerPool(startWorker, MOST_RUNS);

export function openClingo(path?: string): Clingo {
  if (path !== undefined) throw new InputError("a browser cannot run an installed clingo; leave out `clingo`");
  return pool;
}
