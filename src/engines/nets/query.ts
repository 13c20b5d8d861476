import { chainOperands } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import { ALWAYS, complement, NEVER, type Predicate } from "../../../translate/languages/petri/predicate.js";

/** Whether a path repeats a dead marking, or ends there. */
export type Deadlocks = "loop" | "finite";

export type Operator = "and" | "or" | "A" | "E" | "X" | "F" | "G" | "U" | "R";

/** A CTL* formula without negation, in which each largest part about a single marking is one test. */
export type Query = {
  /** Equal keys mean equal queries. */
  readonly key: string;
  /** True if every temporal operator stands under a quantifier. */
  readonly isState: boolean;
  readonly operands: readonly Query[];
} & ({ readonly kind: "test"; readonly predicate: Predicate } | { readonly kind: Operator });

const DUALS = { and: "or", or: "and", A: "E", E: "A", X: "X", F: "G", G: "F", U: "R", R: "U" } as const;

export const dualOf = (kind: Operator): Operator => DUALS[kind];
export const isJunction = ({ kind }: Query): boolean => kind === "and" || kind === "or";
export const isQuantified = ({ kind }: Query): boolean => kind === "A" || kind === "E";

export function test(predicate: Predicate): Query {
  return { kind: "test", key: predicate.key, isState: true, operands: [], predicate };
}

export const constant = (value: boolean): Query => test(value ? ALWAYS : NEVER);

/** Undefined unless the query is a constant. */
export function valueOf({ key }: Query): boolean | undefined {
  return key === ALWAYS.key ? true : key === NEVER.key ? false : undefined;
}

export function predicateOf(query: Query): Predicate | undefined {
  return query.kind === "test" ? query.predicate : undefined;
}

/** As it stands; a Rewriter makes simplified queries. */
export function node(kind: Operator, operands: readonly Query[]): Query {
  const joins = kind === "and" || kind === "or";
  const isState = joins ? operands.every((operand) => operand.isState) : kind === "A" || kind === "E";
  return { kind, key: `${kind}[${operands.map(({ key }) => key).join()}]`, isState, operands };
}

export function negation(query: Query): Query {
  return query.kind === "test"
    ? test(complement(query.predicate))
    : node(dualOf(query.kind), query.operands.map(negation));
}

/** The query if it begins with E, and otherwise its negation. */
export function existential(query: Query): Query {
  return query.kind === "A" ? negation(query) : query;
}

/** The operand of `EF` or `AG`, if that is a state formula. */
export function reachedBy(query: Query): Query | undefined {
  const [path] = query.operands;
  const reaches = isQuantified(query) && path.kind === (query.kind === "E" ? "F" : "G");
  return reaches && path.operands[0].isState ? path.operands[0] : undefined;
}

/** For `EF` of a test, that test, and for `AG` of one, its complement. */
export function goalOf(query: Query): Predicate | undefined {
  const reached = reachedBy(query);
  const predicate = reached && predicateOf(reached);
  return predicate && query.kind === "A" ? complement(predicate) : predicate;
}

/** For `AG EF φ` and `EF AG φ`, the inner query. */
export function recurrentIn(query: Query): Query | undefined {
  const inner = reachedBy(query);
  return inner && query.kind !== "test" && inner.kind === dualOf(query.kind) && reachedBy(inner) ? inner : undefined;
}

export function smallestFirst(queries: readonly Query[]): Query[] {
  return queries
    .map((query) => ({ query, size: partsOf(query).length }))
    .sort((a, b) => a.size - b.size)
    .map(({ query }) => query);
}

/** The parts directly below the query's outer Boolean operators. */
export function rootOperands(query: Query): Query[] {
  return isJunction(query) ? query.operands.flatMap(rootOperands) : [query];
}

/** The query and all its parts. */
export function partsOf(query: Query): Query[] {
  const parts = [query];
  for (const part of parts) for (const operand of part.operands) parts.push(operand);
  return parts;
}

/** How many nodes the tree has once `<->` and `W`, which repeat an operand, are written out. */
export function unfoldedSize(tree: PathFormula): number {
  if (tree.kind === "and" || tree.kind === "or") {
    return chainOperands(tree).reduce((size, operand) => size + unfoldedSize(operand), 1);
  }
  if (!("left" in tree)) return 1 + ("operand" in tree ? unfoldedSize(tree.operand) : 0);
  const copies = tree.kind === "iff" || tree.kind === "W" ? 2 : 1;
  return 1 + (tree.kind === "W" ? 1 : copies) * unfoldedSize(tree.left) + copies * unfoldedSize(tree.right);
}

/**
 * The query as a tree, whose atom "i" stands for atoms[i]: a largest part that `isAtom`. A part and its negation share
 * an atom.
 */
export function treeOf(query: Query, isAtom: (part: Query) => boolean): { tree: PathFormula; atoms: Query[] } {
  const atoms: Query[] = [];
  const literals = new Map<string, PathFormula>();
  const literal = (part: Query): PathFormula => {
    const known = literals.get(part.key);
    if (known) return known;
    const atom: PathFormula = { kind: "atom", text: String(atoms.push(part) - 1) };
    literals.set(part.key, atom).set(negation(part).key, { kind: "not", operand: atom });
    return atom;
  };
  const convert = (part: Query): PathFormula => {
    const value = valueOf(part);
    if (value !== undefined) return { kind: "constant", value };
    if (part.kind === "test" || isAtom(part)) return literal(part);
    const { kind } = part;
    const operands = part.operands.map(convert);
    if (kind === "and" || kind === "or" || kind === "U" || kind === "R") {
      return operands.reduce((left, right) => ({ kind, left, right }));
    }
    return { kind, operand: operands[0] };
  };
  return { tree: convert(query), atoms };
}
