import type { Answer, Request } from "../../lp/clingo/clingo.js";
import { startClingo, type BackgroundRun, type ClingoContext, type Search } from "../../lp/clingo/run.js";
import type { RepairProgram } from "./program.js";
import type { Transition } from "./repaired-model.js";

/** Raises a lower bound from unsatisfiable cores, which is the quick way to an optimum. It gives no answer before. */
const BY_CORES = ["--opt-strategy=usc"];
/** Finds an answer from which no step can be spared, and then ever better ones. */
const BY_IMPROVING = [
  "--opt-strategy=bb",
  "--heuristic=Domain",
  "--dom-mod=false,opt",
  "--restart-on-model",
  "--opt-heuristic=model",
];

/** These are tried in turn until one ends. Improving gives an answer at once, and disjoint cores often a far better one. */
const FROM_ABOVE = [
  [...BY_IMPROVING, "--solve-limit=1000"],
  ["--opt-strategy=usc,oll,disjoint", "--solve-limit=5000"],
  BY_IMPROVING,
];

/** The search from above begins only if the other has not ended by then, or after a tenth of the time limit. */
const HEAD_START_MS = 3000;

/** Weaker equations that are unrolled less often seldom tell enough. */
const FIRST_BOUND = 4;

/** Undefined if there is no answer set. */
function optimumOf({ answers, isExhausted }: Search): Answer | undefined {
  if (!isExhausted) throw new Error("clingo ended before it had proved a repair minimal");
  return answers.toSorted((left, right) => left.length - right.length)[0];
}

/** Looks for the fewest transitions to remove, from below and from above, side by side. */
export class RepairSearch {
  /** The smallest repair found so far. */
  best: Transition[] | undefined;
  /** No repair has fewer transitions. Infinity if there is none. */
  private fewest = 0;
  private readonly runs: BackgroundRun[] = [];
  private isOver = false;
  private onBoundsMeet?: () => void;

  constructor(
    private readonly program: RepairProgram,
    /** The native check. */
    private readonly isRepair: (removed: readonly Transition[]) => Promise<boolean>,
    private readonly context: ClingoContext,
  ) {}

  /** On return `best` is minimal, or undefined if there is no repair. It stays valid if a limit is thrown. */
  async run(): Promise<void> {
    const delay = Math.min(HEAD_START_MS, (this.context.budget.deadline - performance.now()) / 10);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const headStart = new Promise((resolve) => (timer = setTimeout(resolve, delay)));
    const met = new Promise<void>((resolve) => (this.onBoundsMeet = resolve));
    try {
      await Promise.race([met, this.fromBelow(), headStart.then(() => this.fromAbove())]);
    } finally {
      this.isOver = true;
      clearTimeout(timer);
      for (const run of this.runs) run.stop();
    }
  }

  private get isOpen(): boolean {
    return !this.isOver && this.fewest < (this.best?.length ?? Infinity);
  }

  /** Every repair satisfies the weaker equations. So their optimum is a lower bound, and minimal if it is a repair. */
  private async fromBelow(): Promise<void> {
    for (let bound = FIRST_BOUND; this.isOpen; bound *= 2) {
      const { program, isExact } = this.program.write({ kind: "weaker", bound });
      const optimum = optimumOf(await this.search(program, BY_CORES, isExact));
      this.fewest = Math.max(this.fewest, optimum?.length ?? Infinity);
      if (optimum && this.isOpen && (await this.isRepair(this.program.transitionsOf(optimum)))) this.consider(optimum);
    }
  }

  /** Whatever satisfies the stronger equations is a repair. */
  private async fromAbove(): Promise<void> {
    for (let bound = 1; this.isOpen; bound *= 2) {
      const { program, isExact } = this.program.write({ kind: "stronger", bound });
      for (const strategy of FROM_ABOVE) {
        const search = await this.search(program.slice(), strategy, true);
        if (search.isExhausted && isExact) this.fewest = optimumOf(search)?.length ?? Infinity;
        if (search.isExhausted || !this.isOpen) break;
      }
    }
  }

  private search(program: Request["program"], strategy: string[], givesRepairs: boolean): Promise<Search> {
    const request = { format: "text", program, models: 0, flags: ["--warn=none", ...strategy] } as const;
    const run = startClingo(request, this.context, (answer) => givesRepairs && this.consider(answer));
    this.runs.push(run);
    return run.wait();
  }

  private consider(answer: Answer): void {
    if (answer.length < (this.best?.length ?? Infinity)) this.best = this.program.transitionsOf(answer);
    if (!this.isOpen) this.onBoundsMeet?.();
  }
}
