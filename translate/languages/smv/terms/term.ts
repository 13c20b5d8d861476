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
/** `flags` holds `reads`, then these, and from WIDTH_SHIFT on the width. */
const [IS_SET, MAY_FAIL, USED, USED_AGAIN, WIDTH_SHIFT] = [8, 16, 32, 64, 7];
const [DEPTH_BITS, DEEPEST, LARGEST] = [10, 2 ** 10 - 1, 2 ** 20 - 1];

/** V8 stores a small integer in the object itself, unless it is the result of floating-point arithmetic. */
const unboxed = (number: number): number => ((number | 0) === number ? number | 0 : number);

/** An expression without names or types. Equal terms are one object. A large model has millions, so they are packed. */
export class SmvTerm implements Bounds {
  readonly low: number;
  readonly high: number;
  /** For `slotsOf`: the latest search that has met it. */
  mark = 0;
  private flags: number;
  /** The size, and in the low DEPTH_BITS the depth. */
  private readonly extent: number;
  /** One or two operands stand here and in `second`, which saves the array. */
  private readonly first: SmvTerm | readonly SmvTerm[];
  private readonly second: SmvTerm | undefined;

  /** `value` is the constant, the slot, the lowest bit extracted, or the index in `Terms.words` or `Terms.failures`. */
  constructor(
    readonly id: number,
    readonly kind: TermKind,
    readonly value: number,
    width: number,
    operands: readonly SmvTerm[],
    bounds: Bounds,
    reads: number,
  ) {
    let flags = reads | (kind === "set" || kind === "range" ? IS_SET : 0) | (kind === "fail" ? MAY_FAIL : 0);
    let depth = 0;
    let size = 1;
    for (const operand of operands) {
      flags |= operand.flags & (ANY_SLOT | IS_SET | MAY_FAIL);
      depth = Math.max(depth, Math.min(operand.depth + 1, DEEPEST));
      size = Math.min(size + operand.size, LARGEST);
      operand.flags |= operand.flags & USED ? USED_AGAIN : USED;
    }
    this.low = unboxed(bounds.low);
    this.high = unboxed(bounds.high);
    this.flags = flags | (width << WIDTH_SHIFT);
    this.extent = (size << DEPTH_BITS) | depth;
    this.first = operands.length > 2 ? operands.slice() : (operands[0] ?? NO_OPERANDS);
    this.second = operands.length === 2 ? operands[1] : undefined;
  }

  get operands(): readonly SmvTerm[] {
    const { first, second } = this;
    return first instanceof SmvTerm ? (second ? [first, second] : [first]) : first;
  }

  /** The kinds of slot in it. */
  get reads(): number {
    return this.flags & ANY_SLOT;
  }

  /** 0 unless its value is a word. The bounds say nothing of a word. */
  get width(): number {
    return this.flags >> WIDTH_SHIFT;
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

  /** Counted up to DEEPEST. */
  get depth(): number {
    return this.extent & DEEPEST;
  }

  /** Its size as a tree, in which shared parts count again. Counted up to LARGEST. */
  get size(): number {
    return this.extent >> DEPTH_BITS;
  }
}

/** True if operands[at] of a case is a condition, and no value. */
export const isCondition = ({ operands }: SmvTerm, at: number): boolean => at % 2 === 0 && at + 1 < operands.length;

export const isWordOperation = ({ kind, width, depth }: SmvTerm): boolean =>
  kind === "toInteger" || (width > 0 && kind !== "case" && depth > 0);

let searches = 0;

/** The slots of kind `reads` in a term, each once, in rising order. */
export function slotsOf(term: SmvTerm, reads: number): Slot[] {
  const mark = ++searches;
  const slots: Slot[] = [];
  for (let pending = [term], part; (part = pending.pop());) {
    if ((part.reads & reads) === 0 || part.mark === mark) continue;
    part.mark = mark;
    if (part.kind === "slot") slots.push(part.value);
    for (const operand of part.operands) pending.push(operand);
  }
  return slots.length > 1 ? slots.sort((left, right) => left - right) : slots.slice();
}
