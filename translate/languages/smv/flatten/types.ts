import type { InputError } from "../../../../bes/base/errors.js";
import { GREATEST_INTEGER, isWord, LEAST_INTEGER, type ValueType } from "../terms/domain.js";
import type { SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";

/** A term with the type and the offset of the expression it came from. */
export interface Typed {
  readonly term: SmvTerm;
  readonly type: ValueType;
  readonly isSet: boolean;
  readonly at: number;
}

const NOUNS: Partial<Record<ValueType, string>> = {
  boolean: "Boolean",
  symbolic: "symbolic constant",
  mixed: "enumeration value",
};

export function describeType(type: ValueType, isSet = false): string {
  const noun = NOUNS[type] ?? type;
  return isSet ? `a set of ${noun}s` : `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
}

const isEnumerated = (type: ValueType): boolean => type !== "boolean" && !isWord(type);

export function areComparable(left: ValueType, right: ValueType): boolean {
  return left === right || (isEnumerated(left) && isEnumerated(right) && (left === "mixed" || right === "mixed"));
}

export const typed = (term: SmvTerm, type: ValueType, at: number): Typed => ({ term, type, isSet: false, at });

/** Checks the types of operands in one text. */
export class TypeChecks {
  constructor(
    readonly terms: Terms,
    readonly complain: (message: string, at: number) => InputError,
  ) {}

  mismatch(expected: string, { term, type, isSet, at }: Typed): InputError {
    const isBit = expected === describeType("boolean") && term.low >= 0 && term.high <= 1 && !isSet;
    const hint = isBit ? "; write TRUE and FALSE for 1 and 0, or use bool(…)" : "";
    return this.complain(`expected ${expected}, but this is ${describeType(type, isSet)}${hint}`, at);
  }

  /** The term of an expression that must have one value, of the type given. */
  single(operand: Typed, type = operand.type): SmvTerm {
    if (operand.isSet || operand.type !== type) throw this.mismatch(describeType(type), operand);
    return operand.term;
  }

  all(operands: readonly Typed[], type: ValueType): SmvTerm[] {
    return operands.map((operand) => this.single(operand, type));
  }

  /** The type of a set or a case that has one more value. `first` is that of its first value. */
  commonType(first: ValueType, soFar: ValueType, value: Typed): ValueType {
    if (value.type === first) return soFar;
    if (areComparable(first, "mixed") && areComparable(value.type, "mixed")) return "mixed";
    throw this.mismatch(describeType(first), value);
  }

  constant(operand: Typed, least: number, most: number): number {
    const { kind, value } = this.single(operand, "integer");
    if (kind === "constant" && value >= least && value <= most) return value;
    throw this.complain(`expected a constant from ${least} to ${most}`, operand.at);
  }

  expectCount(symbol: string, operands: readonly Typed[], count: 1 | 2, at: number): void {
    if (operands.length !== count)
      throw this.complain(`expected ${count === 1 ? "one operand" : "two operands"} for ${symbol}`, at);
  }

  /** Fails in place of a term of this width. */
  failure(message: string, at: number, width: number): SmvTerm {
    const { complain } = this;
    return this.terms.fail(() => complain(message, at), width);
  }

  /** The term where the condition holds, and else a failure. */
  guarded(condition: SmvTerm, term: SmvTerm, message: string, at: number): SmvTerm {
    if (condition.low === 1 && !condition.mayFail) return term;
    return this.terms.make("case", [condition, term, this.failure(message, at, term.width)]);
  }

  isBetween(term: SmvTerm, low: number, high: number): SmvTerm {
    const { terms } = this;
    return terms.make("and", [terms.atMost(terms.constant(low), term), terms.atMost(term, terms.constant(high))]);
  }

  /** The result of arithmetic, which fails where it overflows. */
  integer(term: SmvTerm, at: number): Typed {
    if (term.kind === "fail" || (term.low >= LEAST_INTEGER && term.high <= GREATEST_INTEGER))
      return typed(term, "integer", at);
    return typed(
      this.guarded(this.isBetween(term, LEAST_INTEGER, GREATEST_INTEGER), term, OVERFLOW, at),
      "integer",
      at,
    );
  }
}

export const OVERFLOW = `overflow: expected an integer from ${LEAST_INTEGER} to ${GREATEST_INTEGER}`;
export const DIVISION_BY_ZERO = "division by zero; expected a case that rules it out";
