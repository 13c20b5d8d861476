import { boundOf, isQuantifier } from "../path/structure.js";
import type { Bound, PathFormula } from "../path/tree.js";

/** `E[left U right]` or `A[left U right]`, or its negation, to which F, G, R and W all come down. */
export interface Until {
  /** The subformula as written. */
  readonly written: PathFormula;
  readonly isNegated: boolean;
  readonly isUniversal: boolean;
  readonly left: PathFormula;
  readonly right: PathFormula;
}

/** A bound is large if this many steps of some positive weight fit within it. */
export const STEPS_IN_LARGE_BOUND = 10_000;

export const TRUE: PathFormula = { kind: "constant", value: true };
export const not = (operand: PathFormula): PathFormula =>
  operand.kind === "not" ? operand.operand : { kind: "not", operand };

/** The temporal operator under a quantifier. */
export function pathOf(tree: PathFormula): PathFormula | undefined {
  return isQuantifier(tree) && "operand" in tree ? tree.operand : undefined;
}

/** A quantifier's bound. A query for the least one holds where there is any. */
export function limitOf(quantified: PathFormula): number {
  const bound = boundOf(pathOf(quantified) ?? quantified);
  return typeof bound === "number" ? bound : Infinity;
}

export function untilOf(written: PathFormula): Until | undefined {
  const path = pathOf(written);
  const form = (isNegated: boolean, left: PathFormula, right: PathFormula): Until => ({
    written,
    isNegated,
    isUniversal: (written.kind === "A") !== isNegated,
    left,
    right,
  });
  switch (path?.kind) {
    case "F":
      return form(false, TRUE, path.operand);
    case "G":
      return form(true, TRUE, not(path.operand));
    case "U":
      return form(false, path.left, path.right);
    case "R":
      return form(true, not(path.left), not(path.right));
    case "W":
      return form(true, not(path.right), { kind: "and", left: not(path.left), right: not(path.right) });
    default:
      return undefined;
  }
}

/** A quantified formula under another bound; ∞ is none. */
export function withBound(tree: PathFormula, bound: Bound): PathFormula {
  return { ...tree, operand: { ...pathOf(tree), bound: bound === Infinity ? undefined : bound } } as PathFormula;
}
