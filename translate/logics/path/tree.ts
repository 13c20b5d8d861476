import type { Place } from "../../../bes/base/errors.js";

/** An upper bound on the summed weight; "?" asks for the least one that holds. */
export type Bound = number | "?";

export type SyncOperator = "FA" | "GE" | "GFA" | "GFE" | "FGA" | "FGE";

/** The one tree of CTL, LTL, CTL*, mCTL*, weighted CTL and CTL+Sync. `place` is that of the operator. */
export type PathFormula = { readonly place?: Place } & (
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "atom"; readonly text: string }
  | { readonly kind: "present" }
  | { readonly kind: "not" | "A" | "E" | SyncOperator; readonly operand: PathFormula }
  | { readonly kind: "X" | "F" | "G"; readonly operand: PathFormula; readonly bound?: Bound }
  | {
      readonly kind: "and" | "or" | "implies" | "iff" | "UA" | "UE";
      readonly left: PathFormula;
      readonly right: PathFormula;
    }
  | { readonly kind: "U" | "R" | "W"; readonly left: PathFormula; readonly right: PathFormula; readonly bound?: Bound }
);
