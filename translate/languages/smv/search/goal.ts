import type { Offer } from "../terms/compile.js";
import type { Domain } from "../terms/domain.js";
import type { Assignment } from "../terms/system.js";
import type { Slot, SmvTerm } from "../terms/term.js";
import type { BranchKeys } from "./branch-keys.js";

/** What each kind of goal works on. */
interface Subjects {
  /** Tests a closed term, or carries out assignments. It fails by giving 0. */
  run: () => unknown;
  /** Closes those of the slots whose assignment leaves no choice in this state. */
  settle: readonly Slot[];
  /** Tries each value of a slot, if it is still open. */
  choose: Slot;
  /** Meets equations such as `next(x) = x` and `next(y) = 3`: triples of a slot, a closed slot or NONE, and a constant. */
  copy: Int32Array;
  meet: Condition;
  /** Meets the branch whose number `pick` gives. */
  select: { readonly pick: () => number; branch(index: number): Goal | undefined };
  fork: Fork;
}

/**
 * A plan is a list of goals, met in order with backtracking. A slot is open until the search gives it a value, and a
 * term is closed if none of its slots is open.
 */
export type Goal = {
  [Kind in keyof Subjects]: { readonly kind: Kind; readonly subject: Subjects[Kind]; readonly next: Goal | undefined };
}[keyof Subjects];

/** All goals are made here, and so have one shape for the compiler. */
export function makeGoal<Kind extends keyof Subjects>(
  kind: Kind,
  subject: Subjects[Kind],
  next: Goal | undefined,
): Goal {
  return { kind, subject, next } as Goal;
}

/** A choice among branches. */
export interface Fork {
  readonly keys: BranchKeys;
  /** Each is made when it is first needed. */
  branch(index: number): Branch;
}

/** The limits that a condition sets on its last open slot. An equation gives one function twice. */
export interface Limits {
  readonly low: (() => number) | undefined;
  readonly high: (() => number) | undefined;
}

/** A constraint that is not taken apart further. */
export interface Condition {
  readonly term: SmvTerm;
  /** Those that may be open, in the order in which to try their values. */
  readonly slots: readonly Slot[];
  holds(): number;
  /** For slots[index]; null if the values must be tried. */
  limits(index: number): Limits | null;
}

export interface Branch {
  /** A part that is always closed, and must hold. */
  readonly guard: (() => number) | undefined;
  /** The rest, as a whole and as goals. */
  readonly rest: Condition;
  goals(): Goal | undefined;
}

/** How an open slot gets its values: from its assignment, once `needs` are closed, or else from its domain. */
export interface Rule {
  readonly domain: Domain;
  readonly assignment: Assignment | undefined;
  readonly needs: readonly Slot[];
  readonly enumerate: ((offer: Offer) => void) | undefined;
}

export interface Plan {
  readonly first: Goal | undefined;
  /** The slots that start open. The goals that "run" set the other unknowns. */
  readonly open: readonly Slot[];
  /** By slot. */
  readonly rules: readonly Rule[];
}
