import { InputError, type Place } from "../../../bes/base/errors.js";
import type { Bound, PathFormula } from "./tree.js";

const TEMPORAL = new Set(["X", "F", "G", "U", "R", "W"]);
const PAST = new Set(["Y", "Z", "O", "H", "S", "T"]);
const CONNECTIVES = new Set(["not", "and", "or", "implies", "iff"]);
const SYNC = new Set(["FA", "GE", "GFA", "GFE", "FGA", "FGE", "UA", "UE"]);

/** True for an operator about the future. */
export const isTemporal = (tree: PathFormula): boolean => TEMPORAL.has(tree.kind);
export const isPast = (tree: PathFormula): boolean => PAST.has(tree.kind);
export const isConnective = (tree: PathFormula): boolean => CONNECTIVES.has(tree.kind);
export const isSync = (tree: PathFormula): boolean => SYNC.has(tree.kind);
export const isQuantifier = (tree: PathFormula): boolean => tree.kind === "A" || tree.kind === "E";
export const boundOf = (tree: PathFormula): Bound | undefined => ("bound" in tree ? tree.bound : undefined);

export function childrenOf(tree: PathFormula): PathFormula[] {
  return "operand" in tree ? [tree.operand] : "left" in tree ? [tree.left, tree.right] : [];
}

/** Subformulas from the outside in and from the left, without recursion. Passes below only where `descend` holds. */
export function* subformulas(
  tree: PathFormula,
  descend: (tree: PathFormula) => boolean = () => true,
): Generator<PathFormula> {
  const pending = [tree];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    if (descend(next)) pending.push(...childrenOf(next).reverse());
  }
}

/** The operands of a chain such as `a & b & c`, however it is bracketed. */
export function chainOperands(tree: PathFormula): PathFormula[] {
  const inChain = (part: PathFormula): boolean => part.kind === tree.kind;
  return [...subformulas(tree, inChain)].filter((part) => !inChain(part));
}

/** The children, with a chain taken as one operator. */
export function operandsOf(tree: PathFormula): PathFormula[] {
  return tree.kind === "and" || tree.kind === "or" ? chainOperands(tree) : childrenOf(tree);
}

/** True if every operator about the future stands under a quantifier. */
export function isStateFormula(tree: PathFormula): boolean {
  for (const part of subformulas(tree, (each) => isConnective(each) || isPast(each)))
    if (isTemporal(part)) return false;
  return true;
}

export function nestingError(limit: number, place?: Place): InputError {
  return new InputError(`the formula is nested more than ${limit} levels deep; raise --max-nesting`, place);
}

/** A chain of conjunctions or of disjunctions is one level: recursion takes it through `chainOperands`. */
export function checkNesting(tree: PathFormula, limit: number): void {
  const pending: [PathFormula, number][] = [[tree, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [part, depth] = next;
    if (depth > limit) throw nestingError(limit, part.place);
    const chains = part.kind === "and" || part.kind === "or";
    for (const child of childrenOf(part)) pending.push([child, chains && child.kind === part.kind ? depth : depth + 1]);
  }
}
