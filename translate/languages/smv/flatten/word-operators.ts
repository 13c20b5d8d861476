import { BIT_SELECTION, words } from "../syntax/tree.js";
import { CELL_BITS, isSigned, isWord, wordType } from "../terms/domain.js";
import type { SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";
import type { WordOperation } from "../terms/words.js";
import { DIVISION_BY_ZERO, OVERFLOW, typed, type TypeChecks, type Typed } from "./types.js";

export const WIDEST_WORD = 2 ** 16;
export const WORD_FUNCTIONS = words(`word1 signed unsigned extend resize sizeof uwconst swconst ${BIT_SELECTION}`);

const BASES: Record<string, { readonly prefix: string; readonly digits: RegExp; readonly bits: number }> = {
  b: { prefix: "0b", digits: /^[01]+$/, bits: 1 },
  o: { prefix: "0o", digits: /^[0-7]+$/, bits: 3 },
  d: { prefix: "", digits: /^\d+$/, bits: 0 },
  h: { prefix: "0x", digits: /^[\da-f]+$/, bits: 4 },
};
const PLAIN: Record<string, WordOperation> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "&": "bitAnd",
  "|": "bitOr",
  xor: "bitXor",
};

/** NuSMV's operators on words, with their typing rules. */
export class WordOperators {
  private readonly terms: Terms;

  constructor(private readonly checks: TypeChecks) {
    this.terms = checks.terms;
  }

  /** A constant such as `0ub4_1010` or `0sd8_12`. */
  constant(text: string, at: number): Typed {
    const [, sign, letter, written, rest] = /^0([us]?)(.)(\d*)_(.*)$/.exec(text.toLowerCase()) as string[];
    const [base, digits] = [BASES[letter], rest.replaceAll("_", "")];
    if (!base.digits.test(digits)) throw this.checks.complain(`expected digits of the base "${letter}" in ${text}`, at);
    const width = written === "" ? digits.length * base.bits : Number(written);
    if (width < 1 || width > WIDEST_WORD)
      throw this.checks.complain(`expected a width from 1 to ${WIDEST_WORD}, as in 0ud8_12`, at);
    const value = BigInt(base.prefix + digits);
    // The least signed value is written with a minus before its magnitude, as in -0sd4_8.
    const most = sign === "s" && letter === "d" ? 1n << BigInt(width - 1) : (1n << BigInt(width)) - 1n;
    if (value > most) throw this.checks.complain(`the value of ${text} does not fit its width`, at);
    return this.result(this.terms.word(value, width), sign === "s", at);
  }

  /** Applies `!`, `-` or a function whose operand or result is a word. */
  prefix(symbol: string, operands: readonly Typed[], at: number): Typed {
    const { terms, checks } = this;
    const [first, second, third] = operands;
    if (symbol !== BIT_SELECTION) checks.expectCount(symbol, operands, /extend|resize|const/.test(symbol) ? 2 : 1, at);
    if (symbol === "word1")
      return this.result(terms.onWords("fromInteger", [checks.single(first, "boolean")], 1), false, at);
    if (symbol === "uwconst" || symbol === "swconst") {
      const width = checks.constant(second, 1, WIDEST_WORD);
      const half = 2 ** Math.min(width - 1, 40);
      const value =
        symbol === "uwconst" ? checks.constant(first, 0, 2 * half - 1) : checks.constant(first, -half, half - 1);
      return this.result(terms.word(BigInt(value), width), symbol === "swconst", at);
    }
    const word = this.word(first);
    const { width } = word;
    const signed = isSigned(first.type);
    switch (symbol) {
      case "!":
        return this.result(this.inverted(word), signed, at);
      case "-":
        return this.result(this.negated(word), signed, at);
      case "signed":
      case "unsigned":
        return this.result(word, symbol === "signed", at);
      case "sizeof":
        return typed(terms.constant(width), "integer", at);
      case "bool":
        if (width !== 1) throw checks.mismatch("a word of one bit", first);
        return typed(this.isNegative(word), "boolean", at);
      case "toint":
        return checks.integer(this.toInteger(word, signed, at), at);
      case "extend":
        return this.result(
          this.resized(word, width + checks.constant(second, 0, WIDEST_WORD - width), signed),
          signed,
          at,
        );
      case "resize":
        return this.result(this.resized(word, checks.constant(second, 1, WIDEST_WORD), signed), signed, at);
      default: {
        const high = checks.constant(second, 0, width - 1);
        const low = checks.constant(third, 0, high);
        return this.result(terms.extract(word, low, high - low + 1), false, at);
      }
    }
  }

  infix(symbol: string, left: Typed, right: Typed, at: number): Typed {
    const { terms, checks } = this;
    const first = this.word(left);
    const signed = isSigned(left.type);
    if (symbol === "::") {
      if (first.width + this.word(right).width > WIDEST_WORD)
        throw checks.complain(`expected at most ${WIDEST_WORD} bits`, at);
      return this.result(this.concat(first, right.term), false, left.at);
    }
    const word = (term: SmvTerm): Typed => this.result(term, signed, left.at);
    if (symbol === "<<" || symbol === ">>")
      return word(this.shifted(symbol, first, this.amount(right, first.width, at), signed));
    const second = checks.single(right, left.type);
    const truth = (term: SmvTerm): Typed => typed(term, "boolean", left.at);
    switch (symbol) {
      case "=":
      case "in":
        return truth(this.equal(first, second));
      case "!=":
        return truth(terms.not(this.equal(first, second)));
      case "<":
        return truth(this.less(first, second, signed));
      case ">":
        return truth(this.less(second, first, signed));
      case "<=":
        return truth(terms.not(this.less(second, first, signed)));
      case ">=":
        return truth(terms.not(this.less(first, second, signed)));
      case "xnor":
      case "<->":
        return word(this.inverted(terms.onWords("bitXor", [first, second])));
      case "->":
        return word(terms.onWords("bitOr", [this.inverted(first), second]));
      case "/":
      case "mod": {
        const isDefined = terms.not(this.equal(second, terms.word(0n, second.width)));
        return word(checks.guarded(isDefined, this.divided(symbol, first, second, signed), DIVISION_BY_ZERO, at));
      }
      default:
        if (!(symbol in PLAIN)) throw checks.mismatch("an integer", left);
        return word(terms.onWords(PLAIN[symbol], [first, second]));
    }
  }

  private word(operand: Typed): SmvTerm {
    if (!isWord(operand.type)) throw this.checks.mismatch("a word", operand);
    return operand.term;
  }

  private result(term: SmvTerm, signed: boolean, at: number): Typed {
    return typed(term, wordType(signed, term.width), at);
  }

  private concat(high: SmvTerm, low: SmvTerm): SmvTerm {
    return this.terms.onWords("concat", [high, low], high.width + low.width);
  }

  private inverted(word: SmvTerm): SmvTerm {
    return this.terms.onWords("bitXor", [word, this.terms.word(-1n, word.width)]);
  }

  private negated(word: SmvTerm): SmvTerm {
    return this.terms.onWords("subtract", [this.terms.word(0n, word.width), word]);
  }

  private isNegative(word: SmvTerm): SmvTerm {
    return this.terms.bitsAsInteger(word, word.width - 1, 1);
  }

  /** All ones for a negative word, and else all zeros. */
  private signBits(word: SmvTerm, width: number): SmvTerm {
    const { terms } = this;
    return terms.make("case", [this.isNegative(word), terms.word(-1n, width), terms.word(0n, width)]);
  }

  /** Compares a cell at a time, so that `next(x) = e` gives each cell of x its value. */
  private equal(left: SmvTerm, right: SmvTerm): SmvTerm {
    const { terms } = this;
    const cells = Array.from({ length: Math.ceil(left.width / CELL_BITS) }, (_, cell) => {
      const [low, width] = [cell * CELL_BITS, Math.min(CELL_BITS, left.width - cell * CELL_BITS)];
      return terms.equal(terms.bitsAsInteger(left, low, width), terms.bitsAsInteger(right, low, width));
    });
    return terms.make("and", cells);
  }

  private less(left: SmvTerm, right: SmvTerm, signed: boolean): SmvTerm {
    const { terms } = this;
    const { width } = left;
    const ordered = (word: SmvTerm): SmvTerm => {
      const unsigned = signed ? terms.onWords("bitXor", [word, terms.word(1n << BigInt(width - 1), width)]) : word;
      return width <= CELL_BITS ? terms.bitsAsInteger(unsigned, 0, width) : unsigned;
    };
    return terms.make("less", [ordered(left), ordered(right)]);
  }

  /** A signed word keeps its sign, also where it loses bits. */
  private resized(word: SmvTerm, width: number, signed: boolean): SmvTerm {
    const { terms } = this;
    const extra = width - word.width;
    if (extra > 0) return this.concat(signed ? this.signBits(word, extra) : terms.word(0n, extra), word);
    if (!signed || extra === 0) return terms.extract(word, 0, width);
    const sign = terms.extract(word, word.width - 1, 1);
    return width === 1 ? sign : this.concat(sign, terms.extract(word, 0, width - 1));
  }

  private toInteger(word: SmvTerm, signed: boolean, at: number): SmvTerm {
    const { terms, checks } = this;
    const kept = Math.min(word.width - Number(signed), 31);
    const low = kept === 0 ? terms.false : terms.bitsAsInteger(word, 0, kept);
    if (kept === word.width) return low;
    const high = terms.extract(word, kept, word.width - kept);
    const value = signed
      ? terms.make("sum", [low, terms.make("times", [this.isNegative(word), terms.constant(-(2 ** kept))])])
      : low;
    if (signed && high.width === 1) return value;
    const fits = this.equal(high, signed ? this.signBits(word, high.width) : terms.word(0n, high.width));
    return checks.guarded(fits, value, OVERFLOW, at);
  }

  /** The amount of a shift, as a word. It fails beyond the width. */
  private amount(operand: Typed, width: number, at: number): SmvTerm {
    const { terms, checks } = this;
    const message = `the shift is out of range; expected 0..${width}`;
    const bits = 32 - Math.clz32(width);
    if (operand.type === "integer") {
      const amount = checks.single(operand);
      return checks.guarded(
        checks.isBetween(amount, 0, width),
        terms.onWords("fromInteger", [amount], bits),
        message,
        at,
      );
    }
    if (!isWord(operand.type) || isSigned(operand.type))
      throw checks.mismatch("an integer or an unsigned word", operand);
    const { term } = operand;
    if (term.width < bits) return term;
    return checks.guarded(terms.not(this.less(terms.word(BigInt(width), term.width), term, false)), term, message, at);
  }

  private shifted(symbol: string, word: SmvTerm, amount: SmvTerm, signed: boolean): SmvTerm {
    const { terms } = this;
    if (symbol === "<<" || !signed) return terms.onWords(symbol === "<<" ? "shiftLeft" : "shiftRight", [word, amount]);
    const flipped = (bits: SmvTerm): SmvTerm => terms.onWords("bitXor", [bits, this.signBits(word, word.width)]);
    return flipped(terms.onWords("shiftRight", [flipped(word), amount]));
  }

  /** Rounds towards zero, as for integers. */
  private divided(symbol: string, left: SmvTerm, right: SmvTerm, signed: boolean): SmvTerm {
    const { terms } = this;
    const operation = symbol === "/" ? "quotient" : "modulo";
    if (!signed) return terms.onWords(operation, [left, right]);
    const negatedIf = (condition: SmvTerm, word: SmvTerm): SmvTerm =>
      terms.make("case", [condition, this.negated(word), word]);
    const [leftSign, rightSign] = [this.isNegative(left), this.isNegative(right)];
    const magnitude = terms.onWords(operation, [negatedIf(leftSign, left), negatedIf(rightSign, right)]);
    return negatedIf(symbol === "/" ? terms.not(terms.equal(leftSign, rightSign)) : leftSign, magnitude);
  }
}
