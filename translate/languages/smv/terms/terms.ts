import type { Budget } from "../../../../bes/base/budget.js";
import type { InputError } from "../../../../bes/base/errors.js";
import { ANY_VALUE, boundsOf, NO_VALUE, type Bounds, type Operation } from "./bounds.js";
import {
  CURRENT,
  isCondition,
  isWordOperation,
  NEXT,
  nextSlot,
  NO_OPERANDS,
  SmvTerm,
  type Slot,
  type TermKind,
} from "./term.js";
import { wordFunction, type WordFunction, type WordOperation } from "./words.js";

function hashOf(kind: string, value: number, operands: readonly SmvTerm[]): number {
  let hash = Math.imul(kind.charCodeAt(0) + 32 * kind.length, 0x85ebca6b) ^ value;
  for (const { id } of operands) hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + id;
  hash = Math.imul(hash ^ (hash >>> 16), 0x2c1b3c6d);
  return hash ^ (hash >>> 14);
}

/** Makes terms, folding constants. */
export class Terms {
  readonly failures: (() => InputError)[] = [];
  readonly words: bigint[] = [];
  private readonly wordIndices = new Map<bigint, number>();
  private readonly all: SmvTerm[] = [];
  /** Open addressing, at most three quarters full. An entry is an id plus one, or 0 if it is free, and then the hash. */
  private table = new Int32Array(256);
  readonly false = this.constant(0);
  readonly true = this.constant(1);
  /** The same expression about the next state. */
  readonly next = this.substitution(CURRENT, (slot) => this.slot(nextSlot(slot.value), slot, NEXT));

  constructor(readonly context: { readonly budget: Budget }) {}

  get count(): number {
    return this.all.length;
  }

  constant(value: number): SmvTerm {
    if ((value | 0) === value) value |= 0;
    return this.leaf("constant", value, { low: value, high: value });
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
    if (kind !== "toInteger") return this.intern(kind, value, width, operands, ANY_VALUE, 0);
    const high = 2 ** first.width - 1;
    const source = first.kind === "fromInteger" ? first.operands[0] : undefined;
    return source && source.low >= 0 && source.high <= high
      ? source
      : this.intern(kind, 0, 0, operands, { low: 0, high }, 0);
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
    const [left, right] = operands;
    switch (operation) {
      case "not":
      case "negate":
        return left.kind === operation ? left.operands[0] : this.compound(operation, operands);
      case "and":
      case "or": {
        const neutral = operation === "and" ? this.true : this.false;
        const decisive = operation === "and" ? this.false : this.true;
        if (operands.includes(decisive)) return decisive;
        const distinct = operands.length === 2 && left !== right ? operands : [...new Set(operands)];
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
        const members = [...new Set(operands)];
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
    const kept: SmvTerm[] = [];
    let at = 0;
    for (; at + 1 < operands.length && operands[at] !== this.true; at += 2) {
      if (operands[at] !== this.false) kept.push(operands[at], operands[at + 1]);
    }
    const otherwise = operands[Math.min(at + 1, operands.length - 1)];
    return kept.length === 0 ? otherwise : this.compound("case", kept.concat(otherwise));
  }

  private leaf(kind: TermKind, value: number, bounds: Bounds, reads = 0, width = 0): SmvTerm {
    return this.intern(kind, value, width, NO_OPERANDS, bounds, reads);
  }

  private compound(kind: Operation, operands: readonly SmvTerm[]): SmvTerm {
    const last = operands.length - 1;
    // A failing branch gives no value, so it does not widen the bounds.
    const given = (part: SmvTerm, at: number): Bounds =>
      part.kind === "fail" && (at % 2 === 1 || at === last) ? NO_VALUE : part;
    const bounds = boundsOf(kind, kind === "case" ? operands.map(given) : operands);
    if (bounds.low === bounds.high && operands.every(({ kind }) => kind === "constant"))
      return this.constant(bounds.low);
    const width = kind === "case" ? operands[last].width : 0;
    return this.intern(kind, 0, width, operands, bounds.low <= bounds.high ? bounds : ANY_VALUE, 0);
  }

  private intern(
    kind: TermKind,
    value: number,
    width: number,
    operands: readonly SmvTerm[],
    bounds: Bounds,
    reads: number,
  ): SmvTerm {
    const { table, all } = this;
    const hash = hashOf(kind, value, operands);
    const mask = table.length - 2;
    let at = (hash << 1) & mask;
    for (; table[at] !== 0; at = (at + 2) & mask) {
      if (table[at + 1] !== hash) continue;
      const known = all[table[at] - 1];
      if (known.kind !== kind || known.value !== value || known.width !== width) continue;
      const parts = known.operands;
      if (parts.length === operands.length && parts.every((part, index) => part === operands[index])) return known;
    }
    const term = new SmvTerm(all.length, kind, value, width, operands, bounds, reads);
    table[at] = all.push(term);
    table[at + 1] = hash;
    if (8 * all.length > 3 * table.length) this.grow();
    return term;
  }

  private grow(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(2 * old.length));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let at = (old[from + 1] << 1) & mask;
      while (table[at] !== 0) at = (at + 2) & mask;
      table[at] = old[from];
      table[at + 1] = old[from + 1];
    }
  }
}
