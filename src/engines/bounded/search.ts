import { LimitError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import type { Clingo } from "../../../lp/clingo/clingo.js";
import { startClingo, type BackgroundRun } from "../../../lp/clingo/run.js";
import { AspifWriter, HIGHEST_URGENCY } from "../../../lp/ground/aspif.js";
import type { ModelPath } from "../../../translate/model/path.js";
import { TRUE, type Literal } from "../../../translate/symbolic/circuit.js";
import type { Run } from "../../pipeline/run.js";
import { stepsAfter, type Goal } from "./goal.js";
import type { Machine } from "./machine.js";
import { hasLoop, inductionProblem, pathIn, pathProblem } from "./problems.js";
import { CircuitProgram, type CircuitProblem } from "./program.js";
import type { Task } from "./task.js";
import { Unrolling } from "./unrolling.js";

/** The first bound. Each further one is twice the last, so all programs together are at most twice the largest. */
const FIRST_BOUND = 4;
/** While search and induction take turns, each call stops after this many conflicts; four times as many once one has. */
const FIRST_CONFLICTS = 20_000;
/** Loop-free paths are not asked for if that takes more comparisons of bits. */
const MOST_COMPARISONS = 400_000;
/** Under `auto`, the other engines need the memory too. clingo takes about half a kilobyte for a gate. */
const MOST_GATES_BESIDE_OTHERS = 1_000_000;

/** A call that has outlasted the other engines' turns is waited for only this long, and goes on in the background. */
const WAIT_MS = 60;

export type Finding = { readonly path: ModelPath } | { readonly provedAt: number };

/** One call of clingo, and what to do with its answer: the true leaves, or else whether there is none or it gave up. */
interface Call {
  readonly running: BackgroundRun;
  conclude(answer: Int32Array | "none" | "unknown"): Finding | undefined;
}

/** Raises the bound until a path is found or induction succeeds. `advance` may be cut off and called again. */
export class BoundedSearch {
  /** There is no path of up to this many steps. */
  cleared = -1;
  /** Given while the target is not known to be reachable, fairly or not. Until then, lassos need not be sought. */
  private target: Goal | undefined;
  private width = 1;
  private machine: Machine;
  private fromInitial: Unrolling | undefined;
  private fromAnywhere: Unrolling | undefined;
  /** Induction fails for every k up to this. */
  private notInductive = -1;
  private isLoopFree = false;
  private isTurnOfInduction = false;
  private conflicts = FIRST_CONFLICTS;
  private call: Call | undefined;

  constructor(
    private readonly task: Task,
    private readonly clingo: Clingo,
    private readonly run: Run,
    private readonly stats: Stats,
  ) {
    this.target = task.target;
    this.machine = task.machine(this.width);
  }

  /** True if the machine has one initial state, from which a witness then decides an `E` formula. */
  get hasOneStart(): boolean {
    return this.machine.initial === TRUE && this.machine.latches.every(({ initial }) => initial <= TRUE);
  }

  async advance(): Promise<Finding | "at the bound" | "waiting"> {
    for (;;) {
      // Turns come ever more rarely, so giving way during each new call would take time exponential in their number.
      const milliseconds = this.call ? WAIT_MS : Infinity;
      const call = (this.call ??= await this.run.timed(this.stats, "translate", "unrolling", () => this.nextCall()));
      if (!call) return "at the bound";
      const activity = `searching beyond ${Math.max(this.cleared, 0)} steps`;
      const ended = await this.run.timed(this.stats, "solve", activity, () =>
        this.run.budget.sliceAsync({ milliseconds }, () => call.running.wait()),
      );
      if (!ended) return "waiting";
      const { answers, isExhausted } = ended;
      const answer = answers.at(0) ?? (isExhausted ? "none" : "unknown");
      const finding = call.conclude(answer);
      if (answer === "unknown") this.conflicts *= 4;
      this.call = undefined;
      if (finding) return finding;
    }
  }

  stop(): void {
    this.call?.running.stop();
  }

  private nextCall(): Call | undefined {
    const { target, cleared } = this;
    const maySearch = cleared < (this.run.options.bound ?? Infinity);
    const k = target ? cleared - stepsAfter(target) : -1;
    const mayInduce = target !== undefined && k > this.notInductive;
    if (mayInduce && (this.isTurnOfInduction || !maySearch)) return this.induce(target, k, maySearch);
    return maySearch ? this.search(mayInduce) : undefined;
  }

  private search(isLimited: boolean): Call {
    const { task, target, cleared } = this;
    const { bound = Infinity } = this.run.options;
    const most = Math.min(Math.max(2 * cleared, FIRST_BOUND), cleared + HIGHEST_URGENCY, bound);
    const unrolling = (this.fromInitial ??= new Unrolling(this.machine, "initial", this.run.budget));
    const problem = pathProblem(unrolling, [cleared + 1, most], target ? { target } : { task }, "sought");
    const conclude: Call["conclude"] = (answer) => {
      if (typeof answer !== "string") {
        const path = pathIn(problem, unrolling.valuation(answer));
        if (!path) this.widen();
        else if (!target || task.prefixesCount) return { path };
        else this.target = undefined;
        return undefined;
      }
      if (answer === "none") this.stats.bound = this.cleared = most;
      this.isTurnOfInduction = true;
      return undefined;
    };
    return { running: this.start(problem, isLimited, problem.paths.choices), conclude };
  }

  private induce(target: Goal, k: number, isLimited: boolean): Call {
    const unrolling = (this.fromAnywhere ??= new Unrolling(this.machine, "anywhere", this.run.budget));
    const mayBeLoopFree = k * k * this.machine.latches.length <= 2 * MOST_COMPARISONS;
    const isLoopFree = this.isLoopFree && mayBeLoopFree;
    const conclude: Call["conclude"] = (answer) => {
      if (answer === "none") return { provedAt: k };
      if (answer !== "unknown" && mayBeLoopFree && !isLoopFree && hasLoop(unrolling, k, unrolling.valuation(answer))) {
        this.isLoopFree = true;
        return undefined;
      }
      if (answer !== "unknown") this.notInductive = k;
      this.isTurnOfInduction = false;
      return undefined;
    };
    return { running: this.start(inductionProblem(unrolling, target, k, isLoopFree), isLimited), conclude };
  }

  /** What was cleared stays so, as no counter overflowed within it. */
  private widen(): void {
    this.machine = this.task.machine(2 * this.width);
    this.width *= 2;
    this.fromInitial = this.fromAnywhere = undefined;
    this.notInductive = -1;
  }

  /**
   * The first of `falseFirst` are decided first. So one call tries one length after another, and keeps what it has
   * learnt from the shorter ones.
   */
  private start(problem: CircuitProblem, isLimited: boolean, falseFirst: readonly Literal[] = []): BackgroundRun {
    const { clingo, stats } = this;
    const { budget, options } = this.run;
    stats.gates = Math.max(Number(stats.gates ?? 0), problem.circuit.size);
    budget.enforce("maxVariables", problem.circuit.size);
    if (options.engine !== "bounded" && problem.circuit.size > MOST_GATES_BESIDE_OTHERS)
      throw new LimitError("the unrolled model is too large to share the machine; try --engine bounded");
    const writer = new AspifWriter(0, budget);
    const program = new CircuitProgram(problem, writer, budget, falseFirst);
    for (const leaf of program.choices) writer.show(leaf, program.literal(leaf));
    falseFirst.forEach((leaf, index) => writer.preferFalse(program.literal(leaf), falseFirst.length - index));
    const flags = ["--heuristic=Domain", ...(isLimited ? [`--solve-limit=${Math.min(this.conflicts, 2 ** 31)}`] : [])];
    return startClingo({ format: "aspif", program: writer.finish(), models: 1, flags }, { clingo, budget, stats });
  }
}
