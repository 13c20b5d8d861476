import { InputError, LimitError } from "../../bes/base/errors.js";
import { host } from "../host/index.js";

const MEGABYTE = 1 << 20;
const ADVICE = "try a smaller input";

/** Stops the run while that is still possible: the system kills a process that swells. */
export function checkMemory(maxMegabytes?: number): void {
  const memory = host.processMemory();
  if (!memory) return;
  const limit = maxMegabytes ?? Math.floor((0.9 * memory.limit) / MEGABYTE);
  if (memory.used > limit * MEGABYTE) {
    throw new LimitError(`more than ${limit} MB of memory in use; raise --max-memory, or ${ADVICE}`);
  }
}

/** Node aborts on a full heap. This throws unless there is room for `bytes` more, and a margin for the work between checks. */
export function checkHeap(bytes = 0): void {
  const heap = host.heapMemory();
  if (heap && heap.used + bytes > 0.8 * heap.limit) {
    throw new LimitError(`out of heap memory; raise it with NODE_OPTIONS=--max-old-space-size=MB, or ${ADVICE}`);
  }
}

/** JavaScript's own ways of running out become our errors. Any other error is returned as it is. */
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
