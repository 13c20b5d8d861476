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

/** Part of a budget. It ends with whichever of its limits is met first. */
export interface Slice {
  /** In the units of `spend`. Unlike time, this makes runs repeat. */
  readonly work?: number;
  readonly milliseconds?: number;
}

/** The end of a slice, thrown from `spend` to the `slice` call that began it. Code in between lets it pass. */
interface SliceEnd {
  readonly work: number;
  readonly deadline: number;
}

/** The limits of one run. Synchronous code cannot be interrupted, so every long loop calls `spend`. */
export class Budget {
  readonly limits: Limits;
  /** In the time of `performance.now()`; Infinity without a time limit. */
  readonly deadline: number;
  readonly signal: AbortSignal | undefined;
  /** What the run is doing, for progress lines. */
  activity = "";
  private untilPoll = WORK_BETWEEN_POLLS;
  /** What `spent` will be when `untilPoll` reaches 0. */
  private nextPoll = WORK_BETWEEN_POLLS;
  /** The open slices, outermost first. */
  private readonly slices: SliceEnd[] = [];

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

  get spent(): number {
    return this.nextPoll - this.untilPoll;
  }

  /** Throws if the run, or an open slice, must stop. */
  poll(): void {
    this.schedulePoll();
    this.signal?.throwIfAborted();
    if (this.deadline !== Infinity && performance.now() >= this.deadline) throw this.timeoutError();
    this.options.watch?.(this.activity);
    for (const end of this.slices) {
      if (this.spent > end.work || (end.deadline !== Infinity && performance.now() >= end.deadline)) throw end;
    }
  }

  /**
   * The result of `task`, or undefined if the slice ends first. The task is then left as a LimitError would leave it.
   * Slices nest, and whatever holds this budget is subject to them.
   */
  slice<T>(size: Slice, task: () => T): T | undefined {
    const end = this.open(size);
    try {
      return task();
    } catch (error) {
      if (error !== end) throw error;
      return undefined;
    } finally {
      this.slices.pop();
    }
  }

  /** As `slice`. No other task may spend this budget meanwhile. */
  async sliceAsync<T>(size: Slice, task: () => Promise<T>): Promise<T | undefined> {
    const end = this.open(size);
    try {
      return await task();
    } catch (error) {
      if (error !== end) throw error;
      return undefined;
    } finally {
      this.slices.pop();
    }
  }

  timeoutError(): LimitError {
    return new LimitError(`no result within ${this.options.timeout} s; raise --timeout`);
  }

  /** Throws if `count` is past the limit. */
  enforce(limit: LimitName, count: number): void {
    if (count <= this.limits[limit]) return;
    throw new LimitError(`more than ${this.limits[limit]} ${LIMITS[limit].counts}; raise ${LIMITS[limit].flag}`);
  }

  private open({ work = Infinity, milliseconds = Infinity }: Slice): SliceEnd {
    const end = { work: this.spent + work, deadline: performance.now() + milliseconds };
    this.slices.push(end);
    this.schedulePoll();
    return end;
  }

  private schedulePoll(): void {
    const { spent } = this;
    let gap = WORK_BETWEEN_POLLS;
    for (const { work } of this.slices) gap = Math.min(gap, Math.max(work - spent, 0));
    this.untilPoll = Math.floor(gap);
    this.nextPoll = spent + this.untilPoll;
  }
}
