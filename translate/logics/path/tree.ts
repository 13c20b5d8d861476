import type { Place } from "../../../bes/base/errors.js";

/** An upper bound on the summed weight; "?" asks for the least one that holds. */
export type Bound = number | "?";

export type SyncOperator = "FA" | "GE" | "GFA" | "GFE" | "FGA" | "FGE";

/**
 * The one tree of CTL, LTL, CTL*, mCTL*, weighted CTL and CTL+Sync. `place` is that of the operator. The past operators
 * are Y (yesterday), Z (weak yesterday), O (once), H (historically), S (since) and T (trigger).
 */
export type PathFormula = { readonly place?: Place } & (
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "atom"; readonly text: string; readonly onEveryStep?: boolean }
  | { readonly kind: "present" }
  | { readonly kind: "A" | "E"; readonly operand: PathFormula; readonly isMemoryful?: boolean }
  | { readonly kind: "not" | "Y" | "Z" | "O" | "H" | SyncOperator; readonly operand: PathFormula }
  | { readonly kind: "X" | "F" | "G"; readonly operand: PathFormula; readonly bound?: Bound }
  | {
      readonly kind: "and" | "or" | "implies" | "iff" | "S" | "T" | "UA" | "UE";
      readonly left: PathFormula;
      readonly right: PathFormula;
    }
  | { readonly kind: "U" | "R" | "W"; readonly left: PathFormula; readonly right: PathFormula; readonly bound?: Bound }
);

export type Quantified = Extract<PathFormula, { operand: PathFormula }>;

/** A formula of a path logic, as engines read it. */
export interface PathQuery {
  /** A state formula: a path formula has been put under `A`. */
  readonly tree: PathFormula;
  /** True if the tree's outermost `A` is that of an LTL formula. */
  readonly linear: boolean;
  /** True for an `AG p` that speaks of every reachable state: fairness is ignored, and paths that end count. */
  readonly invariant: boolean;
}
