import { LimitError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import type { Run } from "../../pipeline/run.js";
import type { Deadlocks } from "./query.js";
import type { LazyTrace } from "./traces.js";

/** What all the searches for one formula have in common, on whatever net. */
export interface Inquiry {
  readonly run: Run;
  readonly stats: Stats;
  readonly deadlocks: Deadlocks;
  readonly keepsTraces: boolean;
  /** The work of each search in the first round, on a small net. */
  readonly firstSlice: number;
  /** The means that are not to be used. */
  readonly without: ReadonlySet<Technique>;
  /** The means that have settled a part of the formula. */
  readonly techniques: Set<string>;
}

export type Technique = "walks" | "state equation" | "structural reduction";

/** Whether a query holds in all the markings where it was asked. The trace shows an E query true, or an A query false. */
export interface Finding {
  readonly holds: boolean;
  readonly trace?: LazyTrace;
  /** Where it does not hold, the index of a marking in which it fails. */
  readonly failsAt?: number;
}

/** Gives each search one slice of the budget in each round. A round that is taken up again skips those that had theirs. */
export class Round {
  /** The work of a whole slice. */
  slice = 0;
  /** The searches of this round that would come to an end with more work. */
  readonly unfinished = new Set<string>();
  /** The last limit, other than time, that stopped a search. */
  limit: LimitError | undefined;
  /** By search: the work that was too little, or Infinity where a limit stopped it. */
  private readonly failures = new Map<string, number>();

  constructor(private readonly run: Run) {}

  begin(slice: number): void {
    if (slice !== this.slice) this.unfinished.clear();
    this.slice = slice;
  }

  /** Cuts the task off when it has spent its share of a slice. */
  search<T>(key: string, share: number, task: () => T | Promise<T>): Promise<T | undefined> {
    return this.turn(key, share, async (work) => {
      const ended = await this.run.budget.sliceAsync({ work }, async () => ({ result: await task() }));
      if (!ended) this.unfinished.add(key);
      return ended?.result;
    });
  }

  /** For a task that keeps to the work that it is given. */
  async turn<T>(key: string, share: number, task: (work: number) => T | Promise<T>): Promise<T | undefined> {
    const work = share * this.slice;
    if ((this.failures.get(key) ?? 0) >= work) return undefined;
    try {
      const result = await task(work);
      if (result === undefined) this.failures.set(key, work);
      return result;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.limit = error;
      this.failures.set(key, Infinity);
      // Throws again if it was time or memory that ran out.
      this.run.budget.poll();
      return undefined;
    }
  }
}
