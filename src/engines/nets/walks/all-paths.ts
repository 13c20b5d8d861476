import { IntList, NONE } from "../../../../bes/base/int-list.js";
import { NetModel } from "../../../../translate/languages/petri/model.js";
import type { State } from "../../../../translate/model/model.js";
import type { Guide } from "./guide.js";
import { atOnce, type Obligation } from "./obligations.js";
import type { Walker } from "./walker.js";

/** The markings of earlier searches are forgotten when they take this much memory. */
const MAX_BYTES = 1 << 26;
/** The part of the work that goes into a walk for a counterexample, which is far cheaper than a search that fails. */
const REFUTING_SHARE = 1 / 16;
/** The part of the work left that each marking gets for the operand that would end the search there. */
const TARGET_SHARES = [1 / 2, 1 / 16, 1 / 128];
/** What the marks and the stack cost for each step. */
const STEP_COST = 6;

/** The mark of a marking in which the formula is proved. Others have the number of the search that last entered them. */
const PROVED = -1;

/** Proves `A[φ U ψ]` and `A[φ R ψ]` at the walker's marking, by a depth-first search that ends when its work is spent. */
export class AllPaths {
  private markings: NetModel | undefined;
  /** For each formula, by state. */
  private readonly marks = new Map<Obligation, IntList>();
  private searches = 0;
  private nesting = 0;

  constructor(
    private readonly walker: Walker,
    private readonly guide: Guide,
    private readonly provesInner: (obligation: Obligation, until: number, state: State) => boolean,
    private readonly isKept: (obligation: Obligation, until: number) => boolean,
  ) {}

  /** `state` is the number that this class has given the marking, or NONE. After a proof, the walker is back there. */
  proves(obligation: Obligation, until: number, state: State): boolean {
    if (state !== NONE && this.marks.get(obligation)?.items[state] === PROVED) return true;
    if (this.isRefuted(obligation, until)) return false;
    if (obligation.kind === "AR" && this.isKept(obligation, until)) return true;
    if (this.nesting === 0 && this.isFull) {
      this.markings = undefined;
      this.marks.clear();
    }
    const markings = (this.markings ??= new NetModel(this.walker.context));
    if (this.isFull) return false;
    this.nesting++;
    try {
      if (state === NONE) this.walker.work += this.walker.marking.length;
      return this.search(obligation, markings, state === NONE ? markings.stateOf(this.walker.marking) : state, until);
    } finally {
      this.nesting--;
    }
  }

  private get isFull(): boolean {
    const { markings, walker } = this;
    const { maxStates } = walker.context.budget().limits;
    return markings !== undefined && (markings.bytes > MAX_BYTES || markings.stateCount >= maxStates);
  }

  /** True if a walk shows the formula false by its tests alone. */
  private isRefuted(obligation: Obligation, until: number): boolean {
    const { walker, guide } = this;
    const { depth, monitor } = walker;
    const target = obligation.operands[obligation.kind === "AU" ? 1 : 0];
    const now = walker.spend();
    const walk = guide.begin(++obligation.walks);
    let truth: boolean | undefined;
    while (truth === undefined && walker.spend() < now + REFUTING_SHARE * (until - now)) {
      if (atOnce(target, monitor) !== false || walker.isDead) break;
      walker.fire(guide.choose(walk, []));
      truth = atOnce(obligation, monitor);
    }
    walker.undoTo(depth);
    return truth === false;
  }

  private search(obligation: Obligation, markings: NetModel, start: State, until: number): boolean {
    const { walker } = this;
    const isUntil = obligation.kind === "AU";
    const [left, right] = obligation.operands;
    const share = TARGET_SHARES[this.guide.random(TARGET_SHARES.length)];
    const marks = this.marks.get(obligation) ?? new IntList();
    this.marks.set(obligation, marks);
    const search = ++this.searches;
    /** For `R`: all markings entered, which hold if the search succeeds. For `U`, each holds once it is left. */
    const entered: State[] = [];
    const path: State[] = [];
    /** The transitions still to be fired from the markings of the path, each marking's above a NONE. */
    const waiting: number[] = [];
    const atTarget = (target: Obligation, state: State): boolean => {
      const truth = atOnce(target, walker.monitor);
      if (truth !== undefined) return truth;
      const now = walker.spend();
      return this.provesInner(target, now + share * (until - now), state);
    };
    const enter = (state: State): boolean => {
      marks.reserve(state + 1);
      const mark = marks.items[state];
      if (mark === search && isUntil) return false;
      path.push(state);
      waiting.push(NONE);
      if (mark === PROVED || mark === search) return true;
      marks.items[state] = search;
      if (isUntil) {
        if (atTarget(right, state)) return true;
        if (walker.isDead || !this.provesInner(left, until, state)) return false;
      } else {
        entered.push(state);
        if (!this.provesInner(right, until, state)) return false;
        if (atTarget(left, state)) return true;
      }
      const enabled = walker.enabled();
      for (let at = 0; at < enabled.length; at++) waiting.push(enabled[at]);
      return true;
    };
    if (!enter(start)) return false;
    while (path.length > 0) {
      const state = path[path.length - 1];
      const transition = waiting.pop() as number;
      if (transition === NONE) {
        path.pop();
        if (isUntil) marks.items[state] = PROVED;
        if (path.length > 0) walker.undoTo(walker.depth - 1);
        continue;
      }
      walker.context.budget().spend(STEP_COST + markings.fireCost);
      if (walker.spend() > until || this.isFull) return false;
      const target = markings.fire(transition, state, walker.marking);
      walker.fire(transition);
      if (!enter(target)) return false;
    }
    for (const state of entered) marks.items[state] = PROVED;
    return true;
  }
}
