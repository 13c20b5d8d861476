import { addCount, type SolveContext } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import { runInstalled } from "./installed.js";
import type { Reply, Request, Run } from "./protocol.js";
import { runInWorker } from "./wasm.js";

/**
 * clasp's equivalence preprocessing loses stable models of some programs with cycles through negation, in clingo 5.4.1
 * and 5.8.1 alike. test/lp/systems.ts has such a system.
 */
const NO_EQUIVALENCES = "--eq=0";

const POLL_MS = 50;
const OUT_OF_MEMORY = /bad_alloc|out of memory|enlarge memory|memory limit|\bOOM\b/i;

/** Waits for the run, and stops it as soon as the budget says so. */
function supervise(run: Run, budget: Budget): Promise<Reply> {
  let timer: NodeJS.Timeout;
  let poll: () => void;
  return new Promise<Reply>((resolve, reject) => {
    poll = () => {
      try {
        budget.poll();
      } catch (error) {
        reject(error);
        run.stop();
      }
    };
    timer = setInterval(poll, POLL_MS);
    budget.signal?.addEventListener("abort", poll);
    run.reply.then(resolve, reject);
  }).finally(() => {
    clearInterval(timer);
    budget.signal?.removeEventListener("abort", poll);
  });
}

/** The numbers that each answer set shows. */
export async function runClingo(request: Request, { options, budget, stats }: SolveContext): Promise<Int32Array[]> {
  budget.poll();
  addCount(stats, "clingoCalls", 1);
  const { clingo: path } = options;
  const safe = { ...request, flags: [NO_EQUIVALENCES, ...request.flags] };
  const reply = await supervise(path === undefined ? runInWorker(safe) : runInstalled(path, safe), budget);
  if ("answers" in reply) return reply.answers;
  if (OUT_OF_MEMORY.test(reply.error)) {
    const advice = path === undefined ? "name an installed one with --clingo, or use" : "use";
    throw new LimitError(`clingo ran out of memory; ${advice} --solver auto`);
  }
  if (path === undefined) throw new Error(`clingo failed: ${reply.error}`);
  throw new InputError(`cannot use ${JSON.stringify(path)} as clingo (expected version 5.4 or later): ${reply.error}`);
}

/** For a program that has an answer set by construction. */
export async function firstAnswer(request: Omit<Request, "models">, context: SolveContext): Promise<Int32Array> {
  const [answer] = await runClingo({ ...request, models: 1 }, context);
  if (!answer) throw new Error("clingo found no answer set of a program that must have one");
  return answer;
}
