import { isWord, type ValueType } from "../terms/domain.js";
import { LONGEST_SUBSET, subset } from "../terms/logic.js";
import type { SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";
import { areComparable, describeType, DIVISION_BY_ZERO, typed, type TypeChecks, type Typed } from "./types.js";
import { WORD_FUNCTIONS, WordOperators } from "./word-operators.js";

const LONG_RANGE = `ranges of more than ${LONGEST_SUBSET} values on the left of "in" are not supported`;
const FUNCTIONS =
  "next, toint, bool, count, abs, min, max, word1, signed, unsigned, extend, resize, sizeof, uwconst or swconst";

/** NuSMV's operators and their typing rules, for the expressions of one text. */
export class Operators {
  readonly words: WordOperators;
  private readonly terms: Terms;

  constructor(readonly checks: TypeChecks) {
    this.terms = checks.terms;
    this.words = new WordOperators(checks);
  }

  /** `{e}` is e, as in NuSMV. */
  set(members: readonly Typed[], at: number): Typed {
    if (members.length === 1) return { ...members[0], at };
    let { type } = members[0];
    for (const member of members) type = this.checks.commonType(members[0].type, type, member);
    if (isWord(type))
      throw this.checks.complain("sets of words are not supported; expected an input or a TRANS for the choice", at);
    return {
      term: this.terms.make(
        "set",
        members.map(({ term }) => term),
      ),
      type,
      isSet: true,
      at,
    };
  }

  /** Applies an operator to a run of operands, from the left; `->` from the right. `&` and `|` are for words. */
  infix(symbol: string, operands: readonly Typed[], at: number): Typed {
    const { terms, checks } = this;
    const start = operands[0].at;
    if (symbol === "union") return this.set(operands, start);
    if (isWord(operands[0].type)) return this.inPairs(symbol, operands, at);
    switch (symbol) {
      case "->": {
        const disjuncts = checks
          .all(operands, "boolean")
          .map((term, index) => (index + 1 < operands.length ? terms.not(term) : term));
        return typed(terms.make("or", disjuncts), "boolean", start);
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
        return typed(join(checks.all(operands, "boolean")), "boolean", start);
      }
      case "+":
        return checks.integer(terms.make("sum", checks.all(operands, "integer")), start);
      default:
        return this.inPairs(symbol, operands, at);
    }
  }

  /** Applies `!`, `-` or a function. */
  prefix(symbol: string, operands: readonly Typed[], at: number): Typed {
    const { terms, checks } = this;
    if (operands.length === 0) throw checks.complain(`expected an operand for ${symbol}`, at);
    const takesWords = symbol === "!" || symbol === "-" || symbol === "toint" || symbol === "bool";
    if (takesWords ? isWord(operands[0].type) : WORD_FUNCTIONS.has(symbol))
      return this.words.prefix(symbol, operands, at);
    const only = (type: ValueType): SmvTerm => {
      checks.expectCount(symbol, operands, 1, at);
      return checks.single(operands[0], type);
    };
    const booleanOrInteger = operands[0].type === "boolean" ? "boolean" : "integer";
    switch (symbol) {
      case "!":
        return typed(terms.not(only("boolean")), "boolean", at);
      case "-":
        return checks.integer(terms.make("negate", [only("integer")]), at);
      case "toint":
        return checks.integer(only(booleanOrInteger), at);
      case "bool":
        return typed(terms.not(terms.equal(only(booleanOrInteger), terms.false)), "boolean", at);
      case "count":
        return checks.integer(terms.make("sum", checks.all(operands, "boolean")), at);
      case "abs": {
        const value = only("integer");
        return checks.integer(
          terms.make("case", [terms.atMost(terms.constant(0), value), value, terms.make("negate", [value])]),
          at,
        );
      }
      case "min":
      case "max": {
        checks.expectCount(symbol, operands, 2, at);
        const pair = checks.all(operands, "integer");
        return checks.integer(
          terms.make("case", [terms.make("less", pair), ...(symbol === "min" ? pair : pair.toReversed())]),
          at,
        );
      }
      default:
        throw checks.complain(`the function ${symbol} is not supported; expected ${FUNCTIONS}`, at);
    }
  }

  private inPairs(symbol: string, operands: readonly Typed[], at: number): Typed {
    if (symbol === "->") return operands.reduceRight((right, left) => this.binary(symbol, left, right, at));
    let [result] = operands;
    for (let index = 1; index < operands.length; index++) result = this.binary(symbol, result, operands[index], at);
    return result;
  }

  private binary(symbol: string, left: Typed, right: Typed, at: number): Typed {
    const { terms, checks } = this;
    if (isWord(left.type) || symbol === "::" || symbol === "<<" || symbol === ">>")
      return this.words.infix(symbol, left, right, at);
    const truth = (term: SmvTerm): Typed => typed(term, "boolean", left.at);
    if (symbol === "=" || symbol === "!=" || symbol === "in") {
      if (!areComparable(left.type, right.type)) throw checks.mismatch(describeType(left.type), right);
      if (symbol === "in") return truth(subset(left.term, right.term, terms, () => checks.complain(LONG_RANGE, at)));
      const equal = terms.equal(checks.single(left), checks.single(right));
      return truth(symbol === "=" ? equal : terms.not(equal));
    }
    const pair = [checks.single(left, "integer"), checks.single(right, "integer")];
    const [first, second] = pair;
    switch (symbol) {
      case "<":
        return truth(terms.make("less", pair));
      case ">":
        return truth(terms.make("less", [second, first]));
      case "<=":
        return truth(terms.atMost(first, second));
      case ">=":
        return truth(terms.atMost(second, first));
      case "*":
        return checks.integer(terms.make("times", pair), left.at);
      case "..":
        if (first.kind !== "constant" || second.kind !== "constant" || first.value > second.value) {
          throw checks.complain("expected a range of two constant integers, the smaller first", left.at);
        }
        return { term: terms.make("range", pair), type: "integer", isSet: true, at: left.at };
      default: {
        const result = terms.make(symbol === "/" ? "divide" : "remainder", pair);
        const isDefined = terms.not(terms.equal(second, terms.false));
        return checks.integer(checks.guarded(isDefined, result, DIVISION_BY_ZERO, at), left.at);
      }
    }
  }
}
