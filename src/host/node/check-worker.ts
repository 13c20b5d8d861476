// A further thread of `check --jobs`.
import { parentPort, workerData } from "node:worker_threads";
import { InputError, LimitError } from "../../../bes/base/errors.js";
import { openChecker } from "../../pipeline/checker.js";
import type { ThreadReport, ThreadTask } from "../../pipeline/jobs.js";
import { Run } from "../../pipeline/run.js";

const { model, formulas, options, next } = workerData as ThreadTask;
const run = new Run(options);
// If the reading fails, the main thread reports that, or checks every formula itself.
const checker = await openChecker(model, formulas, run).catch((error: unknown) => {
  if (error instanceof InputError || error instanceof LimitError) return undefined;
  throw error;
});
for (let index; checker && (index = Atomics.add(next, 0, 1)) < checker.count;) {
  const outcome = await checker.check(index).then(
    (result) => ({ result }),
    (error: unknown) => {
      if (error instanceof InputError) return { badInput: { message: error.message, place: error.place } };
      throw error;
    },
  );
  parentPort?.postMessage({ index, notes: run.collected.splice(0), ...outcome } satisfies ThreadReport);
}
