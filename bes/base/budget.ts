import { LimitError } from "./errors.js";

/** Every size limit, with its default and its command-line flag. */
export const LIMITS = {
  maxStates: { flag: "--max-states", counts: "generated states", standard: 20_000_000 },
  maxVariables: { flag: "--max-variables", counts: "equations", standard: 200_000_000 },
  maxAutomaton: { flag: "--max-automaton", counts: "states in an automaton or satellite", standard: 50_000 },
  maxInstances: { flag: "--max-instances", counts: "instances of subformulas", standard: 1_000_000 },
  maxLasso: { flag: "--max-lasso", counts: "sets of states in a synchronisation lasso", standard: 1_000_000 },
  maxNesting: { flag: "--max-nesting", counts: "levels of nesting", standard: 400 },
  maxUnpacked: { flag: "--max-unpacked", counts: "megabytes unpacked from one file", standard: 8_000 },
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Readonly<Record<LimitName, number>>;

export interface BudgetOptions extends Partial<Limits> {
  /** Seconds from now. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  /** Called at every poll with the current activity. It may throw to stop the run. */
  readonly watch?: (activity: string) => void;
}

const WORK_BETWEEN_POLLS = 1 << 16;

/** The limits of one run. Synchronous code cannot be interrupted, so every long loop calls `spend`. */
export class Budget {
  readonly limits: Limits;
  /** In the time of `performance.now()`; Infinity without a time limit. */
  readonly deadline: number;
  readonly signal: AbortSignal | undefined;
  /** What the run is doing, for progress lines. */
  activity = "";
  private untilPoll = WORK_BETWEEN_POLLS;

  constructor(private readonly options: BudgetOptions = {}) {
    const names = Object.keys(LIMITS) as LimitName[];
    this.limits = Object.fromEntries(names.map((name) => [name, options[name] ?? LIMITS[name].standard])) as Limits;
    this.deadline = options.timeout === undefined ? Infinity : performance.now() + options.timeout * 1000;
    this.signal = options.signal;
  }

  /** One unit is about one edge visited. */
  spend(work: number): void {
    this.untilPoll -= work;
    if (this.untilPoll < 0) this.poll();
  }

  /** Throws if the run must stop. */
  poll(): void {
    this.untilPoll = WORK_BETWEEN_POLLS;
    this.signal?.throwIfAborted();
    if (this.deadline !== Infinity && performance.now() >= this.deadline) throw this.timeoutError();
    this.options.watch?.(this.activity);
  }

  timeoutError(): LimitError {
    return new LimitError(`no result within ${this.options.timeout} s; raise --timeout`);
  }

  /** Throws if `count` is past the limit. */
  enforce(limit: LimitName, count: number): void {
    if (count <= this.limits[limit]) return;
    throw new LimitError(`more than ${this.limits[limit]} ${LIMITS[limit].counts}; raise ${LIMITS[limit].flag}`);
  }
}
