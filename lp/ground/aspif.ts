import type { Budget } from "../../bes/base/budget.js";
import type { IntList } from "../../bes/base/int-list.js";

/** An atom is a positive integer, and its negation under `not` the negative one. */
export type Literal = number;

/** clasp keeps a heuristic level in 16 bits. */
export const HIGHEST_URGENCY = 32_767;

/** clasp takes time quadratic in the length of a body, and in the number of an atom's rules. */
export const MOST_OPERANDS = 64;

const [SPACE, NEWLINE, MINUS, ZERO] = Array.from(" \n-0", (character) => character.charCodeAt(0));
const HEADER = "asp 1 0 0\n";
const LONGEST_NUMBER = 12;
const [RULE, OUTPUT, HEURISTIC, EDGE] = [1, 4, 7, 8];
const [PLAIN, CHOICE, WEIGHTED] = [0, 1, 1];
const FALSE_FIRST = 5;

function countDigits(value: number): number {
  let digits = 1;
  for (let power = 10; power <= value; power *= 10) digits++;
  return digits;
}

/** A ground program in aspif, which clingo reads far faster than rule text. It is written straight to bytes. */
export class AspifWriter {
  private bytes = new Uint8Array(1 << 12);
  private length = new TextEncoder().encodeInto(HEADER, this.bytes).written;

  /** The atoms up to `lastAtom` are the caller's own. */
  constructor(
    private lastAtom: number,
    private readonly budget: Budget,
  ) {}

  newAtom(): Literal {
    return ++this.lastAtom;
  }

  /** The first of `count` new atoms in a row, which may hold or not. */
  choose(count: number): Literal {
    const first = this.lastAtom + 1;
    this.put(RULE).put(CHOICE).put(count);
    for (let index = 0; index < count; index++) this.put(this.newAtom());
    this.put(PLAIN).put(0).endLine();
    return first;
  }

  /**
   * Makes `atom` follow from all of the literals, or from each. A long list becomes a tree of further atoms, which add
   * no stable model; these are pushed on the list.
   */
  define(atom: Literal, needsAll: boolean, literals: IntList): void {
    let first = 0;
    for (; literals.length - first > MOST_OPERANDS; first += MOST_OPERANDS) {
      literals.push(this.newAtom());
      this.defineFrom(this.lastAtom, needsAll, literals.items, first, first + MOST_OPERANDS);
    }
    this.defineFrom(atom, needsAll, literals.items, first, literals.length);
  }

  /** No stable model satisfies all of the literals. */
  forbid(...literals: Literal[]): void {
    this.put(RULE).put(PLAIN).put(0).put(PLAIN).put(literals.length);
    for (const literal of literals) this.put(literal);
    this.endLine();
  }

  rule(atom: Literal, first: Literal, second: Literal): void {
    this.beginRule(atom, 2).put(first).put(second).endLine();
  }

  atMostOne(literals: Int32Array): void {
    if (literals.length < 2) return;
    this.put(RULE).put(PLAIN).put(0).put(WEIGHTED).put(2).put(literals.length);
    for (const literal of literals) this.put(literal).put(1);
    this.endLine();
  }

  /** An edge of a graph that must have no cycle, if both literals hold. */
  edge(from: number, to: number, first: Literal, second: Literal): void {
    this.put(EDGE).put(from).put(to).put(2).put(first).put(second).endLine();
  }

  show(number: number, condition: Literal): void {
    this.put(OUTPUT).put(countDigits(number)).put(number).put(1).put(condition).endLine();
  }

  /** Under `--heuristic=Domain` such atoms are decided first, the most urgent first, and false first. */
  preferFalse(atom: Literal, urgency: number): void {
    this.put(HEURISTIC).put(FALSE_FIRST).put(atom).put(urgency).put(urgency).put(0).endLine();
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.put(0).endLine();
    return this.bytes.subarray(0, this.length);
  }

  /** As `finish`, for one step of an incremental program, which has a header of its own. */
  finishStep(): Uint8Array {
    return this.finish().subarray(HEADER.length);
  }

  private defineFrom(atom: Literal, needsAll: boolean, literals: Int32Array, first: number, end: number): void {
    if (needsAll) this.beginRule(atom, end - first);
    for (let at = first; at < end; at++) {
      if (needsAll) this.put(literals[at]);
      else this.beginRule(atom, 1).put(literals[at]).endLine();
    }
    if (needsAll) this.endLine();
  }

  private beginRule(atom: Literal, length: number): this {
    return this.put(RULE).put(PLAIN).put(1).put(atom).put(PLAIN).put(length);
  }

  private put(value: number): this {
    if (this.length + LONGEST_NUMBER > this.bytes.length) {
      const grown = new Uint8Array(2 * this.bytes.length);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    if (value < 0) this.bytes[this.length++] = MINUS;
    let rest = Math.abs(value);
    const end = this.length + countDigits(rest);
    for (let at = end - 1; at >= this.length; at--, rest = (rest / 10) | 0) this.bytes[at] = ZERO + (rest % 10);
    this.bytes[end] = SPACE;
    this.length = end + 1;
    return this;
  }

  private endLine(): void {
    this.bytes[this.length - 1] = NEWLINE;
    this.budget.spend(4);
  }
}
