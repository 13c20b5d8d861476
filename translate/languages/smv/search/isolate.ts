import { INPUT, NEXT, slotsOf, type Slot, type SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";

/** A comparison solved for one slot: it holds exactly if low <= slot <= high. An equation gives one term twice. */
export interface Isolated {
  readonly low?: SmvTerm;
  readonly high?: SmvTerm;
}

/** Solves a comparison for a slot that stands in it once, under nothing but `+`, `-` and `!`. */
export function isolate(comparison: SmvTerm, slot: Slot, isBoolean: boolean, terms: Terms): Isolated | undefined {
  const isNegated = comparison.kind === "not";
  const core = isNegated ? comparison.operands[0] : comparison;
  const exactly = (value: SmvTerm): Isolated => ({ low: value, high: value });
  if (core.kind === "slot") return exactly(isNegated ? terms.false : terms.true);
  if (core.kind !== "equal" && core.kind !== "less") return undefined;

  /** The index of the only operand that reads the slot, or -1. */
  const holder = ({ operands }: SmvTerm): number => {
    const reading = operands.map((operand) => slotsOf(operand, INPUT | NEXT).includes(slot));
    return reading.indexOf(true) === reading.lastIndexOf(true) ? reading.indexOf(true) : -1;
  };
  const side = holder(core);
  if (side < 0) return undefined;
  let [inner, other] = [core.operands[side], core.operands[1 - side]];
  let isBelow = side === 0;
  const negate = (term: SmvTerm): SmvTerm => terms.make("negate", [term]);
  while (inner.kind !== "slot") {
    const at = holder(inner);
    if (at < 0) return undefined;
    if (inner.kind === "sum") other = terms.make("sum", [other, ...inner.operands.toSpliced(at, 1).map(negate)]);
    else if (inner.kind === "negate") [other, isBelow] = [negate(other), !isBelow];
    else if (inner.kind === "not") [other, isBelow] = [terms.make("sum", [terms.true, negate(other)]), !isBelow];
    else return undefined;
    inner = inner.operands[at];
  }
  const plus = (amount: number): SmvTerm => terms.make("sum", [other, terms.constant(amount)]);
  if (core.kind === "less") {
    if (isNegated) return isBelow ? { low: other } : { high: other };
    return isBelow ? { high: plus(-1) } : { low: plus(1) };
  }
  if (!isNegated) return exactly(other);
  return isBoolean && other.low >= 0 && other.high <= 1 ? exactly(terms.not(other)) : undefined;
}
