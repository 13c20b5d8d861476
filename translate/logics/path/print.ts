import { InputError } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import { parsePath } from "./parse.js";
import {
  boundOf,
  chainOperands,
  childrenOf,
  isConnective,
  isQuantifier,
  isStateFormula,
  isTemporal,
} from "./structure.js";
import type { PathFormula } from "./tree.js";
import { isKeyword } from "./words.js";

const SIGNS = { and: "&", or: "|", implies: "->", iff: "<->" } as const;

/** True if the text, written without quotes, is read as that one atom. */
function standsAlone(text: string): boolean {
  if (isKeyword(text)) return false;
  if (/^[a-z_]\w*$/.test(text)) return true;
  try {
    const tree = parsePath(new Source("", text));
    return tree.kind === "atom" && tree.text === text && !/^[URWVM]\b/.test(text);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function printAtom(text: string): string {
  return standsAlone(text) ? text : `"${text.replace(/\s*\n\s*/g, " ").replace(/["\\]/g, "\\$&")}"`;
}

function operatorOf(tree: PathFormula): string {
  const bound = boundOf(tree);
  return tree.kind + (bound === undefined ? "" : bound !== "?" && bound < 0 ? "[<0]" : `[<=${bound}]`);
}

/** As the operand of a unary operator, where a comparison is clearer in brackets. */
export function printTight(tree: PathFormula): string {
  const text = printPath(tree);
  return "left" in tree || (tree.kind === "atom" && text === tree.text && /[<=>]| in /.test(text)) ? `(${text})` : text;
}

/** As an operand of a binary operator. Only & under | and both under an arrow go without brackets. */
function printOperand(tree: PathFormula, parent: PathFormula): string {
  const underArrow = parent.kind === "implies" || parent.kind === "iff";
  const tighter = (tree.kind === "and" && isConnective(parent)) || (tree.kind === "or" && underArrow);
  // `E p U q` would look like `E[p U q]`.
  const misleads = isQuantifier(tree) && isTemporal(parent) && !childrenOf(tree).some(isTemporal);
  return ("left" in tree && !tighter) || misleads ? `(${printPath(tree)})` : printPath(tree);
}

/** Text that parses back to the same tree, up to the bracketing of chains. */
export function printPath(tree: PathFormula): string {
  switch (tree.kind) {
    case "constant":
      return String(tree.value);
    case "atom":
      return printAtom(tree.text);
    case "present":
      return "present";
    case "not":
      return `!${printTight(tree.operand)}`;
    case "A":
    case "E": {
      const { kind } = tree.operand;
      // `AG p` is CTL, and neither `A G F p` nor the `A G p` of mCTL* is.
      const gap = !tree.isMemoryful && childrenOf(tree.operand).every(isStateFormula) ? "" : " ";
      if (kind === "X" || kind === "F" || kind === "G") return tree.kind + gap + printPath(tree.operand);
      if (!tree.isMemoryful && (kind === "U" || kind === "R" || kind === "W"))
        return `${tree.kind}[${printPath(tree.operand)}]`;
      return `${tree.kind} ${printTight(tree.operand)}`;
    }
    case "and":
    case "or":
      return chainOperands(tree)
        .map((operand) => printOperand(operand, tree))
        .join(` ${SIGNS[tree.kind]} `);
    case "implies":
    case "iff":
      return `${printOperand(tree.left, tree)} ${SIGNS[tree.kind]} ${printOperand(tree.right, tree)}`;
    default:
      return "operand" in tree
        ? `${operatorOf(tree)} ${printTight(tree.operand)}`
        : `${printOperand(tree.left, tree)} ${operatorOf(tree)} ${printOperand(tree.right, tree)}`;
  }
}
