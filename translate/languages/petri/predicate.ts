import { scaled, type Amount, type Marking } from "./net.js";

/** A junction with more operands has a serial number for its key, so that keys stay short on nets of any size. */
const MAX_SPELT_OPERANDS = 24;
let serial = 0;

interface Keyed {
  /** Equal keys mean equal predicates. */
  readonly key: string;
  /** The terms in all its inequalities, each as often as it occurs. */
  readonly size: number;
  /** Kept by `complement`. */
  negated?: Predicate | undefined;
}

/** The weighted sum of tokens is at most the bound. */
export interface Inequality extends Keyed {
  readonly kind: "atMost";
  readonly terms: readonly Amount[];
  readonly bound: number;
}

export interface Junction extends Keyed {
  readonly kind: "and" | "or";
  readonly operands: readonly Predicate[];
}

/** A property of one marking, without negation. Operands may be shared. */
export type Predicate = Inequality | Junction;

export const ALWAYS: Predicate = { kind: "and", key: "true", size: 0, operands: [] };
export const NEVER: Predicate = { kind: "or", key: "false", size: 0, operands: [] };

export function atMost(terms: readonly Amount[], bound: number): Predicate {
  if (bound >= 0 && terms.every(({ amount }) => amount < 0)) return ALWAYS;
  if (bound < 0 && terms.every(({ amount }) => amount > 0)) return NEVER;
  const key = `${terms.map(({ place, amount }) => `${amount}*${place}`).join("+")}<=${bound}`;
  return { kind: "atMost", key, size: terms.length, terms, bound, negated: undefined };
}

/** Without constants or repeats. Small operands of the same kind are merged into it. */
export function join(kind: Junction["kind"], parts: readonly Predicate[]): Predicate {
  if (parts.length === 1) return parts[0];
  const [neutral, decisive] = kind === "and" ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  const distinct = new Map<string, Predicate>();
  for (const part of parts) {
    if (part === decisive) return decisive;
    if (part.kind !== kind || part.key.startsWith("#")) distinct.set(part.key, part);
    else for (const operand of part.operands) distinct.set(operand.key, operand);
  }
  const operands = [...distinct.values()];
  return operands.length < 2 ? (operands[0] ?? neutral) : junction(kind, operands);
}

function junction(kind: Junction["kind"], operands: readonly Predicate[]): Junction {
  const key =
    operands.length > MAX_SPELT_OPERANDS ? `#${serial++}` : `${kind}(${operands.map(({ key }) => key).join()})`;
  return { kind, key, size: operands.reduce((sum, { size }) => sum + size, 0), operands, negated: undefined };
}

/** Made once for each predicate. */
export function complement(predicate: Predicate): Predicate {
  if (predicate.negated) return predicate.negated;
  if (predicate === ALWAYS || predicate === NEVER) return predicate === ALWAYS ? NEVER : ALWAYS;
  const negated =
    predicate.kind === "atMost"
      ? atMost(scaled(predicate.terms, -1), -predicate.bound - 1)
      : junction(predicate.kind === "and" ? "or" : "and", predicate.operands.map(complement));
  negated.negated = predicate;
  return (predicate.negated = negated);
}

export function atLeast(place: number, count: number): Predicate {
  return atMost([{ place, amount: -1 }], -count);
}

/** Each once. */
export function inequalitiesOf(predicates: readonly Predicate[]): Inequality[] {
  const parts = new Set(predicates);
  for (const part of parts) if (part.kind !== "atMost") for (const operand of part.operands) parts.add(operand);
  return [...parts].filter((part) => part.kind === "atMost");
}

/** By how much the sum exceeds the bound. The sign is exact, however large the numbers. */
export function excess({ terms, bound }: Inequality, marking: Marking): number {
  let sum = 0;
  let magnitude = 0;
  for (let at = 0; at < terms.length; at++) {
    const product = terms[at].amount * marking[terms[at].place];
    sum += product;
    magnitude += Math.abs(product);
  }
  if (magnitude <= Number.MAX_SAFE_INTEGER) return sum - bound;
  return Number(
    terms.reduce((all, { place, amount }) => all + BigInt(amount) * BigInt(marking[place]), -BigInt(bound)),
  );
}

export function holdsIn(predicate: Predicate, marking: Marking): boolean {
  if (predicate.kind === "atMost") {
    const { terms, bound } = predicate;
    // Rounding a single product cannot carry it across the bound.
    return terms.length === 1 ? terms[0].amount * marking[terms[0].place] <= bound : excess(predicate, marking) <= 0;
  }
  const decisive = predicate.kind === "or";
  const { operands } = predicate;
  for (let at = 0; at < operands.length; at++) if (holdsIn(operands[at], marking) === decisive) return decisive;
  return !decisive;
}
