import { newMark, type SmvTerm } from "./term.js";
import type { Terms } from "./terms.js";

export const LONGEST_SUBSET = 10_000;

/** The operands of nested conjunctions and negated disjunctions; or, for "or", the other way round. */
export function flatten(kind: "and" | "or", parts: readonly SmvTerm[], terms: Terms): SmvTerm[] {
  const dual = kind === "and" ? "or" : "and";
  const found: SmvTerm[] = [];
  const mark = newMark();
  const pending = parts.toReversed();
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (part.mark === mark) continue;
    part.mark = mark;
    const isDual = part.kind === "not" && part.operands[0].kind === dual;
    if (part.kind !== kind && !isDual) {
      found.push(part);
      continue;
    }
    const inner = isDual ? part.operands[0].operands.map((operand) => terms.not(operand)) : part.operands;
    for (let at = inner.length - 1; at >= 0; at--) pending.push(inner[at]);
  }
  return found;
}

/** A function that says of a set whether it holds `member`, in comparisons alone. */
export function membership(member: SmvTerm, terms: Terms): (set: SmvTerm) => SmvTerm {
  const holds: (set: SmvTerm) => SmvTerm = terms.bottomUp(
    (set) => set.operands.filter(({ isSet }) => isSet),
    (set) => {
      const { kind, operands, isSet } = set;
      if (kind === "set") return terms.make("or", operands.map(holds));
      if (kind === "range")
        return terms.make("and", [terms.atMost(operands[0], member), terms.atMost(member, operands[1])]);
      return isSet ? terms.mapValues(set, holds) : terms.equal(member, set);
    },
  );
  return holds;
}

/** Says that each value of `inner` is one of `outer`. `tooLong` is the error for a range beyond LONGEST_SUBSET. */
export function subset(inner: SmvTerm, outer: SmvTerm, terms: Terms, tooLong: () => Error): SmvTerm {
  const isInside: (set: SmvTerm) => SmvTerm = terms.bottomUp(
    (set) => set.operands.filter(({ isSet }) => isSet),
    (set) => {
      const { kind, operands, isSet, low, high } = set;
      if (kind === "set") return terms.make("and", operands.map(isInside));
      if (kind !== "range") return isSet ? terms.mapValues(set, isInside) : membership(set, terms)(outer);
      if (high - low >= LONGEST_SUBSET) throw tooLong();
      return terms.make(
        "and",
        Array.from({ length: high - low + 1 }, (_, at) => isInside(terms.constant(low + at))),
      );
    },
  );
  return isInside(inner);
}
