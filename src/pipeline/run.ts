import { hundredths, type Stats } from "../../bes/solver.js";
import { Budget } from "../../bes/base/budget.js";
import { InputError, LimitError, type Notes, type Place } from "../../bes/base/errors.js";
import { checkHeap, checkMemory, explainExhaustion } from "./memory.js";
import { warnOfUnknownOptions } from "./option-names.js";
import type { Note, Options } from "./options.js";

const WATCH_INTERVAL_MS = 50;

/** One verdict. */
export interface Result {
  readonly name: string;
  /** Null where a limit stopped the work; `stopped` then says which. */
  readonly holds: boolean | null;
  /** Beside a verdict, it says that a limit stopped the evidence. */
  readonly stopped?: string;
  readonly states?: readonly string[];
  readonly stats: Stats;
}

export interface Outcome<R extends Result = Result> {
  readonly results: readonly R[];
  readonly notes: readonly Note[];
}

/** What one call of the library carries along: its options, its notes and the budget of the task in hand. */
export class Run implements Notes {
  readonly collected: Note[] = [];
  budget: Budget;
  private readonly said = new Set<string>();
  /** Warnings under `strict`. They are kept, since a reader that tries another reading may catch one. */
  private readonly refusals: InputError[] = [];
  private watchedAt = performance.now();

  constructor(readonly options: Options) {
    this.budget = this.renewBudget();
    warnOfUnknownOptions(options, this);
  }

  get notes(): Notes {
    return this;
  }

  get process(): string | undefined {
    return this.options.process;
  }

  warn(message: string, place?: Place): void {
    if (this.options.strict) {
      this.refusals.push(new InputError(`${message} (an error under --strict)`, place));
      throw this.refusals[0];
    }
    this.say({ kind: "warning", message, place });
  }

  note(message: string, place?: Place): void {
    this.say({ kind: "note", message, place });
  }

  /** A view under other options, which shares the notes and whatever budget this run has in hand. */
  with(changes: Options): Run {
    return Object.create(this, { options: { value: { ...this.options, ...changes } } }) as Run;
  }

  renewBudget(): Budget {
    this.options.signal?.throwIfAborted();
    return (this.budget = new Budget({ ...this.options, watch: (activity) => this.watch(activity) }));
  }

  /** Runs a phase, and adds its milliseconds to `stats` under `NAMEMs`. */
  async timed<T>(stats: Stats, name: string, activity: string, work: () => T | Promise<T>): Promise<T> {
    const began = performance.now();
    this.budget.activity = activity;
    try {
      return await work();
    } catch (error) {
      throw explainExhaustion(error);
    } finally {
      const key = `${name}Ms`;
      stats[key] = hundredths(Number(stats[key] ?? 0) + performance.now() - began);
    }
  }

  /** Text that is made as it is read, under the same limits as the work before it. */
  *metered(pieces: Iterable<string>): Iterable<string> {
    this.budget.activity = "writing";
    try {
      for (const piece of pieces) {
        this.budget.spend(piece.length);
        yield piece;
      }
    } catch (error) {
      throw explainExhaustion(error);
    }
  }

  /** A string for each of many items, which may be more than the heap holds. */
  names(items: Iterable<number>, nameOf: (item: number) => string): string[] {
    return Array.from(items, (item) => {
      const name = nameOf(item);
      this.budget.spend(name.length + 16);
      return name;
    });
  }

  /** The result of `work`, or an undecided one if a limit stops it. */
  async attempt<R extends Result>(name: string, work: (stats: Stats) => Promise<R>): Promise<R | Result> {
    const stats: Stats = {};
    try {
      const result = await work(stats);
      if (this.refusals.length > 0) throw this.refusals[0];
      return result;
    } catch (thrown) {
      const error = explainExhaustion(thrown);
      if (error instanceof LimitError) return { name, holds: null, stopped: error.message, stats };
      throw error;
    }
  }

  private say(note: Note): void {
    const key = JSON.stringify([note.message, note.place?.file, note.place?.line, note.place?.column]);
    if (this.said.has(key)) return;
    this.said.add(key);
    this.collected.push(note);
    this.options.onNote?.(note);
  }

  private watch(activity: string): void {
    // The heap can fill between two looks at the whole process, and is cheap to ask.
    checkHeap();
    const now = performance.now();
    if (now - this.watchedAt < WATCH_INTERVAL_MS) return;
    this.watchedAt = now;
    checkMemory(this.options.maxMemory);
    this.options.onProgress?.(activity);
  }
}
