import { LimitError } from "../../../bes/base/errors.js";
import { addCount, FALSE, type Stats } from "../../../bes/solver.js";
import type { Formula } from "../../../translate/formula/formula.js";
import { NetModel } from "../../../translate/languages/petri/model.js";
import type { Marking } from "../../../translate/languages/petri/net.js";
import { complement } from "../../../translate/languages/petri/predicate.js";
import { pathFormula } from "../../../translate/logics/path/formula.js";
import { CachedModel } from "../../../translate/model/cached.js";
import type { Atom, Model, Proposition, State, StepTable } from "../../../translate/model/model.js";
import { StoredModel } from "../../../translate/model/stored.js";
import { ModelView } from "../../../translate/model/view.js";
import type { Run } from "../../pipeline/run.js";
import { decide, type Decision } from "../explicit/decide.js";
import { demandsOf } from "./demands.js";
import { RowOfMarkings } from "./exploration.js";
import { Labels } from "./labels.js";
import { afterOneStep } from "./passes.js";
import { existential, negation, treeOf, type Deadlocks, type Query } from "./query.js";
import { StubbornModel } from "./stubborn-model.js";
import { shortestTrace, traceOfProof, type LazyTrace } from "./traces.js";
import type { Workspace } from "./workspace.js";

/** Where a query is asked: in the initial marking, or in one marking of each terminal component. */
export type Where = "initial" | "terminal";

/** Whether a query holds in all the markings where it was asked. The trace shows an E query true, or an A query false. */
export interface Finding {
  readonly holds: boolean;
  readonly trace?: LazyTrace;
  /** Where it does not hold, the index of a marking in which it fails. */
  readonly failsAt?: number;
}

/** Once the state space is known whole, stubborn sets get no more work than this: their steps cost far more. */
const STUBBORN_WORK_WHEN_COMPLETE = 1 << 18;
const PURPOSE = { everyState: false, inspected: false, exported: false };

/** The model of one stage, whose atom "i" is tests[i]. */
class StageModel extends ModelView {
  constructor(
    inner: Model,
    private readonly tests: readonly Proposition[],
  ) {
    super(inner);
  }

  override get onDemand(): boolean {
    return true;
  }

  override proposition({ text }: Atom): Proposition {
    return this.tests[Number(text)];
  }
}

/** Decides queries with the solver, on each model that suits them in turn. Each search gets one slice of the budget. */
export class Stages {
  /** The work of each slice. */
  slice = 0;
  /** The searches whose slice has ended since the planner last cleared this. */
  readonly unfinished = new Set<string>();
  /** The last limit, other than time, that stopped a search. */
  limit: LimitError | undefined;
  readonly techniques = new Set<string>();
  readonly labels = new Labels();
  private readonly findings = new Map<string, Finding>();
  /** By search: the slice that was too small, or Infinity where a limit stopped it. */
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly settings: { readonly deadlocks: Deadlocks; readonly keepsTraces: boolean },
    private readonly run: Run,
    private readonly stats: Stats,
  ) {}

  /** True if an unfinished search would gain from a stored state space. */
  get wantsTable(): boolean {
    return [...this.unfinished].some((key) => key.startsWith("graph"));
  }

  /** Decides a quantified query in every state of the table. Its own quantified parts must have their labels. */
  async label(query: Query, table: StepTable): Promise<void> {
    this.techniques.add("labelling");
    const { markings } = this.workspace.exploration;
    this.stats.states = markings.stateCount;
    const truths = this.byPasses(query, table);
    if (truths) return this.labels.set(query, truths);
    const states = Array.from({ length: markings.stateCount }, (_, state) => state);
    const { initialRoots, solved } = await this.solve(query, table, markings, states, true);
    this.labels.set(
      query,
      Uint8Array.from(initialRoots, (root) => solved.solution.values[root]),
    );
  }

  /** The label of a query that needs no fixpoint. */
  private byPasses(query: Query, table: StepTable): Uint8Array | undefined {
    const { exploration } = this.workspace;
    const [{ kind, operands }] = query.operands;
    const decisive = Number(query.kind === "E");
    const isPlain = kind === "X" || (kind === (decisive ? "F" : "G") && exploration.isReversible);
    if (!isPlain || !operands[0].isState) return undefined;
    const truths = this.labels.truthsOf(operands[0], exploration.markings);
    if (kind === "X") return afterOneStep(table, truths, decisive, this.settings.deadlocks, this.run.budget);
    return truths.fill(truths.includes(decisive) ? decisive : 1 - decisive);
  }

  /** For a query that the labels cover. */
  holdsInitially(query: Query): boolean {
    const { markings } = this.workspace.exploration;
    return this.labels.testOf(query, markings)(markings.initial[0]);
  }

  /** For a quantified query. Undefined if no search got that far. */
  async find(query: Query, where: Where): Promise<Finding | undefined> {
    const { initial } = this.workspace.description.net;
    const starts =
      where === "initial" ? [initial] : await this.search("terminal", () => this.workspace.terminalSearch.run());
    if (!starts) return undefined;
    const atInitial = starts.length === 1 && starts[0].every((count, place) => count === initial[place]);
    if (starts.length === 1 && query.kind === "A") {
      const dual = await this.find(negation(query), where);
      return dual && { ...dual, holds: !dual.holds, failsAt: 0 };
    }
    const key = `${atInitial} ${query.key}`;
    const [path] = query.operands;
    const isRow = atInitial && path.kind === "F" && this.labels.covers(path.operands[0]);
    const finding =
      this.findings.get(key) ??
      (await this.search(`stubborn ${key}`, () => this.reduced(query, starts))) ??
      (await this.search(`${isRow ? "row" : "graph"} ${this.labels.countIn(query)} ${key}`, () =>
        isRow ? this.alongRow(query) : this.unreduced(query, starts),
      ));
    if (!finding) return undefined;
    this.findings.set(key, finding);
    if (where === "terminal") this.techniques.add("terminal components");
    return finding;
  }

  private async reduced(query: Query, starts: readonly Marking[]): Promise<Finding | undefined> {
    const { description, dependencies, exploration, stateEquation } = this.workspace;
    // Labels go by the states of the shared exploration.
    if (this.labels.countIn(query) > 0) return undefined;
    if (exploration.isComplete && this.slice > STUBBORN_WORK_WHEN_COMPLETE) return undefined;
    const demands = demandsOf(existential(query), () =>
      complement(stateEquation.simplify(description.atoms.deadlock())),
    );
    if (!demands || !dependencies.harmfulTo(demands.guarded).includes(0)) return undefined;
    const markings = new NetModel(description, starts);
    const model = new CachedModel(new StubbornModel(markings, dependencies, demands));
    const decision = await this.solve(query, model, markings, markings.initial, demands.key);
    this.techniques.add("stubborn sets");
    return this.findingOf(decision, markings);
  }

  /** For `EF` of a test, in the initial marking. */
  private async alongRow(query: Query): Promise<Finding> {
    const { exploration } = this.workspace;
    const { markings } = exploration;
    const { holds } = await this.solve(query, new RowOfMarkings(exploration), markings, markings.initial, false);
    const goal = query.operands[0].operands[0];
    return { holds, failsAt: 0, trace: async () => shortestTrace(markings, this.labels.testOf(goal, markings)) };
  }

  private async unreduced(query: Query, starts: readonly Marking[]): Promise<Finding> {
    const { graph, markings, table } = this.workspace.exploration;
    const states = starts.map((marking) => markings.stateOf(marking));
    const steps = !table ? graph : this.slice === Infinity ? table : new StoredModel(table, markings);
    return this.findingOf(await this.solve(query, steps, markings, states, true), markings);
  }

  private findingOf(decision: Decision, markings: NetModel): Finding {
    const { holds, initialRoots, solved } = decision;
    if (!this.settings.keepsTraces) return { holds };
    const failsAt = initialRoots.findIndex((root) => solved.solution.values[root] === FALSE);
    return { holds, failsAt, trace: () => traceOfProof(decision, markings, this.run) };
  }

  /**
   * Solves locally on a model, and globally on a table. Unless `trueDeadlocks`, a state without steps need be no
   * deadlock of the net, and earns no note.
   */
  private solve(
    query: Query,
    steps: Model | StepTable,
    markings: NetModel,
    initial: readonly State[],
    trueDeadlocks: boolean,
  ): Promise<Decision> {
    const { labels } = this;
    const { tree, atoms } = treeOf(query, (part) => labels.covers(part));
    const isLocal = "onDemand" in steps;
    const tests = atoms.map((atom): Proposition => {
      if (isLocal) return { about: "state", holds: labels.testOf(atom, markings) };
      const truths = labels.truthsOf(atom, markings);
      return { about: "state", holds: (state) => truths[state] === 1 };
    });
    const model = isLocal ? new StageModel(steps, tests) : new StoredModel(steps, new StageModel(markings, tests));
    // Rewriting can add levels to a formula that was within the limit.
    const formula = pathFormula(tree, { text: "", deadlocks: this.settings.deadlocks, maxNesting: Infinity });
    const translate: Formula["translate"] = async (...given) => ({
      ...(await formula.translate(...given)),
      ...(!trueDeadlocks && { afterSolving: undefined }),
    });
    addCount(this.stats, "stages", 1);
    return decide({ ...formula, initial, translate }, model, PURPOSE, this.run, this.stats);
  }

  private async search<T>(key: string, task: () => T | Promise<T>): Promise<T | undefined> {
    const { budget } = this.run;
    if ((this.failures.get(key) ?? 0) >= this.slice) return undefined;
    try {
      const ended = await budget.sliceAsync({ work: this.slice }, async () => ({ result: await task() }));
      if (ended) return ended.result;
      this.unfinished.add(key);
      this.failures.set(key, this.slice);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.limit = error;
      this.failures.set(key, Infinity);
      // Throws again if it was time or memory that ran out.
      budget.poll();
    }
    return undefined;
  }
}
