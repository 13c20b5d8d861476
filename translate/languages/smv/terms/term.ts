import type { InputError } from "../../../../bes/base/errors.js";
import { ANY_VALUE, boundsOf, type Bounds } from "./bounds.js";

/**
 * The operands of "case" are condition, value, …, and last the value where no condition holds. "set" and "range" stand
 * only in assignments, under nothing but sets and the values of cases.
 */
export type Operation =
  | "not"
  | "and"
  | "or"
  | "equal"
  | "less"
  | "negate"
  | "sum"
  | "times"
  | "divide"
  | "remainder"
  | "case"
  | "set"
  | "range";

/** Variable i has its value in slot 2i of a valuation, and its next value in slot 2i + 1. */
export type Slot = number;
export const nextSlot = (slot: Slot): Slot => slot + 1;
export const variableOf = (slot: Slot): number => slot >> 1;

/** The bits of `Term.reads`. */
export const CURRENT = 1;
export const INPUT = 2;
export const NEXT = 4;

/** An expression without names or types. Equal terms are one object. */
export interface Term extends Bounds {
  readonly id: number;
  /** Evaluating "fail" throws. */
  readonly kind: Operation | "constant" | "slot" | "fail";
  readonly operands: readonly Term[];
  /** The constant, the slot, or the index in `Terms.failures`. */
  readonly value: number;
  readonly reads: number;
  /** True if it may have several values at once. */
  readonly isSet: boolean;
  /** True if "fail" stands in it. */
  readonly mayFail: boolean;
  readonly depth: number;
  /** Its size as a tree, in which shared parts count again. */
  readonly size: number;
  /** How often it is an operand. */
  uses: number;
}

/** Makes terms, folding constants. */
export class Terms {
  readonly failures: (() => InputError)[] = [];
  private readonly known = new Map<string, Term>();
  readonly false = this.constant(0);
  readonly true = this.constant(1);

  private leaf(kind: Term["kind"], value: number, { low, high }: Bounds, reads = 0): Term {
    const key = `${kind}${value}`;
    let term = this.known.get(key);
    if (term) return term;
    term = {
      id: this.known.size,
      kind,
      operands: [],
      value,
      low,
      high,
      reads,
      isSet: false,
      mayFail: kind === "fail",
      depth: 0,
      size: 1,
      uses: 0,
    };
    this.known.set(key, term);
    return term;
  }

  private compound(kind: Operation, operands: readonly Term[]): Term {
    const key = kind + operands.map((operand) => operand.id).join();
    let term = this.known.get(key);
    if (term) return term;
    const { low, high } = boundsOf(kind, operands);
    if (low === high && operands.every((operand) => operand.kind === "constant")) return this.constant(low);
    let [reads, depth, size, isSet] = [0, 0, 1, kind === "set" || kind === "range"];
    for (const operand of operands) {
      reads |= operand.reads;
      depth = Math.max(depth, operand.depth + 1);
      size += operand.size;
      isSet ||= operand.isSet;
      operand.uses++;
    }
    const mayFail = operands.some((operand) => operand.mayFail);
    term = { id: this.known.size, kind, operands, value: 0, low, high, reads, isSet, mayFail, depth, size, uses: 0 };
    this.known.set(key, term);
    return term;
  }

  constant(value: number): Term {
    return this.leaf("constant", value, { low: value, high: value });
  }

  slot(slot: Slot, bounds: Bounds, reads: number): Term {
    return this.leaf("slot", slot, bounds, reads);
  }

  fail(failure: () => InputError): Term {
    return this.leaf("fail", this.failures.push(failure) - 1, ANY_VALUE);
  }

  make(operation: Operation, operands: readonly Term[]): Term {
    const [left, right] = operands;
    switch (operation) {
      case "not":
      case "negate":
        return left.kind === operation ? left.operands[0] : this.compound(operation, operands);
      case "and":
      case "or": {
        const [neutral, decisive] = operation === "and" ? [this.true, this.false] : [this.false, this.true];
        const rest = [...new Set(operands)].filter((operand) => operand !== neutral);
        if (rest.includes(decisive)) return decisive;
        return rest.length > 1 ? this.compound(operation, rest) : (rest[0] ?? neutral);
      }
      case "equal":
        return this.compound(operation, left.id < right.id ? operands : [right, left]);
      case "sum":
        return operands.length === 1 ? left : this.compound(operation, operands);
      case "set": {
        const members = [...new Set(operands)];
        return members.length === 1 ? left : this.compound(operation, members);
      }
      case "case":
        return this.choose(operands);
      default:
        return this.compound(operation, operands);
    }
  }

  private choose(operands: readonly Term[]): Term {
    const kept: Term[] = [];
    let at = 0;
    for (; at + 1 < operands.length && operands[at] !== this.true; at += 2) {
      if (operands[at] !== this.false) kept.push(operands[at], operands[at + 1]);
    }
    const otherwise = operands[Math.min(at + 1, operands.length - 1)];
    return kept.length === 0 ? otherwise : this.compound("case", [...kept, otherwise]);
  }

  not(operand: Term): Term {
    return this.make("not", [operand]);
  }

  equal(left: Term, right: Term): Term {
    return this.make("equal", [left, right]);
  }

  atMost(left: Term, right: Term): Term {
    return this.not(this.make("less", [right, left]));
  }

  /** The case with the same conditions, and `change` applied to each value but a failure. */
  mapValues({ operands }: Term, change: (value: Term) => Term): Term {
    const isKept = (at: number): boolean => (at % 2 === 0 && at + 1 < operands.length) || operands[at].kind === "fail";
    return this.choose(operands.map((operand, at) => (isKept(at) ? operand : change(operand))));
  }

  /** A function that replaces the slots of kind `reads`. It remembers its results, so sharing is kept. */
  substitution(reads: number, replace: (slot: Term) => Term): (term: Term) => Term {
    const results = new Map<Term, Term>();
    const apply = (term: Term): Term => {
      if ((term.reads & reads) === 0) return term;
      if (term.kind === "slot") return replace(term);
      let result = results.get(term);
      if (!result) results.set(term, (result = this.make(term.kind as Operation, term.operands.map(apply))));
      return result;
    };
    return apply;
  }

  /** The same expression about the next state. */
  readonly next = this.substitution(CURRENT, (slot) => this.slot(nextSlot(slot.value), slot, NEXT));
}

/** The slots of kind `reads` in a term, each once, in rising order. */
export function slotsOf(term: Term, reads: number): Slot[] {
  const seen = new Set([term]);
  const slots: Slot[] = [];
  for (const part of seen) {
    if ((part.reads & reads) === 0) continue;
    if (part.kind === "slot") slots.push(part.value);
    for (const operand of part.operands) seen.add(operand);
  }
  return slots.sort((left, right) => left - right);
}
