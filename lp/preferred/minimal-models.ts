import { addCount } from "../../bes/solver.js";
import type { EquationSystem } from "../../bes/system.js";
import type { Answer, IncrementalRun } from "../clingo/clingo.js";
import { firstAnswer, NO_EQUIVALENCES, supervise, type ClingoContext } from "../clingo/run.js";
import { groundProgram } from "../ground/program.js";
import { countRules, valuesOfModel } from "../rules.js";

const HEURISTIC = "--heuristic=Domain";

/** Each step decides and shows the atoms of all earlier ones again, so a run takes no more than these. */
const MOST_ATOMS = 4000;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const HEADER = encode("asp 1 0 0 incremental\n");
const EMPTY_STEP = encode("0\n");
/** clingo reads blocks of 4 KB and looks past the end of a step, so it would wait for more. This comment is that. */
const FILLER = encode(`10 ${"-".repeat(8192)}\n`);

/**
 * The calls of the rounds. Where the host can keep a clingo running, small programs are added to it as steps of one
 * incremental program. They share no atom, so an answer set is one of each.
 */
export class MinimalModels {
  private run: IncrementalRun | undefined;
  private atoms = 0;
  /** Not every clingo answers before its input ends. Until an empty step has shown that this one does, none is kept. */
  private answersSteps = false;
  private receive: (answer: Answer | undefined) => void = (answer) => (this.answersSteps = answer !== undefined);
  private hasCalled = false;

  constructor(private readonly context: ClingoContext) {}

  /** The values in a stable model whose urgent atoms are minimal, the most urgent first. One call. */
  async find(system: EquationSystem, urgency: Int32Array): Promise<Uint8Array> {
    addCount(this.context.stats, "clingoRules", countRules(system));
    if (this.hasCalled && !this.run) this.send(EMPTY_STEP);
    this.hasCalled = true;
    const isStep = this.answersSteps && system.size <= MOST_ATOMS;
    const answer = isStep ? await this.solveAsStep(system, urgency) : undefined;
    return valuesOfModel(system, answer ?? (await this.solveAlone(system, urgency)));
  }

  close(): void {
    this.run?.stop();
    this.run = undefined;
    this.atoms = 0;
  }

  private solveAlone(system: EquationSystem, urgency: Int32Array): Promise<Answer> {
    const flags = urgency.some((level) => level > 0) ? [HEURISTIC] : [];
    const program = groundProgram(system, this.context.budget, urgency).finish();
    return firstAnswer({ format: "aspif", program, flags }, this.context);
  }

  /** Undefined if the run ends without an answer. */
  private async solveAsStep(system: EquationSystem, urgency: Int32Array): Promise<Answer | undefined> {
    const { budget, stats } = this.context;
    budget.poll();
    if (this.atoms + system.size > MOST_ATOMS) this.close();
    const offset = this.atoms;
    const program = groundProgram(system, budget, urgency, offset);
    this.atoms = program.newAtom();
    const answered = new Promise<Answer | undefined>((resolve) => (this.receive = resolve));
    this.send(program.finishStep());
    addCount(stats, "clingoCalls", 1);
    const answer = await supervise(answered, budget);
    return answer?.filter((shown) => shown >= offset).map((shown) => shown - offset);
  }

  private send(step: Uint8Array): void {
    this.run ??= this.start();
    this.run?.send(step);
    this.run?.send(FILLER);
  }

  private start(): IncrementalRun | undefined {
    const run = this.context.clingo.startIncremental?.([NO_EQUIVALENCES, HEURISTIC], (answer) => this.receive(answer));
    run?.send(HEADER);
    void run?.ending.then(() => {
      if (this.run !== run) return;
      this.answersSteps = false;
      this.receive(undefined);
    });
    return run;
  }
}
