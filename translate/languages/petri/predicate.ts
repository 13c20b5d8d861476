import type { Amount, Marking, Net, Transition } from "./net.js";

/** The weighted sum of tokens is at most the bound. */
export interface Inequality {
  readonly kind: "atMost";
  readonly key: string;
  readonly terms: readonly Amount[];
  readonly bound: number;
}

export interface Junction {
  readonly kind: "and" | "or";
  readonly key: string;
  readonly operands: readonly Predicate[];
}

/** A property of one marking, without negation. Equal keys mean equal predicates. */
export type Predicate = Inequality | Junction;

export const ALWAYS: Predicate = { kind: "and", key: "true", operands: [] };
export const NEVER: Predicate = { kind: "or", key: "false", operands: [] };

export function atMost(terms: readonly Amount[], bound: number): Predicate {
  if (bound >= 0 && terms.every(({ amount }) => amount < 0)) return ALWAYS;
  if (bound < 0 && terms.every(({ amount }) => amount > 0)) return NEVER;
  const key = `${terms.map(({ place, amount }) => `${amount}*${place}`).join("+")}<=${bound}`;
  return { kind: "atMost", key, terms, bound };
}

/** Flat, without constants or repeats. */
export function join(kind: Junction["kind"], parts: readonly Predicate[]): Predicate {
  const [neutral, decisive] = kind === "and" ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  const flat = parts.flatMap((part) => (part.kind === kind ? part.operands : [part]));
  if (flat.includes(decisive)) return decisive;
  const distinct = new Map(flat.map((part) => [part.key, part]));
  const operands = [...distinct.values()];
  if (operands.length < 2) return operands[0] ?? neutral;
  return { kind, key: `${kind}(${[...distinct.keys()].join()})`, operands };
}

export function complement(predicate: Predicate): Predicate {
  if (predicate.kind !== "atMost")
    return join(predicate.kind === "and" ? "or" : "and", predicate.operands.map(complement));
  const terms = predicate.terms.map(({ place, amount }) => ({ place, amount: -amount }));
  return atMost(terms, -predicate.bound - 1);
}

export function atLeast(place: number, count: number): Predicate {
  return atMost([{ place, amount: -1 }], -count);
}

/** One of the transitions is enabled. */
export function fireable(transitions: readonly Transition[]): Predicate {
  const enabled = ({ inputs, inhibitors }: Transition): Predicate =>
    join("and", [
      ...inputs.map(({ place, amount }) => atLeast(place, amount)),
      ...inhibitors.map(({ place, amount }) => complement(atLeast(place, amount))),
    ]);
  return join("or", transitions.map(enabled));
}

export function deadlock(net: Net): Predicate {
  return complement(fireable(net.transitions));
}

export function inequalitiesOf(predicate: Predicate): Inequality[] {
  return predicate.kind === "atMost" ? [predicate] : predicate.operands.flatMap(inequalitiesOf);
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
  if (predicate.kind === "atMost") return excess(predicate, marking) <= 0;
  const decisive = predicate.kind === "or";
  const { operands } = predicate;
  for (let at = 0; at < operands.length; at++) if (holdsIn(operands[at], marking) === decisive) return decisive;
  return !decisive;
}
