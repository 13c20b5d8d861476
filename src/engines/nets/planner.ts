import { holdsIn } from "../../../translate/languages/petri/predicate.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { StepTable } from "../../../translate/model/stored.js";
import { constant, dualOf, isJunction, isQuantified, negation, partsOf, valueOf, type Query } from "./query.js";
import type { Rewriter } from "./rewriter.js";
import type { Finding, Stages } from "./stages.js";
import type { LazyTrace } from "./traces.js";
import type { Workspace } from "./workspace.js";

/** Each round's slices are this many times the last, so a search that starts anew repeats a third of its work. */
const GROWTH = 4;
/** An inner query or a test may turn out not to be constant, so it never gets more work than this. */
const MAX_INNER_SLICE = 1 << 21;
/** Storing the state space begins when slices have grown by this factor: most queries are decided before. */
const STORING_FROM = 16;
/** The work of storing, as a multiple of the unfinished searches': little while early answers are likely, then much. */
const [EARLY_STORING, LATE_STORING] = [2, 32];
/** With all steps stored, a local search may visit this fraction of them before a global stage takes over. */
const LOCAL_FRACTION = 1 / 64;

const smallestFirst = (queries: readonly Query[]): Query[] =>
  queries
    .map((query) => ({ query, size: partsOf(query).length }))
    .sort((a, b) => a.size - b.size)
    .map(({ query }) => query);

/** The operand of `EF` or `AG`, if that is a state formula. */
function reachedBy(query: Query): Query | undefined {
  const [path] = query.operands;
  const reaches = isQuantified(query) && path.kind === (query.kind === "E" ? "F" : "G");
  return reaches && path.operands[0].isState ? path.operands[0] : undefined;
}

/** For `AG EF φ` and `EF AG φ`, the inner query. */
function recurrentIn(query: Query): Query | undefined {
  const inner = reachedBy(query);
  return inner && query.kind !== "test" && inner.kind === dualOf(query.kind) && reachedBy(inner) ? inner : undefined;
}

/**
 * Decides a query in the initial marking. No one can tell which operand or model will be cheapest, so each round
 * gives every open search an equal slice of the budget, and the next round a larger one. Each answer is a constant
 * that the query is rewritten with. Between rounds the state space is stored, at about the same cost; if that comes to
 * an end, the rest is decided on it from the inside out.
 */
export class Planner {
  /** What is left to decide. */
  private query: Query | undefined;
  private slice: number;
  /** True if the one open search is to run to its end. */
  private isUnbounded = false;
  private readonly traces = new Map<boolean, LazyTrace | undefined>();

  constructor(
    private readonly tree: PathFormula,
    private readonly workspace: Workspace,
    private readonly rewriter: Rewriter,
    private readonly stages: Stages,
    private readonly firstSlice: number,
  ) {
    this.slice = firstSlice;
  }

  /** If an outer slice ends, the next call goes on in the same round. */
  async decide(): Promise<boolean> {
    const { stages, rewriter, workspace } = this;
    const { stateEquation } = workspace;
    if (!this.query) stateEquation.allow(this.firstSlice);
    this.query ??= rewriter.fromTree(this.tree);
    for (; ; this.slice *= GROWTH) {
      const { slice } = this;
      stages.slice = this.isUnbounded ? Infinity : slice;
      const before: string = this.query.key;
      this.query = await this.atRoot(this.query);
      const openAtRoot = stages.unfinished.size;
      if (!this.isUnbounded && slice <= MAX_INNER_SLICE) this.query = await this.inside(this.query, true);
      const value = valueOf(this.query);
      if (value !== undefined) return value;

      const share = slice < STORING_FROM * this.firstSlice ? 0 : slice < MAX_INNER_SLICE ? EARLY_STORING : LATE_STORING;
      if (stages.wantsTable) workspace.store(share * slice * stages.unfinished.size);
      const awaitsTable = stages.wantsTable && workspace.mayFit;
      const { table, isComplete } = workspace.exploration;
      if (awaitsTable && table && slice >= LOCAL_FRACTION * table.targets.length)
        return this.byLabels(this.query, table);

      const goesInside = slice * GROWTH <= MAX_INNER_SLICE;
      const provesMore = goesInside && stateEquation.hasGivenUp;
      if (provesMore) {
        stateEquation.allow(slice * GROWTH);
        this.query = rewriter.again(this.query);
      }
      const isSettled = !provesMore && this.query.key === before;
      if (isSettled && stages.unfinished.size === 0 && stages.limit) throw stages.limit;
      // Starting again wastes work, so the last open search gets all it needs.
      const open = goesInside ? stages.unfinished.size : openAtRoot;
      this.isUnbounded = isSettled && !awaitsTable && (open === 1 || (!goesInside && isComplete));
      stages.unfinished.clear();
    }
  }

  /** Of the last operand at the root that a single path has given this truth. */
  traceFor(holds: boolean): LazyTrace | undefined {
    return this.traces.get(holds);
  }

  /** Labels one part after another. Any label may be the one that lets a short local search decide the rest. */
  private async byLabels(query: Query, table: StepTable): Promise<boolean> {
    const { stages } = this;
    const slice = Math.ceil(LOCAL_FRACTION * table.targets.length) + 1;
    for (;;) {
      let first = query;
      while (isJunction(first)) [first] = smallestFirst(first.operands);
      const part = stages.labels.innermostOpen(first);
      if (part && part !== first) {
        await stages.label(part, table);
        query = this.withoutConstantLabels(query);
      } else if (isQuantified(first)) {
        stages.slice = Infinity;
        if (!(await stages.find(first, "initial"))) throw stages.limit;
      }
      stages.slice = slice;
      query = await this.inside(await this.atRoot(query), true);
      const value = valueOf(query);
      if (value !== undefined) return value;
    }
  }

  private withoutConstantLabels(query: Query): Query {
    const value = this.stages.labels.constantOf(query);
    if (value !== undefined) return constant(value);
    const operands = query.operands.map((operand) => this.withoutConstantLabels(operand));
    const changed = operands.some((operand, at) => operand !== query.operands[at]);
    return changed && query.kind !== "test" ? this.rewriter.make(query.kind, operands) : query;
  }

  /** A query with the same truth in the initial marking. */
  private async atRoot(query: Query): Promise<Query> {
    if (query.kind === "test") return constant(holdsIn(query.predicate, this.workspace.description.net.initial));
    if (isJunction(query)) {
      const operands: Query[] = [];
      for (const operand of smallestFirst(query.operands)) {
        const result = await this.atRoot(operand);
        if (valueOf(result) === (query.kind === "or")) return result;
        operands.push(result);
      }
      return this.rewriter.make(query.kind, operands);
    }
    if (this.stages.labels.covers(query)) return constant(this.stages.holdsInitially(query));
    const isExistential = query.kind === "E";
    const finding = (await this.byTerminalComponents(query)) ?? (await this.stages.find(query, "initial"));
    if (finding?.holds === isExistential) this.traces.set(isExistential, finding.trace);
    return finding ? constant(finding.holds) : query;
  }

  /** `AG EF φ` holds if `EF φ` does in all terminal components, since every marking reaches one. */
  private async byTerminalComponents(query: Query): Promise<Finding | undefined> {
    const inner = recurrentIn(query.kind === "A" ? query : negation(query));
    const finding = inner && (await this.stages.find(inner, "terminal"));
    if (!finding) return undefined;
    const trace: LazyTrace = async () => ({ fired: this.workspace.terminalSearch.firingsTo(finding.failsAt ?? 0) });
    return { holds: finding.holds === (query.kind === "A"), trace };
  }

  /** Replaces the inner `EF` and `AG` that have one truth in all reachable markings, innermost first. */
  private async inside(query: Query, isRoot: boolean): Promise<Query> {
    if (query.kind === "test" || this.stages.labels.covers(query)) return query;
    const operands: Query[] = [];
    for (const operand of query.operands) operands.push(await this.inside(operand, isRoot && isJunction(query)));
    const changed = operands.some((operand, at) => operand !== query.operands[at]);
    const result = changed ? this.rewriter.make(query.kind, operands) : query;
    if (isRoot || !reachedBy(result)) return result;

    // What the initial marking cannot reach, none can. What every terminal component can reach, all can.
    const reached = result.kind === "E";
    const initially = await this.stages.find(result, "initial");
    if (initially?.holds === !reached) return constant(!reached);
    const reaching = reached ? result : negation(result);
    const atEnds = await this.stages.find(recurrentIn(reaching) ?? reaching, "terminal");
    return atEnds?.holds ? constant(reached) : result;
  }
}
