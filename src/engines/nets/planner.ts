import type { StepTable } from "../../../translate/model/stored.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { Marking } from "../../../translate/languages/petri/net.js";
import { holdsIn } from "../../../translate/languages/petri/predicate.js";
import type { Attempts } from "./attempts.js";
import { constant, dualOf, isJunction, isQuantified, partsOf, valueOf, type Query } from "./query.js";
import type { Rewriter } from "./rewriter.js";
import type { StateEquation } from "./state-equation.js";

const GROWTH = 4;
/** An inner query or a test may turn out not to be constant, so it never gets more work than this. */
const MAX_INNER_RATION = 1 << 21;
/** How many operations on the state equation count as one unit of work. */
const OPERATIONS_PER_UNIT = 32;

/** The state space is stored from the round with this many times the first ration. */
const STORING_FROM = 16;
/** The work of storing for each unit of a starved search: little while early answers are likely, and then much. */
const [EARLY_STORING, LATE_STORING] = [2, 32];
/** With all steps stored, a local search gets the work of one in so many: a global stage is then the better bet. */
const STEPS_PER_UNIT = 64;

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
 * gives every open question the same ration of work, and the next round four times as much. Each answer is a
 * constant that the query is rewritten with. Between rounds the state space is stored, at about the same cost; if that
 * comes to an end, the rest is decided on it from the inside out.
 */
export class Planner {
  constructor(
    private readonly initial: Marking,
    private readonly rewriter: Rewriter,
    private readonly stateEquation: StateEquation,
    private readonly attempts: Attempts,
  ) {}

  async decide(tree: PathFormula, firstRation: number): Promise<boolean> {
    const { attempts, rewriter, stateEquation } = this;
    stateEquation.allow(OPERATIONS_PER_UNIT * firstRation);
    let query = rewriter.fromTree(tree);
    for (let ration = firstRation, unbounded = false; ; ration *= GROWTH) {
      attempts.ration = unbounded ? Infinity : ration;
      attempts.starved = attempts.starvedOnGraph = 0;
      const before = query.key;
      query = await this.atRoot(query);
      const starvedAtRoot = attempts.starved;
      if (!unbounded && ration <= MAX_INNER_RATION) query = await this.inside(query, true);
      const value = valueOf(query);
      if (value !== undefined) return value;

      const wantsTable = attempts.starvedOnGraph > 0;
      const share = ration < STORING_FROM * firstRation ? 0 : ration < MAX_INNER_RATION ? EARLY_STORING : LATE_STORING;
      const awaitsTable = wantsTable && attempts.store(share * ration * attempts.starved);
      const { table } = attempts;
      if (awaitsTable && table && STEPS_PER_UNIT * ration >= table.targets.length) return this.byLabels(query, table);

      const goesInside = ration * GROWTH <= MAX_INNER_RATION;
      const provesMore = goesInside && stateEquation.isStarved;
      if (provesMore) {
        stateEquation.allow(OPERATIONS_PER_UNIT * ration * GROWTH);
        query = rewriter.again(query);
      }
      const isSettled = !provesMore && query.key === before;
      if (isSettled && attempts.starved === 0 && attempts.limit) throw attempts.limit;
      // Starting again wastes work, so the last open question gets all it needs.
      const open = goesInside ? attempts.starved : starvedAtRoot;
      unbounded = isSettled && !awaitsTable && (open === 1 || (!goesInside && attempts.isSpaceKnown));
    }
  }

  /** Labels one part after another. Any label may be the one that lets a short local search decide the rest. */
  private async byLabels(query: Query, table: StepTable): Promise<boolean> {
    const { attempts } = this;
    const ration = Math.ceil(table.targets.length / STEPS_PER_UNIT) + 1;
    for (;;) {
      let first = query;
      while (isJunction(first)) [first] = smallestFirst(first.operands);
      const part = attempts.labels.innermostOpen(first);
      if (part && part !== first) {
        await attempts.label(part, table);
        query = this.withoutConstantLabels(query);
      } else if (isQuantified(first)) {
        attempts.ration = Infinity;
        if (!(await attempts.truths(first, "initial"))) throw attempts.limit;
      }
      attempts.ration = ration;
      query = await this.inside(await this.atRoot(query), true);
      const value = valueOf(query);
      if (value !== undefined) return value;
    }
  }

  private withoutConstantLabels(query: Query): Query {
    const value = this.attempts.labels.constantOf(query);
    if (value !== undefined) return constant(value);
    const operands = query.operands.map((operand) => this.withoutConstantLabels(operand));
    const changed = operands.some((operand, at) => operand !== query.operands[at]);
    return changed && query.kind !== "test" ? this.rewriter.make(query.kind, operands) : query;
  }

  /** A query with the same truth in the initial marking. */
  private async atRoot(query: Query): Promise<Query> {
    if (query.kind === "test") return constant(holdsIn(query.predicate, this.initial));
    if (isJunction(query)) {
      const operands: Query[] = [];
      for (const operand of smallestFirst(query.operands)) {
        const result = await this.atRoot(operand);
        if (valueOf(result) === (query.kind === "or")) return result;
        operands.push(result);
      }
      return this.rewriter.make(query.kind, operands);
    }
    if (this.attempts.labels.covers(query)) return constant(this.attempts.holdsInitially(query));
    const inner = recurrentIn(query);
    // From every marking, a terminal component can be reached; and there, all markings reach each other.
    const truths =
      (inner && (await this.attempts.truths(inner, "terminal"))) ?? (await this.attempts.truths(query, "initial"));
    return truths ? constant(query.kind === "E" ? truths.includes(1) : !truths.includes(0)) : query;
  }

  /** Replaces the inner `EF` and `AG` that have one truth in all reachable markings, innermost first. */
  private async inside(query: Query, isRoot: boolean): Promise<Query> {
    if (query.kind === "test" || this.attempts.labels.covers(query)) return query;
    const operands: Query[] = [];
    for (const operand of query.operands) operands.push(await this.inside(operand, isRoot && isJunction(query)));
    const changed = operands.some((operand, at) => operand !== query.operands[at]);
    const result = changed ? this.rewriter.make(query.kind, operands) : query;
    if (isRoot || !reachedBy(result)) return result;

    // What the initial marking cannot reach, none can. What every terminal component can reach, all can.
    const reached = Number(result.kind === "E");
    const [initially] = (await this.attempts.truths(result, "initial")) ?? [];
    if (initially === 1 - reached) return constant(initially === 1);
    const atEnds = await this.attempts.truths(recurrentIn(result) ?? result, "terminal");
    return atEnds?.every((truth) => truth === reached) ? constant(reached === 1) : result;
  }
}
