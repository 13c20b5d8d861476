import type { InputError } from "../../../../bes/base/errors.js";
import { GREATEST_INTEGER, LEAST_INTEGER, type ValueType } from "../terms/domain.js";
import { LONGEST_SUBSET, subset } from "../terms/logic.js";
import type { SmvTerm, Terms } from "../terms/term.js";

/** A term with the type and the offset of the expression it came from. */
export interface Typed {
  readonly term: SmvTerm;
  readonly type: ValueType;
  readonly isSet: boolean;
  readonly at: number;
}

export type Complain = (message: string, at: number) => InputError;

const NOUNS = { boolean: "Boolean", integer: "integer", symbolic: "symbolic constant", mixed: "enumeration value" };
const LONG_RANGE = `ranges of more than ${LONGEST_SUBSET} values on the left of "in" are not supported`;

export function describeType(type: ValueType, isSet = false): string {
  return isSet ? `a set of ${NOUNS[type]}s` : `${/^[aeiou]/.test(NOUNS[type]) ? "an" : "a"} ${NOUNS[type]}`;
}

export function areComparable(left: ValueType, right: ValueType): boolean {
  return left === right || (left !== "boolean" && right !== "boolean" && (left === "mixed" || right === "mixed"));
}

/** NuSMV's operators and their typing rules, for the expressions of one text. */
export class Operators {
  constructor(
    private readonly terms: Terms,
    private readonly complain: Complain,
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

  private failure(message: string, at: number): SmvTerm {
    return this.terms.fail(() => this.complain(message, at));
  }

  integer(term: SmvTerm, at: number): Typed {
    const { terms } = this;
    if (term.kind !== "fail" && (term.low < LEAST_INTEGER || term.high > GREATEST_INTEGER)) {
      const message = `overflow: expected an integer from ${LEAST_INTEGER} to ${GREATEST_INTEGER}`;
      const fits = [
        terms.atMost(terms.constant(LEAST_INTEGER), term),
        terms.atMost(term, terms.constant(GREATEST_INTEGER)),
      ];
      term = terms.make("case", [terms.make("and", fits), term, this.failure(message, at)]);
    }
    return { term, type: "integer", isSet: false, at };
  }

  private boolean(term: SmvTerm, at: number): Typed {
    return { term, type: "boolean", isSet: false, at };
  }

  /** The type of values that are gathered in one set or case. */
  private commonType(values: readonly Typed[]): ValueType {
    const [{ type }] = values;
    const odd = values.find((value) => (value.type === "boolean") !== (type === "boolean"));
    if (odd) throw this.mismatch(describeType(type), odd);
    return values.every((value) => value.type === type) ? type : "mixed";
  }

  set(members: readonly Typed[], at: number): Typed {
    const term = this.terms.make(
      "set",
      members.map((member) => member.term),
    );
    return { term, type: this.commonType(members), isSet: true, at };
  }

  /** `otherwise` is the message where no condition holds. */
  choice(conditions: readonly SmvTerm[], values: readonly Typed[], otherwise: string, at: number): Typed {
    const branches = values.flatMap((value, index) => [conditions[index], value.term]);
    const term = this.terms.make("case", [...branches, this.failure(otherwise, at)]);
    return { term, type: this.commonType(values), isSet: values.some((value) => value.isSet), at };
  }

  /** Applies an operator to a run of operands, from the left; `->` from the right. */
  infix(symbol: string, operands: readonly Typed[], at: number): Typed {
    const { terms } = this;
    const start = operands[0].at;
    const all = (type: ValueType): SmvTerm[] => operands.map((operand) => this.single(operand, type));
    switch (symbol) {
      case "&":
      case "|":
        return this.boolean(terms.make(symbol === "&" ? "and" : "or", all("boolean")), start);
      case "->": {
        const disjuncts = all("boolean").map((term, index) => (index + 1 < operands.length ? terms.not(term) : term));
        return this.boolean(terms.make("or", disjuncts), start);
      }
      case "xor":
      case "xnor":
      case "<->": {
        // These are associative, so a balanced tree keeps a long run shallow.
        const join = (run: readonly SmvTerm[]): SmvTerm => {
          if (run.length === 1) return run[0];
          const same = terms.equal(join(run.slice(0, run.length >> 1)), join(run.slice(run.length >> 1)));
          return symbol === "xor" ? terms.not(same) : same;
        };
        return this.boolean(join(all("boolean")), start);
      }
      case "+":
        return this.integer(terms.make("sum", all("integer")), start);
      case "union":
        return this.set(operands, start);
      default:
        return operands.reduce((left, right) => this.binary(symbol, left, right, at));
    }
  }

  private binary(symbol: string, left: Typed, right: Typed, at: number): Typed {
    const { terms } = this;
    if (symbol === "=" || symbol === "!=" || symbol === "in") {
      if (!areComparable(left.type, right.type)) throw this.mismatch(describeType(left.type), right);
      const holds =
        symbol === "in"
          ? subset(left.term, right.term, terms, () => this.complain(LONG_RANGE, at))
          : terms.equal(this.single(left), this.single(right));
      return this.boolean(symbol === "!=" ? terms.not(holds) : holds, left.at);
    }
    const pair = [this.single(left, "integer"), this.single(right, "integer")];
    const [first, second] = pair;
    switch (symbol) {
      case "<":
        return this.boolean(terms.make("less", pair), left.at);
      case ">":
        return this.boolean(terms.make("less", [second, first]), left.at);
      case "<=":
        return this.boolean(terms.atMost(first, second), left.at);
      case ">=":
        return this.boolean(terms.atMost(second, first), left.at);
      case "*":
        return this.integer(terms.make("times", pair), left.at);
      case "..":
        if (first.kind !== "constant" || second.kind !== "constant" || first.value > second.value) {
          throw this.complain("expected a range of two constant integers, the smaller first", left.at);
        }
        return { term: terms.make("range", pair), type: "integer", isSet: true, at: left.at };
      default: {
        const result = terms.make(symbol === "/" ? "divide" : "remainder", pair);
        if (second.low > 0 || second.high < 0) return this.integer(result, left.at);
        const failure = this.failure("division by zero; expected a case that rules it out", at);
        return this.integer(terms.make("case", [terms.equal(second, terms.constant(0)), failure, result]), left.at);
      }
    }
  }

  /** Applies `!`, `-` or a function. */
  prefix(symbol: string, operands: readonly Typed[], at: number): Typed {
    const { terms } = this;
    const expectCount = (count: number): void => {
      if (operands.length !== count)
        throw this.complain(`expected ${count === 1 ? "one operand" : "two operands"} for ${symbol}`, at);
    };
    const only = (type: ValueType): SmvTerm => {
      expectCount(1);
      return this.single(operands[0], type);
    };
    const booleanOrInteger = (): SmvTerm => only(operands[0].type === "boolean" ? "boolean" : "integer");
    switch (symbol) {
      case "!":
        return this.boolean(terms.not(only("boolean")), at);
      case "-":
        return this.integer(terms.make("negate", [only("integer")]), at);
      case "toint":
        return this.integer(booleanOrInteger(), at);
      case "bool":
        return this.boolean(terms.not(terms.equal(booleanOrInteger(), terms.false)), at);
      case "count":
        return this.integer(
          terms.make(
            "sum",
            operands.map((operand) => this.single(operand, "boolean")),
          ),
          at,
        );
      case "abs": {
        const value = only("integer");
        return this.integer(
          terms.make("case", [terms.atMost(terms.constant(0), value), value, terms.make("negate", [value])]),
          at,
        );
      }
      case "min":
      case "max": {
        expectCount(2);
        const pair = operands.map((operand) => this.single(operand, "integer"));
        return this.integer(
          terms.make("case", [terms.make("less", pair), ...(symbol === "min" ? pair : pair.toReversed())]),
          at,
        );
      }
      default:
        throw this.complain(
          `the function ${symbol} is not supported; expected next, toint, bool, count, abs, min or max`,
          at,
        );
    }
  }
}
