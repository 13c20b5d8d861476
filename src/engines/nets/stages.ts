import { NONE } from "../../../bes/base/int-list.js";
import { addCount, FALSE } from "../../../bes/solver.js";
import type { Formula } from "../../../translate/formula/formula.js";
import { NetModel } from "../../../translate/languages/petri/model.js";
import type { Marking } from "../../../translate/languages/petri/net.js";
import { complement } from "../../../translate/languages/petri/predicate.js";
import { pathFormula } from "../../../translate/logics/path/formula.js";
import { CachedModel } from "../../../translate/model/cached.js";
import type { Atom, Model, Proposition, State, StepTable } from "../../../translate/model/model.js";
import { StoredModel } from "../../../translate/model/stored.js";
import { ModelView } from "../../../translate/model/view.js";
import { decide, type Decision } from "../explicit/decide.js";
import { demandsOf } from "./stubborn/demands.js";
import { Labels } from "./stored/labels.js";
import { afterOneStep } from "./stored/passes.js";
import { existential, goalOf, negation, reachedBy, treeOf, type Query } from "./query.js";
import type { Finding, Inquiry, Round } from "./round.js";
import { ReachabilitySearch } from "./stubborn/reachability.js";
import { StubbornModel } from "./stubborn/model.js";
import { shortestTrace, traceOfProof, type Firings } from "./traces.js";
import { WalkProver } from "./walks/prover.js";
import type { Workspace } from "./workspace.js";

/** Where a query is asked: in the initial marking, or in one marking of each terminal component. */
export type Where = "initial" | "terminal";

/** Once the state space is known whole, stubborn sets get no more work than this: their steps cost far more. */
const STUBBORN_WORK_WHEN_COMPLETE = 1 << 18;
/** The search for terminal components goes on between formulas, and serves all their inner queries. */
const TERMINAL_SHARE = 1 / 2;
const PURPOSE = { everyState: false, inspected: false, exported: false };

/** The model of one stage, whose atom "i" is tests[i]. */
class StageModel extends ModelView {
  constructor(
    inner: Model,
    private readonly tests: readonly Proposition[],
  ) {
    super(inner);
  }

  override proposition({ text }: Atom): Proposition {
    return this.tests[Number(text)];
  }
}

/** Decides queries by searching the state space, with stubborn sets where they keep the query's truth. */
export class Stages {
  readonly labels = new Labels();
  private readonly findings = new Map<string, Finding>();
  /** By query: the search with stubborn sets, and how many markings of the shared exploration have been tested. */
  private readonly searches = new Map<string, ReachabilitySearch>();
  private readonly tested = new Map<string, { readonly markings: NetModel; count: number }>();
  /** By query: in how many terminal components walks have proved it. */
  private readonly walks = new Map<string, { readonly prover: WalkProver; proved: number }>();

  constructor(
    private readonly workspace: Workspace,
    private readonly inquiry: Inquiry,
    private readonly round: Round,
  ) {}

  /** True if an unfinished search would gain from a stored state space. */
  get wantsTable(): boolean {
    return [...this.round.unfinished].some((key) => key.startsWith("graph"));
  }

  /** Decides a quantified query in every state of the table. Its own quantified parts must have their labels. */
  async label(query: Query, table: StepTable): Promise<void> {
    this.inquiry.techniques.add("labelling");
    const { markings } = this.workspace.exploration;
    this.inquiry.stats.states = markings.stateCount;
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
    if (kind === "X") return afterOneStep(table, truths, decisive, this.inquiry.deadlocks, this.inquiry.run.budget);
    return truths.fill(truths.includes(decisive) ? decisive : 1 - decisive);
  }

  /** For a query that the labels cover. */
  holdsInitially(query: Query): boolean {
    const { markings } = this.workspace.exploration;
    return this.labels.testOf(query, markings)(markings.initial[0]);
  }

  /** For a quantified query. Each search gets this share of a slice. Undefined if none got that far. */
  async find(query: Query, where: Where, share: number): Promise<Finding | undefined> {
    const { round, workspace } = this;
    const { initial } = workspace.description.net;
    const starts =
      where === "initial"
        ? [initial]
        : await round.search("terminal", Math.max(share, TERMINAL_SHARE), () => workspace.terminalSearch.run());
    if (!starts) return undefined;
    const walked = where === "terminal" ? await this.walkedFrom(starts, query, share) : undefined;
    if (walked) return walked;
    if (starts.length === 1 && query.kind === "A") {
      const dual = await this.find(negation(query), where, share);
      return dual && { ...dual, holds: !dual.holds, failsAt: 0 };
    }
    const atInitial = starts.length === 1 && starts[0].every((count, place) => count === initial[place]);
    const key = `${atInitial} ${query.key}`;
    const reached = atInitial ? reachedBy(query) : undefined;
    const goal = reached && this.labels.covers(reached) ? reached : undefined;
    const finding =
      this.findings.get(key) ??
      (await round.search(`stubborn ${key}`, share, () => this.reduced(query, starts, key))) ??
      (await round.search(`${goal ? "sweep" : "graph"} ${this.labels.countIn(query)} ${key}`, share, () =>
        goal ? this.sweep(goal) : this.unreduced(query, starts, share),
      ));
    if (!finding) return undefined;
    this.findings.set(key, finding);
    this.searches.delete(key);
    if (where === "terminal") this.inquiry.techniques.add("terminal components");
    return finding;
  }

  private async walkedFrom(starts: readonly Marking[], query: Query, share: number): Promise<Finding | undefined> {
    const { description, dependencies } = this.workspace;
    const { deadlocks, without, techniques, run } = this.inquiry;
    if (without.has("walks")) return undefined;
    return this.round.turn(`terminal walks ${query.key}`, share, (work) => {
      const walks = this.walks.get(query.key) ?? {
        prover: new WalkProver(query, description, dependencies, deadlocks),
        proved: 0,
      };
      this.walks.set(query.key, walks);
      let holds: boolean | undefined = true;
      for (
        const until = run.budget.spent + work;
        holds && walks.proved < starts.length;
        walks.proved += Number(holds === true)
      )
        holds =
          run.budget.spent < until ? walks.prover.decideAt(starts[walks.proved], until - run.budget.spent) : undefined;
      if (holds !== undefined) techniques.add("terminal components").add("walks");
      return holds === undefined ? undefined : { holds, failsAt: walks.proved };
    });
  }

  private async reduced(query: Query, starts: readonly Marking[], key: string): Promise<Finding | undefined> {
    const { description, dependencies, exploration } = this.workspace;
    // Labels go by the states of the shared exploration.
    if (this.labels.countIn(query) > 0) return undefined;
    if (exploration.isComplete && this.round.slice > STUBBORN_WORK_WHEN_COMPLETE) return undefined;
    let search = this.searches.get(key);
    if (!search) {
      const demands = demandsOf(existential(query), () => complement(description.atoms.deadlock()));
      if (!demands || !dependencies.harmfulTo(demands.guarded).includes(0)) return undefined;
      const markings = new NetModel(description, starts);
      const model = new StubbornModel(markings, dependencies, demands);
      const goal = starts.length === 1 ? goalOf(query) : undefined;
      if (!goal) {
        const decision = await this.solve(query, new CachedModel(model), markings, markings.initial, demands.key);
        this.inquiry.techniques.add("stubborn sets");
        return this.findingOf(decision, markings);
      }
      this.searches.set(key, (search = new ReachabilitySearch(markings, model, markings.testOf(goal))));
    }
    const found = search.run();
    this.inquiry.techniques.add("stubborn sets");
    this.inquiry.stats.states = search.markings.stateCount;
    const trace = this.inquiry.keepsTraces ? async (): Promise<Firings> => search.traceTo(found) : undefined;
    return { holds: found !== NONE, failsAt: 0, trace };
  }

  /** Whether some reachable marking passes the test. */
  private sweep(goal: Query): Finding {
    const { exploration } = this.workspace;
    const { markings } = exploration;
    const isGoal = this.labels.testOf(goal, markings);
    let tested = this.tested.get(goal.key);
    if (tested?.markings !== markings) this.tested.set(goal.key, (tested = { markings, count: 0 }));
    while (exploration.reaches(tested.count) && !isGoal(tested.count)) {
      tested.count++;
      this.inquiry.run.budget.spend(markings.fireCost);
    }
    this.inquiry.stats.states = markings.stateCount;
    return {
      holds: tested.count < markings.stateCount,
      failsAt: 0,
      trace: async () => shortestTrace(markings, isGoal),
    };
  }

  private async unreduced(query: Query, starts: readonly Marking[], share: number): Promise<Finding> {
    const { graph, markings, table } = this.workspace.exploration;
    const states = starts.map((marking) => markings.stateOf(marking));
    const steps = !table ? graph : share === Infinity ? table : new StoredModel(table, markings);
    return this.findingOf(await this.solve(query, steps, markings, states, true), markings);
  }

  private findingOf(decision: Decision, markings: NetModel): Finding {
    const { holds, initialRoots, solved } = decision;
    if (!this.inquiry.keepsTraces) return { holds };
    const failsAt = initialRoots.findIndex((root) => solved.solution.values[root] === FALSE);
    return { holds, failsAt, trace: () => traceOfProof(decision, markings, this.inquiry.run) };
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
    const formula = pathFormula(tree, { text: "", deadlocks: this.inquiry.deadlocks, maxNesting: Infinity });
    const translate: Formula["translate"] = async (...given) => ({
      ...(await formula.translate(...given)),
      solveLocally: isLocal,
      ...((!trueDeadlocks || this.workspace.isReduced) && { afterSolving: undefined }),
    });
    addCount(this.inquiry.stats, "stages", 1);
    return decide({ ...formula, initial, translate }, model, PURPOSE, this.inquiry.run, this.inquiry.stats);
  }
}
