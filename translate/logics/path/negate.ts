import { boundOf, chainOperands, isStateFormula } from "./structure.js";
import type { PathFormula } from "./tree.js";

const DUAL = {
  A: "E",
  E: "A",
  F: "G",
  G: "F",
  U: "R",
  R: "U",
  Y: "Z",
  Z: "Y",
  O: "H",
  H: "O",
  S: "T",
  T: "S",
  and: "or",
  or: "and",
} as const;

export function junction(kind: "and" | "or", operands: readonly PathFormula[]): PathFormula {
  return operands.reduce((left, right) => ({ kind, left, right }));
}

/** The negation, pushed inwards as far as it stays readable. On finite paths, X is not its own dual. */
export function negationOf(tree: PathFormula, finite: boolean): PathFormula {
  const negate = (operand: PathFormula): PathFormula => negationOf(operand, finite);
  const plain: PathFormula = { kind: "not", operand: tree };
  if (boundOf(tree) !== undefined) return plain;
  switch (tree.kind) {
    case "constant":
      return { kind: "constant", value: !tree.value };
    case "not":
      return tree.operand;
    case "and":
    case "or":
      return junction(DUAL[tree.kind], chainOperands(tree).map(negate));
    case "implies":
      return { kind: "and", left: tree.left, right: negate(tree.right) };
    case "iff":
      return { kind: "iff", left: tree.left, right: negate(tree.right) };
    case "A":
    case "E": {
      const { operand } = tree;
      if (boundOf(operand) !== undefined) return plain;
      if (operand.kind !== "X") return { kind: DUAL[tree.kind], operand: negate(operand) };
      if (finite && !isStateFormula(operand.operand)) return plain;
      return { kind: DUAL[tree.kind], operand: { kind: "X", operand: negate(operand.operand) } };
    }
    case "X":
      return finite ? plain : { kind: "X", operand: negate(tree.operand) };
    case "F":
    case "G":
    case "Y":
    case "Z":
    case "O":
    case "H":
      return { kind: DUAL[tree.kind], operand: negate(tree.operand) };
    case "U":
    case "R":
    case "S":
    case "T":
      return { kind: DUAL[tree.kind], left: negate(tree.left), right: negate(tree.right) };
    default:
      return plain;
  }
}
