import type { Budget } from "../../../../bes/base/budget.js";
import type { InputError } from "../../../../bes/base/errors.js";
import { ANY_VALUE, boundsOf, caseBounds, type Bounds, type Operation } from "./bounds.js";
import { TermTable } from "./table.js";
import {
  CURRENT,
  distinctTerms,
  isCondition,
  isWordOperation,
  NEXT,
  nextSlot,
  NO_OPERANDS,
  type SmvTerm,
  type Slot,
  type TermKind,
} from "./term.js";
import { wordFunction, type WordFunction, type WordOperation } from "./words.js";

const isConstant = ({ kind }: SmvTerm): boolean => kind === "constant";
const isFailure = ({ kind }: SmvTerm): boolean => kind === "fail";

/** Makes terms, folding constants. */
export class Terms {
  readonly failures: (() => InputError)[] = [];
  readonly words: bigint[] = [];
  private readonly wordIndices = new Map<bigint, number>();
  private readonly table = new TermTable();
  readonly false = this.constant(0);
  readonly true = this.constant(1);
  /** The same expression about the next state. */
  readonly next = this.substitution(CURRENT, (slot) => this.slot(nextSlot(slot.value), slot, NEXT));

  constructor(readonly context: { readonly budget: Budget }) {}

  get count(): number {
    return this.table.size;
  }

  constant(value: number): SmvTerm {
    return this.table.constant(value);
  }

  slot(slot: Slot, bounds: Bounds, reads: number): SmvTerm {
    return this.leaf("slot", slot, bounds, reads);
  }

  fail(failure: () => InputError, width: number): SmvTerm {
    return this.leaf("fail", this.failures.push(failure) - 1, ANY_VALUE, 0, width);
  }

  /** The value modulo 2^width. */
  word(value: bigint, width: number): SmvTerm {
    const word = BigInt.asUintN(width, value);
    if (!this.wordIndices.has(word)) this.wordIndices.set(word, this.words.push(word) - 1);
    return this.leaf("word", this.wordIndices.get(word) as number, ANY_VALUE, 0, width);
  }

  onWords(kind: WordOperation, operands: readonly SmvTerm[], width = operands[0].width, value = 0): SmvTerm {
    const [first] = operands;
    if (operands.every(({ kind }) => kind === "word" || kind === "constant")) {
      const [left, right] = operands.map((part) =>
        part.kind === "word" ? this.words[part.value] : BigInt(part.value),
      );
      const result = (wordFunction({ kind, operands, width, value }) as WordFunction)(left, right);
      return typeof result === "number" ? this.constant(result) : this.word(result, width);
    }
    if (kind !== "toInteger") return this.table.intern(kind, value, width, operands, ANY_VALUE, 0);
    const high = 2 ** first.width - 1;
    const source = first.kind === "fromInteger" ? first.operands[0] : undefined;
    return source && source.low >= 0 && source.high <= high
      ? source
      : this.table.intern(kind, 0, 0, operands, { low: 0, high }, 0);
  }

  /** The `width` bits from `low` up. A part that may fail is never cut away. */
  extract(word: SmvTerm, low: number, width: number): SmvTerm {
    while (word.kind === "concat" && !word.mayFail) {
      const [upper, lower] = word.operands;
      if (low >= lower.width) [word, low] = [upper, low - lower.width];
      else if (low + width <= lower.width) word = lower;
      else break;
    }
    return width === word.width ? word : this.onWords("extract", [word], width, low);
  }

  /** At most 31 bits. */
  bitsAsInteger(word: SmvTerm, low: number, width: number): SmvTerm {
    return this.onWords("toInteger", [this.extract(word, low, width)], 0);
  }

  make(operation: Operation, operands: readonly SmvTerm[]): SmvTerm {
    const left = operands[0];
    const right = operands[operands.length > 1 ? 1 : 0];
    switch (operation) {
      case "not":
      case "negate":
        return left.kind === operation ? left.operands[0] : this.compound(operation, operands);
      case "and":
      case "or": {
        const neutral = operation === "and" ? this.true : this.false;
        const decisive = operation === "and" ? this.false : this.true;
        if (operands.includes(decisive)) return decisive;
        const distinct = distinctTerms(operands);
        const rest = distinct.includes(neutral) ? distinct.filter((operand) => operand !== neutral) : distinct;
        return rest.length > 1 ? this.compound(operation, rest) : (rest[0] ?? neutral);
      }
      case "less":
        if (left.kind !== "word" || right.kind !== "word") return this.compound(operation, operands);
        return this.constant(Number(this.words[left.value] < this.words[right.value]));
      case "equal":
        return this.compound(operation, left.id < right.id ? operands : [right, left]);
      case "sum":
        return operands.length === 1 ? left : this.compound(operation, operands);
      case "set": {
        const members = distinctTerms(operands);
        return members.length === 1 ? left : this.compound(operation, members);
      }
      case "case":
        return this.choose(operands);
      default:
        return this.compound(operation, operands);
    }
  }

  /** The term's own operation on other operands. */
  remake(term: SmvTerm, operands: readonly SmvTerm[]): SmvTerm {
    const { kind, width, value } = term;
    return isWordOperation(term)
      ? this.onWords(kind as WordOperation, operands, width, value)
      : this.make(kind as Operation, operands);
  }

  not(operand: SmvTerm): SmvTerm {
    return this.make("not", [operand]);
  }

  equal(left: SmvTerm, right: SmvTerm): SmvTerm {
    return this.make("equal", [left, right]);
  }

  atMost(left: SmvTerm, right: SmvTerm): SmvTerm {
    return this.not(this.make("less", [right, left]));
  }

  /** The case with the same conditions, and `change` applied to each value but a failure. */
  mapValues(term: SmvTerm, change: (value: SmvTerm) => SmvTerm): SmvTerm {
    const isKept = (operand: SmvTerm, at: number): boolean => isCondition(term, at) || operand.kind === "fail";
    return this.choose(term.operands.map((operand, at) => (isKept(operand, at) ? operand : change(operand))));
  }

  /**
   * Makes `compute` remember its results. It may call the function made here on the terms that `needs` lists: those
   * are computed first, so that a term of any depth needs no deep recursion.
   */
  bottomUp<Result>(
    needs: (term: SmvTerm) => readonly SmvTerm[] | false,
    compute: (term: SmvTerm) => Result,
  ): (term: SmvTerm) => Result {
    const results = new Map<SmvTerm, Result>();
    return (root) => {
      const pending = results.has(root) ? [] : [root];
      for (let term = pending.at(-1); term; term = pending.at(-1)) {
        this.context.budget.spend(4);
        const { length } = pending;
        if (!results.has(term)) {
          for (const part of needs(term) || NO_OPERANDS) if (!results.has(part)) pending.push(part);
          if (pending.length > length) continue;
          results.set(term, compute(term));
        }
        pending.pop();
      }
      return results.get(root) as Result;
    };
  }

  /** A function that replaces the slots of kind `reads`. It remembers its results, so sharing is kept. */
  substitution(reads: number, replace: (slot: SmvTerm) => SmvTerm): (term: SmvTerm) => SmvTerm {
    const isTouched = (term: SmvTerm): boolean => (term.reads & reads) !== 0;
    const change = this.bottomUp(
      (term) => term.operands.filter(isTouched),
      (term) => (term.kind === "slot" ? replace(term) : this.remake(term, term.operands.map(apply))),
    );
    const apply = (term: SmvTerm): SmvTerm => (isTouched(term) ? change(term) : term);
    return apply;
  }

  private choose(operands: readonly SmvTerm[]): SmvTerm {
    let end = 0;
    let hasFalse = false;
    for (; end + 1 < operands.length && operands[end] !== this.true; end += 2)
      hasFalse ||= operands[end] === this.false;
    if (end + 1 === operands.length && !hasFalse) return end === 0 ? operands[0] : this.compound("case", operands);
    const branches = operands.slice(0, end + 1);
    branches[end] = operands[Math.min(end + 1, operands.length - 1)];
    return this.choose(
      hasFalse ? branches.filter((_, at) => at === end || operands[at & ~1] !== this.false) : branches,
    );
  }

  private leaf(kind: TermKind, value: number, bounds: Bounds, reads = 0, width = 0): SmvTerm {
    return this.table.intern(kind, value, width, NO_OPERANDS, bounds, reads);
  }

  private compound(kind: Operation, operands: readonly SmvTerm[]): SmvTerm {
    const last = operands.length - 1;
    const bounds = kind === "case" ? caseBounds(operands, isFailure) : boundsOf(kind, operands);
    if (bounds.low === bounds.high && operands.every(isConstant)) return this.constant(bounds.low);
    const width = kind === "case" ? operands[last].width : 0;
    return this.table.intern(kind, 0, width, operands, bounds.low <= bounds.high ? bounds : ANY_VALUE, 0);
  }
}
