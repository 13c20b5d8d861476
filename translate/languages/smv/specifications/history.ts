import type { Place } from "../../../../bes/base/errors.js";
import { chainOperands, checkNesting, isStateFormula } from "../../../logics/path/structure.js";
import type { PathFormula } from "../../../logics/path/tree.js";

/** A past subformula. Its operands have no temporal operator: only atoms of the model, earlier registers and guesses. */
export interface Register {
  readonly symbol: string;
  readonly operands: readonly PathFormula[];
}

/**
 * Takes the past operators out of an LTL formula, as temporal testers do (Kesten, Pnueli and Raviv). Each becomes an
 * atom that a HistoryModel evaluates with one bit of memory. Where its operand speaks of the future, each step guesses
 * the operand's truth, and only paths on which all guesses are right count.
 */
export class History {
  /** By the text of their atoms; inner ones first. */
  readonly registers = new Map<string, Register>();
  /** The future subformula that each guessing atom stands for. */
  readonly guesses = new Map<string, PathFormula>();

  constructor(private readonly maxNesting: number) {}

  /** The atom that stands for a past operator applied to these operands. */
  record(symbol: string, written: readonly PathFormula[], place: Place): PathFormula {
    for (const operand of written) checkNesting(operand, this.maxNesting);
    const texts = written.map(describe);
    const operands = written.map((meaning, index): PathFormula => {
      if (isStateFormula(meaning)) return meaning;
      const text = `guess: ${texts[index]}`;
      this.guesses.set(text, meaning);
      return { kind: "atom", text, place };
    });
    const [first, second] = texts;
    const text = second === undefined ? `${symbol} ${first}` : `${first} ${symbol} ${second}`;
    if (!this.registers.has(text)) this.registers.set(text, { symbol, operands });
    return { kind: "atom", text, place };
  }

  /** The formula, to be read under A, on condition that the guesses are right. */
  assumingGuesses(tree: PathFormula): PathFormula {
    if (this.guesses.size === 0) return tree;
    const { place } = tree;
    const allRight = [...this.guesses]
      .map(([text, meaning]): PathFormula => ({
        kind: "iff",
        left: { kind: "atom", text, place },
        right: meaning,
        place,
      }))
      .reduce((left, right) => ({ kind: "and", left, right, place }));
    return { kind: "implies", left: { kind: "G", operand: allRight, place }, right: tree, place };
  }
}

const SIGNS: Partial<Record<PathFormula["kind"], string>> = {
  not: "!",
  and: "&",
  or: "|",
  implies: "->",
  iff: "<->",
  R: "V",
};

/** A formula as an operand, in NuSMV's spelling. Quoting the atoms instead would double the text at each level. */
function describe(tree: PathFormula): string {
  const sign = SIGNS[tree.kind] ?? tree.kind;
  if (tree.kind === "atom") return /^[\w.]+$/.test(tree.text) ? tree.text : `(${tree.text})`;
  if (tree.kind === "and" || tree.kind === "or") return `(${chainOperands(tree).map(describe).join(` ${sign} `)})`;
  if ("operand" in tree) return `(${sign} ${describe(tree.operand)})`;
  if ("left" in tree) return `(${describe(tree.left)} ${sign} ${describe(tree.right)})`;
  return tree.kind === "constant" && tree.value ? "TRUE" : "FALSE";
}
