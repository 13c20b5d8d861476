import { allOf, anyOf, equivalent, EVERYWHERE, not, NOWHERE, type Condition } from "../../modal/condition.js";
import { operandsOf } from "./structure.js";
import type { PathFormula } from "./tree.js";

/** A constant or a Boolean connective, over the conditions of its operands. Undefined for any other formula. */
export function connectiveOf(tree: PathFormula, of: (operand: PathFormula) => Condition): Condition | undefined {
  switch (tree.kind) {
    case "constant":
      return tree.value ? EVERYWHERE : NOWHERE;
    case "not":
      return not(of(tree.operand));
    case "and":
    case "or":
      return (tree.kind === "and" ? allOf : anyOf)(operandsOf(tree).map((operand) => of(operand)));
    case "implies":
      return anyOf([not(of(tree.left)), of(tree.right)]);
    case "iff":
      return equivalent(of(tree.left), of(tree.right));
    default:
      return undefined;
  }
}
