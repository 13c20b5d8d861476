import type { Answer } from "../../lp/clingo/clingo.js";
import { encodeProgram, startClingo, type BackgroundRun, type ClingoContext } from "../../lp/clingo/run.js";
import { PROOF_RULES, QUADRATIC_PROOF_RULES } from "../../lp/encodings/proof-rules.js";
import type { State } from "../../translate/model/model.js";
import type { NongroundProgram } from "../nonground/program.js";

// Removing a step of a state that becomes unreachable gains nothing, so every state may as well keep one.
const REPAIR_RULES = `
{ removed(I) } :- removable(I,_,_,_).
step(S,A,T) :- removable(I,S,A,T), not removed(I).
:- removable(_,S,_,_), not step(S,_,_).
:- not holds.
#minimize { 1,I : removed(I) }.
#show. #show I : removed(I).
`;

/**
 * Two searches run side by side. The first raises a lower bound from unsatisfiable cores, and is far quicker to prove a
 * repair minimal. The second improves on repairs from which no step can be spared, so that a limit finds one ready.
 */
const STRATEGIES = [["--opt-strategy=usc"], ["--opt-strategy=bb", "--heuristic=Domain", "--dom-mod=false,opt"]];

/** The second search begins only if the first has not ended by then, or after a tenth of the time limit. */
const HEAD_START_MS = 3000;

/** Up to here the quadratic proof, which makes the search far quicker, grounds in seconds. */
const MOST_PAIRS = 1_000_000;

interface Transition {
  readonly from: State;
  /** The indices in the model's table of all steps with this source, action and target. */
  readonly steps: readonly number[];
}

/** Looks for the fewest transitions to remove. */
export class RepairSearch {
  /** The smallest repair found so far. */
  best: Transition[] | undefined;
  private readonly removable: Transition[] = [];

  constructor(
    private readonly program: NongroundProgram,
    private readonly isKept: (step: number) => boolean,
    private readonly context: ClingoContext,
  ) {}

  /** On return `best` is minimal, or undefined if there is no repair. It stays valid if a limit is thrown. */
  async run(): Promise<void> {
    const { context } = this;
    const text = encodeProgram(this.pieces(), context.budget);
    const runs: BackgroundRun[] = [];
    const start = (strategy: readonly string[]): number => {
      const request = {
        format: "text",
        program: text.slice(),
        models: 0,
        flags: ["--warn=none", ...strategy],
      } as const;
      return runs.push(startClingo(request, context, (answer) => this.consider(answer)));
    };
    try {
      start(STRATEGIES[0]);
      const milliseconds = Math.min(HEAD_START_MS, (context.budget.deadline - performance.now()) / 10);
      let search = await context.budget.sliceAsync({ milliseconds }, () => runs[0].wait());
      if (!search) start(STRATEGIES[1]);
      search ??= await Promise.race(runs.map((run) => run.wait()));
      if (!search.isExhausted) throw new Error("clingo ended before it had proved a repair minimal");
    } finally {
      for (const run of runs) run.stop();
    }
  }

  private consider(answer: Answer): void {
    if (answer.length >= (this.best?.length ?? Infinity)) return;
    this.best = Array.from(answer.toSorted(), (index) => this.removable[index]);
  }

  private *pieces(): Iterable<string> {
    const { program, removable } = this;
    yield* program.rules;
    if (program.proofPairs > 0) yield program.proofPairs > MOST_PAIRS ? PROOF_RULES : QUADRATIC_PROOF_RULES;
    yield REPAIR_RULES;
    yield* program.facts();
    for (const state of program.states) {
      for (const [text, steps] of program.stepsOf(state)) {
        yield this.isKept(steps[0])
          ? `step(${text}).\n`
          : `removable(${removable.push({ from: state, steps }) - 1},${text}).\n`;
      }
    }
  }
}
