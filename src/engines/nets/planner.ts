import { holdsIn, type Predicate } from "../../../translate/languages/petri/predicate.js";
import type { StepTable } from "../../../translate/model/model.js";
import { Conjectures } from "./invariants.js";
import {
  constant,
  existential,
  goalOf,
  isJunction,
  isQuantified,
  negation,
  node,
  partsOf,
  reachedBy,
  recurrentIn,
  rootOperands,
  smallestFirst,
  test,
  valueOf,
  type Query,
} from "./query.js";
import { plainRules, Rewriter, settledBy } from "./rewriter.js";
import { Round, type Finding, type Inquiry } from "./round.js";
import * as schedule from "./schedule.js";
import { Stages } from "./stages.js";
import { Reduction, type ReducedNet } from "./structure/reduction.js";
import type { LazyTrace } from "./traces.js";
import { WalkProver } from "./walks/prover.js";
import { Workspace } from "./workspace.js";

/** The searches for one quantified query that keep their progress between rounds. */
interface Progress {
  walks?: WalkProver;
  reduction?: Reduction;
  /** Null if the net does not shrink. */
  reduced?: { readonly net: ReducedNet; readonly planner: Planner } | null;
}

/**
 * Decides a query in the initial marking. No one can tell which operand or method will be cheapest, so each round
 * gives every open search a slice of the budget, and the next round a larger one. Each answer is a constant that the
 * query is rewritten with. Between rounds the state space is stored; if that comes to an end, the rest is decided on it
 * from the inside out.
 */
export class Planner {
  /** What is left to decide. */
  private query: Query | undefined;
  private readonly firstSlice: number;
  private slice: number;
  private readonly round: Round;
  private readonly stages: Stages;
  /** The plain one needs no look at the net's structure, which on a large net takes longer than an easy query. */
  private readonly plainRewriter: Rewriter;
  private readonly rewriter: Rewriter;
  private readonly conjectures = new Conjectures();
  private readonly progress = new Map<string, Progress>();
  private readonly findings = new Map<string, Finding>();
  private readonly traces = new Map<boolean, LazyTrace | undefined>();

  constructor(
    private readonly makeQuery: (rewriter: Rewriter) => Query,
    private readonly workspace: Workspace,
    private readonly inquiry: Inquiry,
  ) {
    const plain = plainRules(workspace.description, inquiry.deadlocks);
    this.slice = this.firstSlice = inquiry.firstSlice * (1 + workspace.size / schedule.SIZE_PER_FIRST_SLICE);
    this.round = new Round(inquiry.run);
    this.stages = new Stages(workspace, inquiry, this.round);
    this.plainRewriter = new Rewriter(plain);
    this.rewriter = inquiry.without.has("state equation")
      ? this.plainRewriter
      : new Rewriter({
          ...plain,
          simplify: (predicate) => workspace.invariants.simplify(predicate, this.conjectures),
          isTransient: (within, atEnd) => workspace.invariants.isTransient(within, atEnd, this.conjectures),
        });
  }

  /** If an outer slice ends, the next call goes on in the same round. */
  async decide(): Promise<boolean> {
    for (; ; this.slice *= schedule.GROWTH) {
      const value = await this.playRound(this.slice);
      if (value !== undefined) return value;
      const { unfinished, limit } = this.round;
      if (limit && unfinished.size === 0 && this.slice >= schedule.SLICE_AFTER_LIMIT) throw limit;
    }
  }

  /** Of the last operand at the root that a single path has given this truth. */
  traceFor(holds: boolean): LazyTrace | undefined {
    return this.traces.get(holds);
  }

  private async playRound(slice: number): Promise<boolean | undefined> {
    const { round, workspace } = this;
    round.begin(slice);
    if (!this.query) {
      const query = await this.atRoot(this.makeQuery(this.plainRewriter), this.byInitialMarking, this.plainRewriter);
      this.query = valueOf(query) === undefined ? this.rewriter.again(query) : query;
    }
    this.query = await this.atRoot(this.query, this.byWalks);
    while (valueOf(this.query) === undefined && (await this.simplify(this.query)))
      this.query = await this.atRoot(this.query, this.byWalks);
    this.query = await this.atRoot(this.query, (operand) => this.bySearches(operand, 1));
    if (valueOf(this.query) === undefined && slice > this.firstSlice) {
      const parts = 1 + partsOf(this.query).filter((part) => reachedBy(part) ?? this.openChange(part)).length;
      this.query = await this.inside(this.query, true, this.uncertainShare / parts);
    }
    if (valueOf(this.query) !== undefined || !this.stages.wantsTable) return valueOf(this.query);
    if (slice >= schedule.STORING_FROM * this.firstSlice)
      workspace.store(slice * (slice < schedule.MAX_WHOLE_SLICE ? schedule.EARLY_STORING : schedule.LATE_STORING));
    const { table } = workspace.exploration;
    return table && slice >= schedule.LOCAL_FRACTION * table.targets.length
      ? this.byLabels(this.query, table)
      : undefined;
  }

  /** Of a slice, for a method that may never succeed. */
  private get uncertainShare(): number {
    const isSpaceKnown = this.workspace.isExplored;
    return Math.max(
      schedule.LATE_SHARE,
      Math.min(1, (isSpaceKnown ? this.firstSlice : schedule.MAX_WHOLE_SLICE) / this.round.slice),
    );
  }

  /** Of the work that walks get in later rounds. The part of the slice that covers set-up is never cut. */
  private get walkingFactor(): number {
    const { firstSlice, round, inquiry } = this;
    return round.slice > firstSlice ? 1 : 1 - ((1 - schedule.OPENING_WALKS) * inquiry.firstSlice) / firstSlice;
  }

  /** Works on the conjectures that rewriting the query raises. True if that has changed the query. */
  private async simplify(query: Query): Promise<boolean> {
    const { conjectures, workspace, inquiry } = this;
    if (rootOperands(query).every((operand) => this.progressOf(operand).reduced)) return false;
    const changed = await this.round.turn(`invariants ${query.key}`, this.uncertainShare, (work) => {
      conjectures.clear();
      this.rewriter.again(query);
      workspace.invariants.refute(conjectures, schedule.REFUTING_SHARE * this.walkingFactor * work);
      const means = workspace.invariants.prove(conjectures, schedule.PROVING_SHARE * work);
      const rewritten = this.rewriter.again(query);
      if (rewritten.key === query.key) return undefined;
      for (const each of means) inquiry.techniques.add(each);
      return (this.query = rewritten);
    });
    return changed !== undefined;
  }

  /** A query with the same truth in the initial marking. */
  private async atRoot(
    query: Query,
    find: (operand: Query) => Promise<Finding | undefined>,
    rewriter = this.rewriter,
  ): Promise<Query> {
    if (query.kind === "test") return constant(holdsIn(query.predicate, this.workspace.description.net.initial));
    if (isJunction(query)) {
      const operands: Query[] = [];
      for (const operand of smallestFirst(query.operands)) {
        const result = await this.atRoot(operand, find, rewriter);
        if (valueOf(result) === (query.kind === "or")) return result;
        operands.push(result);
      }
      return operands.every((each) => query.operands.includes(each)) ? query : rewriter.make(query.kind, operands);
    }
    if (this.stages.labels.covers(query)) return constant(this.stages.holdsInitially(query));
    const finding = this.findings.get(query.key) ?? (await find(query));
    if (!finding) return query;
    this.findings.set(query.key, finding);
    this.progress.delete(query.key);
    if (finding.holds === (query.kind === "E")) this.traces.set(finding.holds, finding.trace);
    return constant(finding.holds);
  }

  private progressOf({ key }: Query): Progress {
    let progress = this.progress.get(key);
    if (!progress) this.progress.set(key, (progress = {}));
    return progress;
  }

  private readonly byInitialMarking = async (query: Query): Promise<Finding | undefined> => {
    const { initial } = this.workspace.description.net;
    const holds = [true, false].find((truth) => holdsIn(settledBy(query, truth), initial) === truth);
    return holds === undefined ? undefined : { holds, trace: async () => ({ fired: [] }) };
  };

  private readonly byWalks = async (query: Query): Promise<Finding | undefined> => {
    const { description, dependencies, invariants } = this.workspace;
    const { deadlocks, without, techniques } = this.inquiry;
    const progress = this.progressOf(query);
    if (progress.reduced || without.has("walks")) return undefined;
    const goal = goalOf(query);
    if (goal && !without.has("state equation") && invariants.isReached(goal)) {
      techniques.add("walks");
      return { holds: query.kind === "E" };
    }
    return this.round.turn(
      `walks ${query.key}`,
      schedule.WALKING_SHARE * this.walkingFactor * this.uncertainShare,
      (work) => {
        const walks = (progress.walks ??= new WalkProver(query, description, dependencies, deadlocks));
        const holds = walks.decide(work, goal && invariants.countsFor(goal));
        if (holds === undefined) return undefined;
        techniques.add("walks");
        const { trace = { fired: [] } } = walks;
        return { holds, trace: async () => trace };
      },
    );
  };

  /** On a reduced net if there is one, and else on this one. */
  private async bySearches(query: Query, share: number): Promise<Finding | undefined> {
    const { round, stages, workspace } = this;
    const reduced = workspace.isExplored ? undefined : await this.reducedFor(query, share);
    if (!reduced) return (await this.byTerminalComponents(query, share)) ?? stages.find(query, "initial", share);
    const { net, planner } = reduced;
    const key = `reduced ${query.key}`;
    return round.turn(key, share, async (work) => {
      const holds = await planner.playRound(work);
      round.limit ??= planner.round.limit;
      if (holds === undefined && planner.round.unfinished.size > 0) round.unfinished.add(key);
      if (holds === undefined) return undefined;
      this.inquiry.techniques.add("structural reduction");
      const trace = planner.traceFor(holds);
      return { holds, trace: trace && (() => trace().then((found) => found && net.lift(found))) };
    });
  }

  private async reducedFor(query: Query, share: number): Promise<Progress["reduced"]> {
    const { description, dependencies } = this.workspace;
    const progress = this.progressOf(query);
    const isWanted = this.round.slice > this.firstSlice && !this.inquiry.without.has("structural reduction");
    if (progress.reduced !== undefined || !isWanted || !Reduction.suits(query)) return progress.reduced;
    await this.round.search(`reducing ${query.key}`, schedule.REDUCING_SHARE * share, () => {
      const net = (progress.reduction ??= new Reduction(query, description, dependencies)).run();
      const make = (rewriter: Rewriter): Query => rewriter.again(net?.query ?? query);
      progress.reduced = net
        ? { net, planner: new Planner(make, new Workspace(net.description, true), this.inquiry) }
        : null;
      progress.reduction = undefined;
    });
    return progress.reduced;
  }

  /** `AG EF φ` holds if `EF φ` does in all terminal components, since every marking reaches one. */
  private async byTerminalComponents(query: Query, share: number): Promise<Finding | undefined> {
    const inner = recurrentIn(query.kind === "A" ? query : negation(query));
    const finding = inner && (await this.stages.find(inner, "terminal", share));
    if (!finding) return undefined;
    const trace: LazyTrace = async () => ({ fired: this.workspace.terminalSearch.firingsTo(finding.failsAt ?? 0) });
    return { holds: finding.holds === (query.kind === "A"), trace };
  }

  /** Replaces the tests, and the inner `EF` and `AG`, that have one truth in all reachable markings, innermost first. */
  private async inside(query: Query, isRoot: boolean, share: number): Promise<Query> {
    if (query.kind === "test") return this.searchedTest(query, share);
    const isWhole = isRoot && isQuantified(query) && (this.progressOf(query).reduced || goalOf(query));
    if (isWhole || this.stages.labels.covers(query)) return query;
    const operands: Query[] = [];
    for (const operand of query.operands) operands.push(await this.inside(operand, isRoot && isJunction(query), share));
    const changed = operands.some((operand, at) => operand.key !== query.operands[at].key);
    const result = changed ? this.rewriter.make(query.kind, operands) : query;
    if (isRoot || !reachedBy(result)) return result;

    // What the initial marking cannot reach, none can. What every terminal component can reach, all can.
    const reaching = existential(result);
    if (!goalOf(reaching) && (await this.anyhow(reaching, share)) === false) return constant(result.kind === "A");
    const atEnds = await this.stages.find(recurrentIn(reaching) ?? reaching, "terminal", share);
    return atEnds?.holds ? constant(result.kind === "E") : result;
  }

  /** A test that no walk has changed may be constant for a reason that the state equation does not see. */
  private async searchedTest(query: Query, share: number): Promise<Query> {
    const change = this.openChange(query);
    const isReached = change && (await this.anyhow(node("E", [node("F", [test(change)])]), share));
    if (change && isReached !== undefined) this.workspace.invariants.learn(change, !isReached);
    return isReached === false ? constant(change?.key !== query.key) : query;
  }

  /** For a test that is conjectured to be constant, the predicate under which it would differ from the start. */
  private openChange(query: Query): Predicate | undefined {
    const { invariants } = this.workspace;
    const change = query.kind === "test" ? invariants.changeOf(query.predicate) : undefined;
    return change && this.conjectures.unreachable.has(change.key) && invariants.isOpen(change) ? change : undefined;
  }

  private async anyhow(query: Query, share: number): Promise<boolean | undefined> {
    const finding = this.findings.get(query.key) ?? (await this.bySearches(query, share));
    if (finding) this.findings.set(query.key, finding);
    return finding?.holds;
  }

  /** Labels one part after another. Any label may be the one that lets a short local search decide the rest. */
  private async byLabels(query: Query, table: StepTable): Promise<boolean> {
    const { stages, round } = this;
    const share = Math.ceil(schedule.LOCAL_FRACTION * table.targets.length + 1) / round.slice;
    for (;;) {
      let first = query;
      while (isJunction(first)) [first] = smallestFirst(first.operands);
      const part = stages.labels.innermostOpen(first);
      if (part && part !== first) {
        await stages.label(part, table);
        query = stages.labels.withoutConstants(query, this.rewriter);
      } else if (isQuantified(first) && !(await stages.find(first, "initial", Infinity))) throw round.limit;
      this.query = query = await this.atRoot(query, (operand) => stages.find(operand, "initial", share));
      const value = valueOf(query);
      if (value !== undefined) return value;
    }
  }
}
