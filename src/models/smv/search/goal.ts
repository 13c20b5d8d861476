import type { Assignment, Offer } from "../terms/compile.js";
import type { Domain } from "../terms/domain.js";
import type { Slot, Term } from "../terms/term.js";

/**
 * A plan is a list of goals, met in order with backtracking. A slot is open until the search gives it a value, and a
 * term is closed if none of its slots is open.
 */
export type Goal = { readonly next: Goal | undefined } &
  /** Tests a closed term, or carries out assignments. It fails by giving 0. */
  (
    | { readonly kind: "run"; readonly run: () => unknown }
    /** Tries each value of a slot, if it is still open. */
    | { readonly kind: "choose"; readonly slot: Slot }
    | { readonly kind: "meet"; readonly condition: Condition }
    /** Meets the branch that `pick` gives, or without `pick` any one. */
    | { readonly kind: "branch"; readonly branches: readonly Branch[]; readonly pick: (() => number) | undefined }
  );

/** The limits that a condition sets on its last open slot. An equation gives one function twice. */
export interface Limits {
  readonly low: (() => number) | undefined;
  readonly high: (() => number) | undefined;
}

/** A constraint that is not taken apart further. */
export interface Condition {
  readonly term: Term;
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
