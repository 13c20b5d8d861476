import { NONE } from "../../../../bes/base/int-list.js";
import type { NetContext } from "../../../../translate/languages/petri/model.js";
import type { Marking } from "../../../../translate/languages/petri/net.js";
import { complement } from "../../../../translate/languages/petri/predicate.js";
import type { State } from "../../../../translate/model/model.js";
import type { Dependencies } from "../dependencies.js";
import { Future } from "../future.js";
import { negation, type Deadlocks, type Query } from "../query.js";
import { settledBy } from "../rewriter.js";
import type { Firings } from "../traces.js";
import { AllPaths } from "./all-paths.js";
import { Guide, luby, type Walk } from "./guide.js";
import { LassoWalks } from "./lassos.js";
import { atOnce, hintFor, obligationOf, type Obligation } from "./obligations.js";
import { Visits } from "./visits.js";
import { Walker } from "./walker.js";

/** The least work for a try at an inner formula that need not hold where it is tried. */
const TRY_WORK = 64;
/** A walk tries its target once in so many steps, and at its end: often for a near one, seldom to get far. */
const TRY_PERIODS = [1, 4, 32, 256];
/** The part of the work for the target where the walks start, which they do not try again. */
const START_SHARE = 1 / 8;
/** An inner formula that must hold gets this part of the work left, so that the walk can go on another way. */
const NEEDED_SHARE = 1 / 4;
/** Steps that lead out of the formula that a walk must stay in make it retreat, and end it if it gets no deeper. */
const [MISSTEPS_PER_RETREAT, MAX_MISSTEPS] = [8, 40];
/** Arcs that `Future` handles in a unit of the budget. */
const ARCS_PER_UNIT = 2;
/** For `E`, where a walk can do without it, `Future` is tried once in so many times. */
const FUTURE_PERIOD = 4;

/**
 * Proves a query or its negation in the initial marking, where a small part of the state space is enough: `E` by random
 * and guided walks, and `A` by a search of limited size, nested as the formula is. A failure proves nothing.
 */
export class WalkProver {
  /** The path behind the last proof, as far as a single one shows it. */
  trace: Firings | undefined;
  readonly walker: Walker;
  private readonly guide: Guide;
  private readonly allPaths: AllPaths;
  private readonly lassos = new Map<Obligation, LassoWalks>();
  /** The query, and its negation. */
  private readonly sides: readonly Obligation[];
  private counts: ReadonlyMap<number, number> | undefined;

  constructor(
    query: Query,
    context: NetContext,
    private readonly dependencies: Dependencies,
    private readonly deadlocks: Deadlocks,
  ) {
    this.walker = new Walker(context);
    this.guide = new Guide(this.walker, dependencies, 1);
    this.allPaths = new AllPaths(
      this.walker,
      this.guide,
      (obligation, until, state) => this.proves(obligation, until, state),
      (obligation, until) => this.isKept(obligation, until),
    );
    this.sides = [query, negation(query)].map((side) => obligationOf(side, this.walker.monitor, true));
  }

  /** `counts` says how often each transition might fire on the way to the query's target. */
  decide(work: number, counts?: ReadonlyMap<number, number>): boolean | undefined {
    this.counts = counts;
    return this.decideBy(this.sides.filter(needsSomePath), work);
  }

  /** In another marking than the initial one. Traces then start there. */
  decideAt(start: Marking, work: number): boolean | undefined {
    this.walker.restartAt(start);
    return this.decideBy(this.sides, work);
  }

  private decideBy(sides: readonly Obligation[], work: number): boolean | undefined {
    const { walker } = this;
    for (const side of sides) {
      walker.undoTo(0);
      this.trace = undefined;
      const isProved = walker.isExact && this.proves(side, walker.spend() + work / sides.length, NONE);
      if (isProved && walker.isExact) return side === this.sides[0];
    }
    return undefined;
  }

  /** Works until the budget's count is `until`, and leaves the walker where it was. `state` is its number, if known. */
  private proves(obligation: Obligation, until: number, state: State): boolean {
    const { walker } = this;
    const { kind, operands } = obligation;
    const known = atOnce(obligation, walker.monitor);
    walker.work += 4;
    if (known !== undefined) return known;
    if (kind === "and") {
      const failed = operands.findIndex((operand) => !this.proves(operand, until, state));
      if (failed > 0) operands.unshift(...operands.splice(failed, 1));
      return failed < 0;
    }
    if (kind === "or") {
      const open = operands.filter((operand) => atOnce(operand, walker.monitor) === undefined);
      return open.some((operand, at) => this.proves(operand, this.part(until, 1 / (open.length - at)), state));
    }
    if (kind === "unprovable") return false;
    if (kind === "lasso") return this.byLasso(obligation, until);
    if (walker.isDead) {
      if (!this.provesAtEnd(obligation, until)) return false;
      const ends = this.deadlocks === "finite" && operands.length === 1;
      return ends ? kind === "AX" : this.proves(operands[operands.length - 1], until, state);
    }
    if (walker.spend() >= until) return false;
    if (kind === "ER" && this.guide.random(FUTURE_PERIOD) === 0 && this.isKept(obligation, until)) return true;
    const { depth } = walker;
    const isProved =
      kind === "EX" || kind === "AX"
        ? this.afterStep(obligation, until)
        : kind === "EU" || kind === "ER"
          ? this.byWalks(obligation, until)
          : this.allPaths.proves(obligation, until, state);
    if (isProved && obligation.isOnTrace) this.trace ??= { fired: Array.from(walker.trail.view()) };
    walker.undoTo(depth);
    return isProved;
  }

  /** The budget's count when this fraction of the work left is spent. */
  private part(until: number, fraction: number): number {
    const now = this.walker.spend();
    return now + fraction * (until - now);
  }

  private afterStep(obligation: Obligation, until: number): boolean {
    const [operand] = obligation.operands;
    const { walker, guide } = this;
    const { depth } = walker;
    const isSome = obligation.kind === "EX";
    const open: number[] = [];
    for (const transition of this.stepsThatMatter(obligation)) {
      walker.fire(transition);
      const truth = atOnce(operand, walker.monitor);
      if (truth === isSome) return isSome;
      if (truth === undefined) open.push(transition);
      walker.undoTo(depth);
      if (walker.spend() > until) return false;
    }
    // One successor may need all the work, or each a little.
    const parts = isSome ? Math.max(1, open.length >> guide.random(32 - Math.clz32(open.length))) : 1;
    for (let at = 0; open.length > 0; at++) {
      const chosen = guide.random(open.length);
      walker.fire(open[chosen]);
      open[chosen] = open[open.length - 1];
      open.pop();
      if (this.proves(operand, this.part(until, 1 / Math.max(1, parts - at)), NONE) === isSome) return isSome;
      walker.undoTo(depth);
      if (walker.spend() > until) return false;
    }
    return !isSome;
  }

  /** The enabled transitions. Where only a change of a test can settle `X`, those that might bring it are enough. */
  private stepsThatMatter(obligation: Obligation): Int32Array {
    const { walker, dependencies } = this;
    const [{ query, literal }] = obligation.operands;
    const isSome = obligation.kind === "EX";
    if (query.kind === "test" && walker.monitor.holds(literal) !== isSome) {
      if (!obligation.movers) {
        const harmful = dependencies.harmfulTo([isSome ? complement(query.predicate) : query.predicate]);
        obligation.movers = Int32Array.from(harmful.keys()).filter((transition) => harmful[transition]);
        walker.work += harmful.length + query.predicate.size;
      }
      if (obligation.movers.length < walker.candidates.length) {
        walker.work += 2 * obligation.movers.length;
        return obligation.movers.filter((transition) => walker.rule.obstacle(transition, walker.marking) === NONE);
      }
    }
    return walker.enabled().slice();
  }

  private byWalks(obligation: Obligation, until: number): boolean {
    const { walker, guide } = this;
    const { depth } = walker;
    const [left, right] = obligation.operands;
    const isUntil = obligation.kind === "EU";
    const [within, target] = isUntil ? [left, right] : [right, left];
    const atStart = (): boolean => this.proves(target, this.part(until, START_SHARE), NONE);
    if (isUntil && atStart()) return true;
    if (!this.proves(within, this.part(until, 2 * NEEDED_SHARE), NONE))
      return isUntil && this.proves(target, until, NONE);
    if (!isUntil && atStart()) return true;
    for (let { precedent } = obligation; walker.spend() < until; precedent = undefined) {
      const walk = guide.begin(++obligation.walks, !isUntil);
      if (precedent && guide.random(++precedent.failures) === 0) walk.script = [...precedent.fired];
      walker.work += walk.script.length >> 2;
      if (this.walk(walk, obligation, within, target, until)) {
        obligation.precedent = { fired: Array.from(walker.trail.view().subarray(depth)).reverse(), failures: 0 };
        return true;
      }
      walker.undoTo(depth);
    }
    return false;
  }

  /** From a marking where `within` is proved. For `R`, a cycle or a deadlock is as good as the target. */
  private walk(walk: Walk, obligation: Obligation, within: Obligation, target: Obligation, until: number): boolean {
    const { walker, guide } = this;
    const { monitor, depth: start } = walker;
    if (start === 0) guide.suggest(walk, this.counts);
    let isScripted = walk.script.length > 0;
    walk.length += walk.script.length;
    target.goals ??= [[hintFor(target.query)], [settledBy(target.query, false)]];
    const goals = target.goals[guide.random(target.goals.length)];
    const period = TRY_PERIODS[guide.random(TRY_PERIODS.length)];
    const visits = obligation.kind === "ER" ? (obligation.visits ??= new Visits()) : undefined;
    visits?.clear();
    let triedAt = walker.spend();
    let untried = 0;
    /** A try gets about as much work as the steps since the last one took, and now and then far more. */
    const atTarget = (isTried: boolean): boolean => {
      const truth = atOnce(target, monitor);
      if (truth !== undefined || !(isTried || walker.isDead)) return truth === true;
      const now = walker.spend();
      const work = Math.max(TRY_WORK, now - triedAt) * luby(++target.tries);
      const isProved = this.proves(target, Math.min(until, now + work), NONE);
      triedAt = walker.spend();
      untried = 0;
      return isProved;
    };
    let deepest = start;
    for (let step = 1, missteps = 0; step <= walk.length && missteps < MAX_MISSTEPS && walker.spend() < until; step++) {
      const transition = guide.choose(walk, goals);
      if (transition === NONE) break;
      walker.fire(transition);
      const isWithin = atOnce(within, monitor);
      const isDue = isScripted ? walk.script.length === 0 : ++untried >= period;
      const isTried = isDue || step >= walk.length || isWithin === false;
      isScripted &&= !isDue;
      if (!visits && atTarget(isTried)) return true;
      if (!(isWithin ?? this.proves(within, this.part(until, NEEDED_SHARE), NONE))) {
        walker.undoTo(walker.depth - 1);
        walk.avoided.add(transition);
        if (++missteps % MISSTEPS_PER_RETREAT > 0) continue;
        // The last few steps may have led into a blind alley.
        walker.undoTo(Math.max(start, walker.depth - 1 - guide.random(missteps)));
        visits?.clear();
        continue;
      }
      if (walker.depth > deepest) {
        deepest = walker.depth;
        missteps = 0;
      }
      if (!visits) continue;
      if (atTarget(isTried)) return true;
      const earlier = visits.visit(walker.hash, 0, walker.depth);
      if (earlier === NONE || !walker.repeats(visits.depths[earlier])) continue;
      if (!this.provesAtEnd(obligation, this.part(until, 2 * NEEDED_SHARE))) return false;
      if (obligation.isOnTrace) this.trace = { fired: Array.from(walker.trail.view()), loop: visits.depths[earlier] };
      return true;
    }
    return visits !== undefined && walker.isDead && this.provesAtEnd(obligation, until);
  }

  private provesAtEnd({ atEnd }: Obligation, until: number): boolean {
    return atEnd.every((each) => this.proves(each, until, NONE));
  }

  /** True if the query is seen to hold from here on, whatever fires. That is tried if it takes about the work left, at most. */
  private isKept({ query }: Obligation, until: number): boolean {
    const cost = this.dependencies.size / ARCS_PER_UNIT;
    if (cost > 2 * (until - this.walker.spend())) return false;
    this.walker.context.budget().spend(Math.ceil(cost));
    const future = new Future(this.dependencies, this.walker.marking);
    const isKept = (part: Query): boolean => {
      if (part.kind === "test") return future.keeps(part.predicate);
      if (part.kind === "and") return part.operands.every(isKept);
      if (part.kind === "or") return part.operands.some(isKept);
      if (part.kind === "E" && part.operands[0].kind === "X" && this.deadlocks === "finite") return false;
      return isKept(part.operands[part.operands.length - 1]);
    };
    return isKept(query);
  }

  private byLasso(obligation: Obligation, until: number): boolean {
    const { walker } = this;
    const { depth } = walker;
    let walks = this.lassos.get(obligation);
    if (!walks) this.lassos.set(obligation, (walks = new LassoWalks(obligation.query.operands[0], walker, this.guide)));
    const found = walks.find(until);
    if (found && obligation.isOnTrace) this.trace = { fired: Array.from(walker.trail.view()), loop: found.loop };
    walker.undoTo(depth);
    return found !== undefined;
  }
}

/** The complete searches are better at a formula that speaks only of all paths. */
function needsSomePath({ kind, operands }: Obligation): boolean {
  return kind.startsWith("E") || kind === "lasso" || kind === "AX" || operands.some(needsSomePath);
}
