import { doubledSlots } from "../../../../bes/base/hash-slots.js";
import { withCapacity } from "../../../../bes/base/int-list.js";
import type { Bounds } from "./bounds.js";
import { FIRST_SYMBOL } from "./domain.js";
import { newTerm, NO_OPERANDS, type SmvTerm, type TermKind } from "./term.js";

const LISTED_CONSTANTS = 1 << 23;
const LISTED_USERS = 2;
const PAGE_BITS = 12;

function hashOf(kind: string, value: number, operands: readonly SmvTerm[]): number {
  let hash = Math.imul(kind.charCodeAt(0) + 32 * kind.length, 0x85ebca6b) ^ value;
  for (let at = 0; at < operands.length; at++)
    hash = (Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + operands[at].id) | 0;
  hash = Math.imul(hash ^ (hash >>> 16), 0x2c1b3c6d);
  return hash ^ (hash >>> 14);
}

/**
 * Keeps one object for each term. Hashing misses the cache for every term of a large model, so most terms are found
 * through lists, which are read near where they were last written. Every entry is an id plus one, or 0 if it is free.
 */
export class TermTable {
  size = 0;
  /** All terms, by id. One list would leave copies of itself behind as it grew. */
  private readonly pages: SmvTerm[][] = [];
  /** The integer n at 2n, and the nth symbol at 2n + 1. */
  private constants = new Int32Array(16);
  /** For each term, the first LISTED_USERS terms of which it is the newest operand. */
  private users = new Int32Array(16);
  /** All others, by open addressing, at most three quarters full. The hash follows each entry. */
  private slots: Int32Array = new Int32Array(256);
  private hashed = 0;

  constant(value: number): SmvTerm {
    const index = value < 0 ? 2 * (value - FIRST_SYMBOL) + 1 : 2 * value;
    const bounds = { low: value, high: value };
    if (!(index >= 0 && index < LISTED_CONSTANTS)) return this.intern("constant", value, 0, NO_OPERANDS, bounds, 0);
    if (index >= this.constants.length) this.constants = withCapacity(this.constants, index + 1);
    const { constants } = this;
    return this.termAt(
      (constants[index | 0] ||= this.add(newTerm(this.size, "constant", value | 0, 0, NO_OPERANDS, bounds, 0))),
    );
  }

  intern(
    kind: TermKind,
    value: number,
    width: number,
    operands: readonly SmvTerm[],
    bounds: Bounds,
    reads: number,
  ): SmvTerm {
    if (operands.length > 0) {
      let newest = 0;
      for (let at = 0; at < operands.length; at++) newest = Math.max(newest, operands[at].id);
      const end = LISTED_USERS * (newest + 1);
      if (end > this.users.length) this.users = withCapacity(this.users, end);
      for (let at = end - LISTED_USERS, { users } = this; at < end; at++) {
        users[at] ||= this.add(newTerm(this.size, kind, value, width, operands, bounds, reads));
        if (isTerm(this.termAt(users[at]), kind, value, width, operands)) return this.termAt(users[at]);
      }
    }
    const { slots } = this;
    const hash = hashOf(kind, value, operands);
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    for (; slots[at] !== 0; at = (at + 2) & mask) {
      if (slots[at + 1] !== hash) continue;
      if (isTerm(this.termAt(slots[at]), kind, value, width, operands)) return this.termAt(slots[at]);
    }
    const term = newTerm(this.size, kind, value, width, operands, bounds, reads);
    slots[at] = this.add(term);
    slots[at + 1] = hash;
    if (8 * ++this.hashed > 3 * slots.length) this.slots = doubledSlots(slots);
    return term;
  }

  /** Gives its entry. */
  private add(term: SmvTerm): number {
    const page = term.id >> PAGE_BITS;
    if (page === this.pages.length) this.pages.push(new Array<SmvTerm>(1 << PAGE_BITS));
    this.pages[page][term.id & ((1 << PAGE_BITS) - 1)] = term;
    return ++this.size;
  }

  private termAt(entry: number): SmvTerm {
    return this.pages[(entry - 1) >> PAGE_BITS][(entry - 1) & ((1 << PAGE_BITS) - 1)];
  }
}

function isTerm(term: SmvTerm, kind: TermKind, value: number, width: number, operands: readonly SmvTerm[]): boolean {
  return term.kind === kind && term.value === value && term.width === width && term.hasOperands(operands);
}
