import { NONE } from "../../../../bes/base/int-list.js";
import type { NetContext } from "../../../../translate/languages/petri/model.js";
import type { Marking } from "../../../../translate/languages/petri/net.js";
import type { State } from "../../../../translate/model/model.js";
import type { Dependencies } from "../dependencies.js";
import { Future } from "../future.js";
import { negation, type Deadlocks, type Query } from "../query.js";
import type { Firings } from "../traces.js";
import { AllPaths } from "./all-paths.js";
import { Guide, luby } from "./guide.js";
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
const ARCS_PER_UNIT = 4;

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
    this.allPaths = new AllPaths(this.walker, this.guide, (...given) => this.proves(...given));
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
    if (kind === "and") return operands.every((operand) => this.proves(operand, until, state));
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
    const effort = until - walker.spend();
    if (effort <= 0) return false;
    if ((kind === "AR" || kind === "ER") && this.isKept(obligation.query, effort)) return true;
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

  private afterStep({ kind, operands: [operand] }: Obligation, until: number): boolean {
    const { walker, guide } = this;
    const { depth } = walker;
    const isSome = kind === "EX";
    const open: number[] = [];
    for (const transition of walker.enabled().slice()) {
      walker.fire(transition);
      const truth = atOnce(operand, walker.monitor);
      if (truth === isSome) return isSome;
      if (truth === undefined) open.splice(isSome ? guide.random(open.length + 1) : open.length, 0, transition);
      walker.undoTo(depth);
      if (walker.spend() > until) return false;
    }
    // One successor may need all the work, or each a little.
    const parts = isSome ? Math.max(1, open.length >> guide.random(32 - Math.clz32(open.length))) : 1;
    for (const [at, transition] of open.entries()) {
      walker.fire(transition);
      if (this.proves(operand, this.part(until, 1 / Math.max(1, parts - at)), NONE) === isSome) return isSome;
      walker.undoTo(depth);
      if (walker.spend() > until) return false;
    }
    return !isSome;
  }

  private byWalks(obligation: Obligation, until: number): boolean {
    const { walker } = this;
    const { depth } = walker;
    const [left, right] = obligation.operands;
    const isUntil = obligation.kind === "EU";
    const [within, target] = isUntil ? [left, right] : [right, left];
    const atStart = (): boolean => this.proves(target, this.part(until, START_SHARE), NONE);
    if (isUntil && atStart()) return true;
    if (!this.proves(within, this.part(until, 2 * NEEDED_SHARE), NONE))
      return isUntil && this.proves(target, until, NONE);
    if (!isUntil && atStart()) return true;
    while (walker.spend() < until) {
      if (this.walk(obligation, within, target, until)) return true;
      walker.undoTo(depth);
    }
    return false;
  }

  /** From a marking where `within` is proved. For `R`, a cycle or a deadlock is as good as the target. */
  private walk(obligation: Obligation, within: Obligation, target: Obligation, until: number): boolean {
    const { walker, guide } = this;
    const { monitor, depth: start } = walker;
    const walk = guide.begin(++obligation.walks);
    if (this.counts && start === 0 && guide.random(2) === 0) walk.counts = new Map(this.counts);
    const length = walk.length + (walk.counts ? [...walk.counts.values()].reduce((sum, count) => sum + count, 0) : 0);
    const goals = (target.goals ??= [hintFor(target.query)]);
    const period = TRY_PERIODS[guide.random(TRY_PERIODS.length)];
    const visits = obligation.kind === "ER" ? (obligation.visits ??= new Visits()) : undefined;
    visits?.clear();
    let triedAt = walker.spend();
    /** A try gets about as much work as the steps since the last one took, and now and then far more. */
    const atTarget = (isTried: boolean): boolean => {
      const truth = atOnce(target, monitor);
      if (truth !== undefined || !(isTried || walker.isDead)) return truth === true;
      const now = walker.spend();
      const work = Math.max(TRY_WORK, now - triedAt) * luby(++target.tries);
      const isProved = this.proves(target, Math.min(until, now + work), NONE);
      triedAt = walker.spend();
      return isProved;
    };
    let deepest = start;
    for (let step = 1, missteps = 0; step <= length && missteps < MAX_MISSTEPS && walker.spend() < until; step++) {
      const transition = guide.choose(walk, goals);
      if (transition === NONE) break;
      walker.fire(transition);
      const isWithin = atOnce(within, monitor);
      const isTried = step % period === 0 || step === length || isWithin === false;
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

  /** True if the query is seen to hold from here on, whatever fires. That is tried if it takes a part of the effort. */
  private isKept(query: Query, effort: number): boolean {
    const cost = this.dependencies.size / ARCS_PER_UNIT;
    if (cost > 2 * effort) return false;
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
