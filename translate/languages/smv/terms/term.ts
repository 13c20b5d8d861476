import type { Bounds, Operation } from "./bounds.js";
import type { WordOperation } from "./words.js";

/** Cell i has its value in slot 2i of a valuation, and its next value in slot 2i + 1. */
export type Slot = number;
export const nextSlot = (slot: Slot): Slot => slot + 1;
export const cellOf = (slot: Slot): number => slot >> 1;

/** The bits of `SmvTerm.reads`. */
export const CURRENT = 1;
export const INPUT = 2;
export const NEXT = 4;
export const ANY_SLOT = CURRENT | INPUT | NEXT;

/** Evaluating "fail" throws. */
export type TermKind = Operation | WordOperation | "constant" | "word" | "slot" | "fail";

export const NO_OPERANDS: readonly SmvTerm[] = [];
/** `flags` holds `reads`, then these, and from DETAIL_SHIFT on what the class of the term wants. */
const [IS_SET, MAY_FAIL, USED, USED_AGAIN, DETAIL_SHIFT] = [8, 16, 32, 64, 7];
const [DEPTH_BITS, DEEPEST, LARGEST] = [10, 2 ** 10 - 1, 2 ** 20 - 1];
const TRUTH_KINDS: readonly TermKind[] = ["not", "and", "or", "equal", "less"];

/** V8 stores a small integer in the object itself, unless it is the result of floating-point arithmetic. */
const unboxed = (number: number): number => ((number | 0) === number ? number | 0 : number);

/**
 * An expression without names or types. Equal terms are one object. A large model has millions, and making them is most
 * of reading it, so the common kinds have classes with fewer fields.
 */
export abstract class SmvTerm implements Bounds {
  /** The latest search that has met it. */
  mark = 0;
  abstract readonly kind: TermKind;
  /** The constant, the slot, the lowest bit extracted, or the index in `Terms.words` or `Terms.failures`. */
  abstract readonly value: number;
  abstract readonly low: number;
  abstract readonly high: number;
  /** 0 unless its value is a word. The bounds say nothing of a word. */
  abstract readonly width: number;
  /** Counted up to DEEPEST. */
  abstract readonly depth: number;
  /** Its size as a tree, in which shared parts count again. Counted up to LARGEST. */
  abstract readonly size: number;
  abstract readonly operands: readonly SmvTerm[];

  constructor(
    readonly id: number,
    protected flags: number,
  ) {}

  /** Undefined after the last. Unlike `operands`, this makes no list. */
  abstract operand(at: number): SmvTerm | undefined;

  hasOperands(operands: readonly SmvTerm[]): boolean {
    for (let at = 0; at < operands.length; at++) if (this.operand(at) !== operands[at]) return false;
    return this.operand(operands.length) === undefined;
  }

  /** The kinds of slot in it. */
  get reads(): number {
    return this.flags & ANY_SLOT;
  }

  /** True if it may have several values at once. */
  get isSet(): boolean {
    return (this.flags & IS_SET) !== 0;
  }

  /** True if "fail" stands in it. */
  get mayFail(): boolean {
    return (this.flags & MAY_FAIL) !== 0;
  }

  /** True if it is an operand more than once. */
  get isReused(): boolean {
    return (this.flags & USED_AGAIN) !== 0;
  }

  protected adopt(operand: SmvTerm): void {
    this.flags |= operand.flags & (ANY_SLOT | IS_SET | MAY_FAIL);
    operand.flags |= operand.flags & USED ? USED_AGAIN : USED;
  }
}

class Constant extends SmvTerm {
  constructor(
    id: number,
    readonly value: number,
  ) {
    super(id, 0);
  }

  get kind(): TermKind {
    return "constant";
  }
  get low(): number {
    return this.value;
  }
  get high(): number {
    return this.value;
  }
  get width(): number {
    return 0;
  }
  get depth(): number {
    return 0;
  }
  get size(): number {
    return 1;
  }
  get operands(): readonly SmvTerm[] {
    return NO_OPERANDS;
  }
  operand(): undefined {
    return undefined;
  }
}

abstract class Compound extends SmvTerm {
  /** The size, and in the low DEPTH_BITS the depth. */
  private readonly extent: number;
  /** One or two operands stand here and in `second`, which saves the array. */
  private readonly first: SmvTerm | readonly SmvTerm[];
  private readonly second: SmvTerm | undefined;

  constructor(id: number, flags: number, operands: readonly SmvTerm[]) {
    super(id, flags);
    let depth = 0;
    let size = 1;
    for (let at = 0; at < operands.length; at++) {
      const operand = operands[at];
      this.adopt(operand);
      depth = Math.max(depth, Math.min(operand.depth + 1, DEEPEST));
      size = Math.min(size + operand.size, LARGEST);
    }
    this.extent = (size << DEPTH_BITS) | depth;
    this.first = operands.length > 2 ? operands.slice() : operands.length > 0 ? operands[0] : NO_OPERANDS;
    this.second = operands.length === 2 ? operands[1] : undefined;
  }

  get depth(): number {
    return this.extent & DEEPEST;
  }
  get size(): number {
    return this.extent >> DEPTH_BITS;
  }
  get operands(): readonly SmvTerm[] {
    const { first, second } = this;
    return isList(first) ? first : second ? [first, second] : [first];
  }
  operand(at: number): SmvTerm | undefined {
    const { first } = this;
    if (isList(first)) return at < first.length ? first[at] : undefined;
    return at === 0 ? first : at === 1 ? this.second : undefined;
  }
}

const isList = Array.isArray as (first: SmvTerm | readonly SmvTerm[]) => first is readonly SmvTerm[];

/** A connective or a comparison. Its detail is a bit for each bound, and then its index in TRUTH_KINDS. */
class Truth extends Compound {
  get kind(): TermKind {
    return TRUTH_KINDS[this.flags >> (DETAIL_SHIFT + 2)];
  }
  get low(): number {
    return (this.flags >> DETAIL_SHIFT) & 1;
  }
  get high(): number {
    return (this.flags >> (DETAIL_SHIFT + 1)) & 1;
  }
  get value(): number {
    return 0;
  }
  get width(): number {
    return 0;
  }
}

/** Its detail is its width. */
class General extends Compound {
  constructor(
    id: number,
    flags: number,
    operands: readonly SmvTerm[],
    readonly kind: TermKind,
    readonly value: number,
    readonly low: number,
    readonly high: number,
  ) {
    super(id, flags, operands);
  }

  get width(): number {
    return this.flags >> DETAIL_SHIFT;
  }
}

/** Only `Terms` calls this. `reads` is that of a slot. */
export function newTerm(
  id: number,
  kind: TermKind,
  value: number,
  width: number,
  operands: readonly SmvTerm[],
  { low, high }: Bounds,
  reads: number,
): SmvTerm {
  if (kind === "constant") return new Constant(id, unboxed(value));
  let truth = TRUTH_KINDS.length - 1;
  while (truth >= 0 && TRUTH_KINDS[truth] !== kind) truth--;
  if (truth >= 0) return new Truth(id, (low | (high << 1) | (truth << 2)) << DETAIL_SHIFT, operands);
  const flags = reads | (kind === "set" || kind === "range" ? IS_SET : 0) | (kind === "fail" ? MAY_FAIL : 0);
  return new General(id, flags | (width << DETAIL_SHIFT), operands, kind, value, unboxed(low), unboxed(high));
}

/** True if operands[at] of a case is a condition, and no value. */
export const isCondition = (term: SmvTerm, at: number): boolean => at % 2 === 0 && term.operand(at + 1) !== undefined;

export const isWordOperation = ({ kind, width, depth }: SmvTerm): boolean =>
  kind === "toInteger" || (width > 0 && kind !== "case" && depth > 0);

let searches = 0;

/** A mark that no term has yet. It serves until the next is asked for. */
export const newMark = (): number => ++searches;

/** Each once, in the order given. */
export function distinctTerms(terms: readonly SmvTerm[]): readonly SmvTerm[] {
  let mark = newMark();
  let repeats = false;
  for (let at = 0; at < terms.length; at++) {
    repeats ||= terms[at].mark === mark;
    terms[at].mark = mark;
  }
  if (!repeats) return terms;
  mark = newMark();
  return terms.filter((term) => term.mark !== mark && (term.mark = mark));
}

/** The slots of kind `reads` in a term, each once, in rising order. */
export function slotsOf(term: SmvTerm, reads: number): Slot[] {
  const mark = newMark();
  const slots: Slot[] = [];
  for (let pending = [term], part; (part = pending.pop());) {
    if ((part.reads & reads) === 0 || part.mark === mark) continue;
    part.mark = mark;
    if (part.kind === "slot") slots.push(part.value);
    for (let at = 0, operand; (operand = part.operand(at)); at++) if (operand.reads & reads) pending.push(operand);
  }
  return slots.length > 1 ? slots.sort((left, right) => left - right) : slots.slice();
}
