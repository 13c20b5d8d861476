import { addCount, type Stats } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import type { Answer, Clingo, Request } from "./clingo.js";

export interface ClingoContext {
  readonly clingo: Clingo;
  readonly budget: Budget;
  readonly stats: Stats;
}

export interface Search {
  /** In the order found. Under optimisation each is better than the one before. */
  readonly answers: readonly Answer[];
  /** True if no further answer set exists, or no better one. */
  readonly isExhausted: boolean;
}

/** A run that goes on while the main thread does other work. Whoever starts it must stop it. */
export interface BackgroundRun {
  /** Throws as soon as the budget, or a slice of it, says so. The run then goes on, and can be waited for again. */
  wait(): Promise<Search>;
  stop(): void;
}

/**
 * clasp's equivalence preprocessing loses stable models of some programs with cycles through negation, in clingo 5.4.1
 * and 5.8.1 alike. test/lp/systems.ts has such a system.
 */
export const NO_EQUIVALENCES = "--eq=0";

const POLL_MS = 50;
const OUT_OF_MEMORY = /bad_alloc|out of memory|enlarge memory|memory limit|\bOOM\b/i;

/** Pieces are joined to this length before they are encoded; the whole may be too long for one string. */
const CHUNK_LENGTH = 1 << 16;

export function encodeProgram(pieces: Iterable<string>, budget: Budget): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let pending = "";
  for (const piece of pieces) {
    budget.spend(piece.length);
    pending += piece;
    if (pending.length < CHUNK_LENGTH) continue;
    chunks.push(encoder.encode(pending));
    pending = "";
  }
  chunks.push(encoder.encode(pending));
  const program = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let length = 0;
  for (const chunk of chunks) {
    program.set(chunk, length);
    length += chunk.length;
  }
  return program;
}

/** Waits for the result, or until the budget throws. */
export function supervise<Result>(result: Promise<Result>, budget: Budget): Promise<Result> {
  let timer: ReturnType<typeof setInterval>;
  let poll: () => void;
  return new Promise<Result>((resolve, reject) => {
    poll = () => {
      try {
        budget.poll();
      } catch (error) {
        reject(error);
      }
    };
    timer = setInterval(poll, POLL_MS);
    budget.signal?.addEventListener("abort", poll);
    result.then(resolve, reject);
  }).finally(() => {
    clearInterval(timer);
    budget.signal?.removeEventListener("abort", poll);
  });
}

function explainFailure(error: string, { path }: Clingo): Error {
  if (OUT_OF_MEMORY.test(error)) {
    const advice = path === undefined ? "name an installed one with --clingo, or use" : "use";
    return new LimitError(`clingo ran out of memory; ${advice} --solver auto`);
  }
  if (path === undefined) return new Error(`clingo failed: ${error}`);
  return new InputError(`cannot use ${JSON.stringify(path)} as clingo (expected version 5.4 or later): ${error}`);
}

/** `onAnswer` gets each answer set as it comes, so the caller has the best so far if a limit stops the run. */
export function startClingo(
  request: Request,
  { clingo, budget, stats }: ClingoContext,
  onAnswer?: (answer: Answer) => void,
): BackgroundRun {
  budget.poll();
  addCount(stats, "clingoCalls", 1);
  const answers: Answer[] = [];
  const running = clingo.start({ ...request, flags: [NO_EQUIVALENCES, ...request.flags] }, (answer) => {
    answers.push(answer);
    onAnswer?.(answer);
  });
  return {
    async wait() {
      const ending = await supervise(running.ending, budget);
      if ("error" in ending) throw explainFailure(ending.error, clingo);
      return { answers, isExhausted: ending.isExhausted };
    },
    stop: () => running.stop(),
  };
}

/** Runs clingo to its end, or stops it with the budget. */
export async function runClingo(
  request: Request,
  context: ClingoContext,
  onAnswer?: (answer: Answer) => void,
): Promise<Search> {
  const run = startClingo(request, context, onAnswer);
  try {
    return await run.wait();
  } finally {
    run.stop();
  }
}

/** For a program that has an answer set by construction. */
export async function firstAnswer(request: Omit<Request, "models">, context: ClingoContext): Promise<Answer> {
  const [answer] = (await runClingo({ ...request, models: 1 }, context)).answers;
  if (!answer) throw new Error("clingo found no answer set of a program that must have one");
  return answer;
}
