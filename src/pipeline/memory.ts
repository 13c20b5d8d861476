import { InputError, LimitError } from "../../bes/base/errors.js";

const MEGABYTE = 1 << 20;
const YOUNG_GENERATION = 48 * MEGABYTE;
const ADVICE = "try a smaller input";

function machineMegabytes(): number {
  const total = process.getBuiltinModule("node:os").totalmem();
  return Math.min(total, process.constrainedMemory() || total) / MEGABYTE;
}

/** Stops the run while that is still possible: the system kills a process that swells. */
export function checkMemory(maxMegabytes = Math.floor(0.9 * machineMegabytes())): void {
  if (process.memoryUsage.rss() > maxMegabytes * MEGABYTE) {
    throw new LimitError(`more than ${maxMegabytes} MB of memory in use; raise --max-memory, or ${ADVICE}`);
  }
}

/** Node aborts on a full heap. This throws unless there is room for `bytes` more, and a margin for the work between checks. */
export function checkHeap(bytes = 0): void {
  const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
  if (heap.used_heap_size + bytes > 0.8 * (heap.heap_size_limit - YOUNG_GENERATION)) {
    throw new LimitError(`out of heap memory; raise it with NODE_OPTIONS=--max-old-space-size=MB, or ${ADVICE}`);
  }
}

/** The engine's own ways of running out become our errors. Any other error is returned as it is. */
export function explainExhaustion(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if (error instanceof RangeError && /call stack/.test(error.message)) {
    return new InputError("the input is nested too deeply to be processed");
  }
  const exhausted =
    /allocation failed|Invalid (typed )?array( buffer)? length|maximum size|string length|string longer/i;
  return exhausted.test(error.message) && !(error instanceof InputError || error instanceof LimitError)
    ? new LimitError(`out of memory (${error.message}); ${ADVICE}`)
    : error;
}
