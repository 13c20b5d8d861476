import type { Answer } from "../../lp/clingo/clingo.js";
import { startClingo, type BackgroundRun, type ClingoContext } from "../../lp/clingo/run.js";
import type { RepairProgram, RepairText } from "./program.js";
import type { Transition } from "./repaired-model.js";

/** Raises a lower bound from unsatisfiable cores: the quick way to a proved minimum. */
const FROM_BELOW = (process.env.FB ?? "--opt-strategy=usc,oll,disjoint").split(" ");
/** Improves on repairs from which no step can be spared. */
const FROM_ABOVE = ["--opt-strategy=bb", "--heuristic=Domain", "--dom-mod=false,opt"];

/** The search from above begins only if the other has not ended by then, or after a tenth of the time limit. */
const HEAD_START_MS = 3000;

/** The first bound for unrolling. It doubles whenever a search ends without the answer. */
const FIRST_BOUND = 4;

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
      const text = this.program.write({ kind: "weaker", bound });
      const optimum = await this.optimise(text, FROM_BELOW, text.isExact);
      this.fewest = Math.max(this.fewest, optimum?.length ?? Infinity);
      if (!optimum || !this.isOpen) return;
      if (await this.isRepair(this.program.transitionsOf(optimum))) this.consider(optimum);
    }
  }

  /** Whatever satisfies the stronger equations is a repair. */
  private async fromAbove(): Promise<void> {
    for (let bound = FIRST_BOUND; this.isOpen; bound *= 2) {
      const text = this.program.write({ kind: "stronger", bound });
      const optimum = await this.optimise(text, FROM_ABOVE, true);
      if (text.isExact) this.fewest = optimum?.length ?? Infinity;
    }
  }

  /** The best answer set, if there is one. */
  private async optimise(
    { program }: RepairText,
    strategy: string[],
    givesRepairs: boolean,
  ): Promise<Answer | undefined> {
    const request = { format: "text", program, models: 0, flags: ["--warn=none", ...strategy] } as const;
    const run = startClingo(request, this.context, (answer) => givesRepairs && this.consider(answer));
    this.runs.push(run);
    const { answers, isExhausted } = await run.wait();
    if (!isExhausted) throw new Error("clingo ended before it had proved a repair minimal");
    return answers.reduce<Answer | undefined>(
      (best, each) => (best && best.length < each.length ? best : each),
      undefined,
    );
  }

  private consider(answer: Answer): void {
    if (answer.length < (this.best?.length ?? Infinity)) this.best = this.program.transitionsOf(answer);
    if (!this.isOpen) this.onBoundsMeet?.();
  }
}
