import type { Budget } from "../bes/base/budget.js";
import { IntList } from "../bes/base/int-list.js";
import type { EquationSystem } from "../bes/system.js";
import { hasOneRule, isNegated } from "./rules.js";

/** clasp keeps a heuristic level in 16 bits. */
export const HIGHEST_URGENCY = 32_767;

/** clasp takes time quadratic in the length of a body, and in the number of an atom's rules. */
export const MOST_OPERANDS = 64;

const [SPACE, NEWLINE, MINUS, ZERO] = Array.from(" \n-0", (character) => character.charCodeAt(0));
const LONGEST_NUMBER = 12;
const RULE = 1;
const OUTPUT = 4;
const HEURISTIC = 7;
const FALSE_FIRST = 5;

function countDigits(value: number): number {
  let digits = 1;
  for (let power = 10; power <= value; power *= 10) digits++;
  return digits;
}

/** Lines of integers, written straight to bytes. */
class NumberLines {
  private bytes = new Uint8Array(1 << 12);
  private length: number;

  constructor(header: string) {
    this.length = new TextEncoder().encodeInto(header, this.bytes).written;
  }

  put(value: number): this {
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

  endLine(): void {
    this.bytes[this.length - 1] = NEWLINE;
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }
}

/**
 * The system's program in aspif, clingo's format for ground programs, which it reads far faster than rule text.
 * Variable v has atom v + 1, shown as the number v. Under `--heuristic=Domain`, atoms of positive urgency are decided
 * first, the most urgent first, and false first. A long right-hand side becomes a tree of further atoms, which are not
 * shown and add no stable model.
 */
export function writeAspif(system: EquationSystem, budget: Budget, urgency?: Int32Array): Uint8Array<ArrayBuffer> {
  const { start, targets } = system;
  const lines = new NumberLines("asp 1 0 0\n");
  const literals = new IntList();
  let lastAtom = system.size;
  const beginRule = (atom: number, length: number): NumberLines =>
    lines.put(RULE).put(0).put(1).put(atom).put(0).put(length);
  const define = (atom: number, oneRule: boolean, first: number, end: number): void => {
    if (oneRule) beginRule(atom, end - first);
    for (let at = first; at < end; at++) {
      if (oneRule) lines.put(literals.items[at]);
      else beginRule(atom, 1).put(literals.items[at]).endLine();
    }
    if (oneRule) lines.endLine();
  };
  for (let variable = 0; variable < system.size; variable++) {
    const atom = variable + 1;
    const oneRule = hasOneRule(system, variable);
    literals.length = 0;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      const operand = targets[edge];
      literals.push(isNegated(system, variable, operand) ? -(operand + 1) : operand + 1);
    }
    let first = 0;
    for (; literals.length - first > MOST_OPERANDS; first += MOST_OPERANDS) {
      define(++lastAtom, oneRule, first, first + MOST_OPERANDS);
      literals.push(lastAtom);
    }
    define(atom, oneRule, first, literals.length);
    lines.put(OUTPUT).put(countDigits(variable)).put(variable).put(1).put(atom).endLine();
    if (urgency?.[variable])
      lines.put(HEURISTIC).put(FALSE_FIRST).put(atom).put(urgency[variable]).put(urgency[variable]).put(0).endLine();
    budget.spend(literals.length + 1);
  }
  lines.put(0).endLine();
  return lines.view();
}
