import { LimitError } from "../../../bes/base/errors.js";
import type { TranslationContext } from "../../../translate/formula/formula.js";
import { CachedModel } from "../../../translate/model/cached.js";
import type { Atom, Model, Proposition, State, Steps } from "../../../translate/model/model.js";
import { DescribedModel, StoredModel, type StepTable } from "../../../translate/model/stored.js";
import { pathFormula } from "../../../translate/logics/path/formula.js";
import { NetModel } from "../../../translate/languages/petri/model.js";
import type { Marking } from "../../../translate/languages/petri/net.js";
import { complement } from "../../../translate/languages/petri/predicate.js";
import { RowOfMarkings } from "./exploration.js";
import { Fuel, OutOfFuel } from "./fuel.js";
import { Labels } from "./labels.js";
import { afterOneStep } from "./passes.js";
import { negation, treeOf, type Query } from "./query.js";
import { shapeOf } from "./shape.js";
import { StubbornModel } from "./stubborn-model.js";
import type { Workspace } from "./workspace.js";

/** Where a query is asked: in the initial marking, or in one marking of each terminal component. */
export type Where = "initial" | "terminal";

/** Once the state space is known whole, stubborn sets get no more work than this: their steps cost far more. */
const STUBBORN_FUEL_WHEN_COMPLETE = 1 << 18;
/** What a state costs the solver, beside its steps. */
const STATE_COST = 4;

/** The model of one stage: it has the stage's numbered atoms, and stops when the fuel is spent. */
class StageModel extends DescribedModel {
  readonly onDemand = true;

  constructor(
    private readonly inner: Model,
    private readonly tests: readonly Proposition[],
    private readonly fuel: Fuel,
  ) {
    super(inner);
  }

  get stateCount(): number {
    return this.inner.stateCount;
  }

  override proposition({ text }: Atom): Proposition {
    return this.tests[Number(text)];
  }

  steps(state: State, window: Steps): void {
    this.inner.steps(state, window);
    this.fuel.burn(window.end - window.first + STATE_COST);
  }
}

/** Decides queries with the solver, on each model that suits them in turn, within a ration of work. */
export class Attempts {
  /** The work that each attempt may take. */
  ration = 0;
  /** How many attempts have run out of it. */
  starved = 0;
  /** How many of those would have gained from a stored state space. */
  starvedOnGraph = 0;
  /** The last limit, other than time, that stopped an attempt. */
  limit: LimitError | undefined;
  /** The model that gave the last answer. */
  decisive: Model | undefined;
  readonly techniques = new Set<string>();
  readonly labels = new Labels();
  private readonly answers = new Map<string, Uint8Array>();
  /** By attempt: the ration that was too small, or Infinity where a limit stopped it. */
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly deadlocks: "loop" | "finite",
    private readonly context: TranslationContext,
  ) {}

  /** True once the state space has been explored to its end, so that every attempt is sure to finish. */
  get isSpaceKnown(): boolean {
    return this.workspace.exploration.isComplete;
  }

  /** All steps, once they are stored. */
  get table(): StepTable | undefined {
    return this.workspace.exploration.table;
  }

  /** Works towards `table`. False if the state space is known not to fit. */
  store(work: number): boolean {
    if (work > 0) this.workspace.store(new Fuel(work));
    return this.workspace.mayFit;
  }

  /** Decides a quantified query in every state of the table. Its own quantified parts must have their labels. */
  async label(query: Query, table: StepTable): Promise<void> {
    this.techniques.add("labelling");
    const { markings } = this.workspace.exploration;
    this.decisive = markings;
    const truths = this.byPasses(query, table);
    if (truths) return this.labels.set(query, truths);
    const states = new Int32Array(markings.stateCount);
    for (let state = 0; state < states.length; state++) states[state] = state;
    this.labels.set(query, await this.solve(query, table, markings, states, new Fuel(Infinity), true));
  }

  /** The label of a query that needs no fixpoint. */
  private byPasses(query: Query, table: StepTable): Uint8Array | undefined {
    const { exploration } = this.workspace;
    const [{ kind, operands }] = query.operands;
    const decisive = Number(query.kind === "E");
    const isPlain = kind === "X" || (kind === (decisive ? "F" : "G") && exploration.isReversible);
    if (!isPlain || !operands[0].isState) return undefined;
    const truths = this.labels.truthsOf(operands[0], exploration.markings);
    if (kind === "X") return afterOneStep(table, truths, decisive, this.deadlocks, this.context.budget);
    return truths.fill(truths.includes(decisive) ? decisive : 1 - decisive);
  }

  /** For a query that the labels cover. */
  holdsInitially(query: Query): boolean {
    const { markings } = this.workspace.exploration;
    return this.labels.testOf(query, markings)(markings.initial[0]);
  }

  /** The truth of a quantified query in each marking. Undefined if no attempt got that far. */
  async truths(query: Query, where: Where): Promise<Uint8Array | undefined> {
    if (query.kind === "A") return (await this.truths(negation(query), where))?.map((truth) => 1 - truth);
    const { initial } = this.workspace.context.net;
    const starts =
      where === "initial" ? [initial] : await this.attempt("terminal", (fuel) => this.workspace.terminalMarkings(fuel));
    if (!starts) return undefined;
    const atInitial = starts.length === 1 && starts[0].every((count, place) => count === initial[place]);
    const key = `${atInitial} ${query.key}`;
    const truths =
      this.answers.get(key) ??
      (await this.attempt(`stubborn ${key}`, (fuel) => this.reduced(query, starts, fuel))) ??
      (await this.attempt(`whole ${this.labels.countIn(query)} ${key}`, (fuel) =>
        this.unreduced(query, starts, atInitial, fuel),
      ));
    if (!truths) return undefined;
    this.answers.set(key, truths);
    if (where === "terminal") this.techniques.add("terminal components");
    return truths;
  }

  private async reduced(query: Query, starts: readonly Marking[], fuel: Fuel): Promise<Uint8Array | undefined> {
    const { context, dependencies, exploration } = this.workspace;
    // Labels go by the states of the shared exploration.
    if (this.labels.countIn(query) > 0) return undefined;
    if (exploration.isComplete && this.ration > STUBBORN_FUEL_WHEN_COMPLETE) return undefined;
    const shape = shapeOf(query, () => complement(this.workspace.stateEquation.simplify(context.atoms.deadlock())));
    if (!shape || !dependencies.harmfulTo(shape.guarded).includes(0)) return undefined;
    const markings = new NetModel(context, starts);
    const model = new CachedModel(new StubbornModel(markings, dependencies, shape, fuel));
    const truths = await this.solve(query, model, markings, markings.initial, fuel, shape.key);
    this.techniques.add("stubborn sets");
    return truths;
  }

  private async unreduced(
    query: Query,
    starts: readonly Marking[],
    atInitial: boolean,
    fuel: Fuel,
  ): Promise<Uint8Array> {
    const { exploration } = this.workspace;
    const { graph, markings, table } = exploration;
    const [path] = query.operands;
    const states = starts.map((marking) => markings.stateOf(marking));
    if (atInitial && path.kind === "F" && this.labels.covers(path.operands[0])) {
      return this.solve(query, new RowOfMarkings(exploration, fuel), markings, states, fuel, false);
    }
    try {
      const steps = !table ? graph : this.ration === Infinity ? table : new StoredModel(table, markings);
      return await this.solve(query, steps, markings, states, fuel, true);
    } catch (error) {
      if (error instanceof OutOfFuel) this.starvedOnGraph++;
      throw error;
    }
  }

  /**
   * Solves locally on a model, and globally on a table. Unless `trueDeadlocks`, a state without steps need be no
   * deadlock of the net, and earns no note.
   */
  private async solve(
    query: Query,
    steps: Model | StepTable,
    markings: NetModel,
    states: ArrayLike<State>,
    fuel: Fuel,
    trueDeadlocks: boolean,
  ): Promise<Uint8Array> {
    const { context, deadlocks, labels } = this;
    const { tree, atoms } = treeOf(query, (part) => labels.covers(part));
    const isLocal = "onDemand" in steps;
    const tests = atoms.map((atom): Proposition => {
      if (isLocal) return { about: "state", holds: labels.testOf(atom, markings) };
      const truths = labels.truthsOf(atom, markings);
      return { about: "state", holds: (state) => truths[state] === 1 };
    });
    const model = isLocal
      ? new StageModel(steps, tests, fuel)
      : new StoredModel(steps, new StageModel(markings, tests, fuel));
    // Rewriting can add levels to a formula that was within the limit.
    const formula = pathFormula(tree, { text: "", deadlocks, maxNesting: Infinity });
    const stage = await formula.translate(model, context);
    const truths = await context.decide(trueDeadlocks ? stage : { ...stage, afterSolving: undefined }, states);
    this.decisive = markings;
    return truths;
  }

  private async attempt<T>(key: string, work: (fuel: Fuel) => T | Promise<T>): Promise<T | undefined> {
    if ((this.failures.get(key) ?? 0) >= this.ration) return undefined;
    try {
      return await work(new Fuel(this.ration));
    } catch (error) {
      if (error instanceof OutOfFuel) this.starved++;
      else if (error instanceof LimitError) this.limit = error;
      else throw error;
      // Throws again if it was time or memory that ran out.
      this.context.budget.poll();
      this.failures.set(key, error instanceof OutOfFuel ? this.ration : Infinity);
      return undefined;
    }
  }
}
