// The thread of a SecondCore.
import { workerData } from "node:worker_threads";
import { TASKS } from "../../../bes/solvers/tasks.js";
import { ENDED, RUNNING, STARTING, type TaskOrder } from "./threads.js";

const { name, input, phase, port } = workerData as TaskOrder;
try {
  Atomics.compareExchange(phase, 0, STARTING, RUNNING);
  const result = TASKS[name](input as never);
  port.postMessage(
    result,
    Object.values(result).map((array: Int32Array) => array.buffer as ArrayBuffer),
  );
} finally {
  Atomics.store(phase, 0, ENDED);
  Atomics.notify(phase, 0);
}
