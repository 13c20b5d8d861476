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
import { Rewriter } from "./rewriter.js";
import { Round, type Finding, type Inquiry } from "./round.js";
import { Stages } from "./stages.js";
import { Reduction, type ReducedNet } from "./structure/reduction.js";
import type { LazyTrace } from "./traces.js";
import { WalkProver } from "./walks/prover.js";
import { Workspace } from "./workspace.js";

/** Each round's slices are this many times the last, so a search that starts anew repeats a third of its work. */
const GROWTH = 4;
/** The first slice grows by itself for each so many places, transitions and arcs, so that it covers a search's set-up. */
const SIZE_PER_FIRST_SLICE = 1 << 13;
/** Walks, proofs and inner queries may never succeed. Beyond this slice they get only a part of it, and stop at a limit. */
const MAX_WHOLE_SLICE = 1 << 22;
const LATE_SHARE = 1 / 8;
/** Walks decide more of the contest's queries than all the other means together. */
const WALKING_SHARE = 4;
/** In the first round, walks get only this part of their work: on a small net, most proofs take less than a walk. */
const OPENING_WALKS = 1 / 64;
/** Walks against conjectures only spare the state equation some failures. */
const REFUTING_SHARE = 1 / 4;
/** A reduction goes on where it stopped, and helps every later search. */
const REDUCING_SHARE = 4;
/** Storing the state space begins when slices have grown by this factor: most queries are decided before. */
const STORING_FROM = 16;
/** The work of storing, as a multiple of a slice: little while early answers are likely, then much. */
const [EARLY_STORING, LATE_STORING] = [1, 16];
/** With all steps stored, a local search may visit this fraction of them before a global stage takes over. */
const LOCAL_FRACTION = 1 / 64;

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
    const { description, invariants, dependencies } = workspace;
    const isPlain = inquiry.without.has("state equation");
    this.slice = this.firstSlice = inquiry.firstSlice * (1 + dependencies.size / SIZE_PER_FIRST_SLICE);
    this.round = new Round(inquiry.run);
    this.stages = new Stages(workspace, inquiry, this.round);
    this.rewriter = new Rewriter({
      resolve: (atom) => description.predicate(atom),
      simplify: (predicate) => (isPlain ? predicate : invariants.simplify(predicate, this.conjectures)),
      isTransient: (within, atEnd) => !isPlain && invariants.isTransient(within, atEnd, this.conjectures),
      pathsEndAt: inquiry.deadlocks === "finite" ? () => description.atoms.deadlock() : undefined,
    });
  }

  /** If an outer slice ends, the next call goes on in the same round. */
  async decide(): Promise<boolean> {
    for (; ; this.slice *= GROWTH) {
      const value = await this.playRound(this.slice);
      if (value !== undefined) return value;
      const { unfinished, limit } = this.round;
      if (limit && unfinished.size === 0 && this.slice >= MAX_WHOLE_SLICE / GROWTH ** 3) throw limit;
    }
  }

  /** Of the last operand at the root that a single path has given this truth. */
  traceFor(holds: boolean): LazyTrace | undefined {
    return this.traces.get(holds);
  }

  private async playRound(slice: number): Promise<boolean | undefined> {
    const { round, workspace } = this;
    round.begin(slice);
    this.query ??= this.makeQuery(this.rewriter);
    this.query = await this.atRoot(this.query, this.byWalks);
    while (valueOf(this.query) === undefined && (await this.simplify(this.query)))
      this.query = await this.atRoot(this.query, this.byWalks);
    this.query = await this.atRoot(this.query, (operand) => this.bySearches(operand, 1));
    if (valueOf(this.query) === undefined && slice > this.firstSlice) {
      const parts = 1 + partsOf(this.query).filter((part) => reachedBy(part) ?? this.openChange(part)).length;
      this.query = await this.inside(this.query, true, this.uncertainShare / parts);
    }
    if (valueOf(this.query) !== undefined || !this.stages.wantsTable) return valueOf(this.query);
    if (slice >= STORING_FROM * this.firstSlice)
      workspace.store(slice * (slice < MAX_WHOLE_SLICE ? EARLY_STORING : LATE_STORING));
    const { table } = workspace.exploration;
    return table && slice >= LOCAL_FRACTION * table.targets.length ? this.byLabels(this.query, table) : undefined;
  }

  /** Of a slice, for a method that may never succeed. */
  private get uncertainShare(): number {
    const isSpaceKnown = this.workspace.exploration.isComplete;
    return Math.max(LATE_SHARE, Math.min(1, (isSpaceKnown ? this.firstSlice : MAX_WHOLE_SLICE) / this.round.slice));
  }

  /** Of the work that walks get in later rounds. The part of the slice that covers set-up is never cut. */
  private get walkingFactor(): number {
    const { firstSlice, round, inquiry } = this;
    return round.slice > firstSlice ? 1 : 1 - ((1 - OPENING_WALKS) * inquiry.firstSlice) / firstSlice;
  }

  /** Works on the conjectures that rewriting the query raises. True if that has changed the query. */
  private async simplify(query: Query): Promise<boolean> {
    const { conjectures, workspace, inquiry } = this;
    if (rootOperands(query).every((operand) => this.progressOf(operand).reduced)) return false;
    const changed = await this.round.turn(`invariants ${query.key}`, this.uncertainShare, (work) => {
      conjectures.clear();
      this.rewriter.again(query);
      workspace.invariants.refute(conjectures, REFUTING_SHARE * this.walkingFactor * work);
      const means = workspace.invariants.prove(conjectures, work);
      const rewritten = this.rewriter.again(query);
      if (rewritten.key === query.key) return undefined;
      for (const each of means) inquiry.techniques.add(each);
      return (this.query = rewritten);
    });
    return changed !== undefined;
  }

  /** A query with the same truth in the initial marking. */
  private async atRoot(query: Query, find: (operand: Query) => Promise<Finding | undefined>): Promise<Query> {
    if (query.kind === "test") return constant(holdsIn(query.predicate, this.workspace.description.net.initial));
    if (isJunction(query)) {
      const operands: Query[] = [];
      for (const operand of smallestFirst(query.operands)) {
        const result = await this.atRoot(operand, find);
        if (valueOf(result) === (query.kind === "or")) return result;
        operands.push(result);
      }
      return operands.every((each) => query.operands.includes(each)) ? query : this.rewriter.make(query.kind, operands);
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
    return this.round.turn(`walks ${query.key}`, WALKING_SHARE * this.walkingFactor * this.uncertainShare, (work) => {
      const walks = (progress.walks ??= new WalkProver(query, description, dependencies, deadlocks));
      const holds = walks.decide(work, goal && invariants.countsFor(goal));
      if (holds === undefined) return undefined;
      techniques.add("walks");
      const { trace = { fired: [] } } = walks;
      return { holds, trace: async () => trace };
    });
  };

  /** On a reduced net if there is one, and else on this one. */
  private async bySearches(query: Query, share: number): Promise<Finding | undefined> {
    const { round, stages, workspace } = this;
    const reduced = workspace.exploration.isComplete ? undefined : await this.reducedFor(query, share);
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
    await this.round.search(`reducing ${query.key}`, REDUCING_SHARE * share, () => {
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
    const share = Math.ceil(LOCAL_FRACTION * table.targets.length + 1) / round.slice;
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
