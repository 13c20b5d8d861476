import { InputError } from "../../bes/base/errors.js";
import type { Formula, LogicName } from "../formula/formula.js";
import { print, printVariables, quote } from "./data/syntax/print.js";
import { bodyOf, type Syntax } from "./data/syntax/tree.js";
import { printPath } from "./path/print.js";
import { boundOf, operandsOf } from "./path/structure.js";
import type { Bound, PathFormula } from "./path/tree.js";

type MuOperator = "mu" | "nu" | "variable" | "box" | "diamond" | "forall" | "exists" | "val";

/** One plain form for the formulas of all logics, which the library promises to keep. Their own trees may change. */
export interface FormulaTree {
  readonly operator: "true" | "false" | Exclude<PathFormula["kind"], "constant"> | MuOperator;
  readonly operands: readonly FormulaTree[];
  /** An atom's or variable's name, what a binder declares, a modality's regular formula, or the expression of `val`. */
  readonly text?: string;
  /** In weighted CTL. */
  readonly bound?: Bound;
}

function ofPath(tree: PathFormula): FormulaTree {
  if (tree.kind === "constant") return { operator: tree.value ? "true" : "false", operands: [] };
  if (tree.kind === "atom") return { operator: "atom", text: tree.text, operands: [] };
  const bound = boundOf(tree);
  return { operator: tree.kind, operands: operandsOf(tree).map(ofPath), ...(bound !== undefined && { bound }) };
}

function ofMu(syntax: Syntax): FormulaTree {
  const { kind, operands, variables } = syntax;
  const over = (operator: MuOperator, text: string): FormulaTree => ({
    operator,
    text,
    operands: [ofMu(bodyOf(syntax))],
  });
  switch (kind) {
    case "true":
    case "false":
      return { operator: kind, operands: [] };
    case "proposition":
      return { operator: "atom", text: syntax.text, operands: [] };
    case "call":
      return { operator: "variable", text: print(syntax), operands: [] };
    case "val":
      return { operator: "val", text: print(bodyOf(syntax)), operands: [] };
    case "!":
    case "&&":
    case "||":
      return { operator: kind === "!" ? "not" : kind === "&&" ? "and" : "or", operands: operands.map(ofMu) };
    case "=>":
      return operands.map(ofMu).reduceRight((right, left) => ({ operator: "implies", operands: [left, right] }));
    case "box":
    case "diamond":
      return over(kind, print(operands[0]));
    case "forall":
    case "exists":
      return over(kind, printVariables(variables));
    case "mu":
    case "nu": {
      const parameters = variables.slice(1).map((each, at) => `${printVariables([each])} = ${print(operands[at])}`);
      return over(kind, variables[0].name + (parameters.length > 0 ? `(${parameters.join(", ")})` : ""));
    }
    default:
      throw new Error(`${kind} is no state formula`);
  }
}

export function treeOf({ path, mu }: Formula): FormulaTree {
  if (path) return ofPath(path.tree);
  if (mu) return ofMu(mu.syntax);
  throw new Error("a formula without syntax");
}

export function tidyText({ path, mu, text }: Formula): string {
  return path ? printPath(path.tree) : mu ? print(mu.syntax) : text;
}

/** The logics that the text alone would not tell. */
export function logicNeededBy({ operator, operands }: FormulaTree): LogicName | undefined {
  if (/^(mu|nu|box|diamond|forall|exists|val)$/.test(operator)) return "mu";
  if (/^(UA|UE|FA|GE|GF[AE]|FG[AE])$/.test(operator)) return "sync";
  return operands.map(logicNeededBy).find(Boolean);
}

const LEAVES = new Set(["true", "false", "present", "atom", "variable", "val"]);
const INFIX = new Map([
  ...Object.entries({ and: "&&", or: "||", implies: "=>", iff: "<->" }),
  ...["U", "R", "W", "S", "T", "UA", "UE"].map((sign) => [sign, sign] as const),
]);

/** With brackets round every operand, so that it needs no rules of precedence. */
export function bracketedText({ operator, operands, text = "", bound }: FormulaTree): string {
  const arity = LEAVES.has(operator) ? 0 : INFIX.has(operator) ? 2 : 1;
  const isChain = operator === "and" || operator === "or";
  if (!isChain && operands.length !== arity)
    throw new InputError(`"${operator}" has ${operands.length} operands; expected ${arity}`);
  if (isChain && operands.length === 0) return String(operator === "and");
  const parts = operands.map((operand) => `(${bracketedText(operand)})`);
  const sign = (INFIX.get(operator) ?? operator) + (bound === undefined ? "" : `[<=${bound}]`);
  switch (operator) {
    case "atom":
      return /^[a-z]\w*$/.test(text) && !/^(true|false|tt|ff|mu|nu|val|forall|exists|present)$/.test(text)
        ? text
        : quote(text);
    case "variable":
      return text;
    case "val":
      return `val(${text})`;
    case "not":
      return `!${parts[0]}`;
    case "box":
      return `[${text}]${parts[0]}`;
    case "diamond":
      return `<${text}>${parts[0]}`;
    case "mu":
    case "nu":
    case "forall":
    case "exists":
      return `${operator} ${text}. ${parts[0]}`;
    default:
      return arity === 2 ? parts.join(` ${sign} `) : [sign, ...parts].join(" ");
  }
}
