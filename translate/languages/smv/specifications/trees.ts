import type { Place } from "../../../../bes/base/errors.js";
import { nestingError } from "../../../logics/path/structure.js";
import type { PathFormula } from "../../../logics/path/tree.js";
import type { Atoms } from "../atoms.js";
import { errorAt, type Scope } from "../flatten/names.js";
import {
  BRANCHING_OPERATORS,
  isTemporal,
  partsOf,
  PAST_OPERATORS,
  type Application,
  type Chain,
  type Expression,
  type Operator,
} from "../syntax/tree.js";
import { INPUT, NEXT } from "../terms/term.js";

type Binary = "and" | "or" | "implies" | "iff" | "U" | "R" | "S" | "T";
type Unary = "not" | "A" | "E" | "X" | "F" | "G" | "Y" | "Z" | "O" | "H";

/** A bound is unfolded into at most this many levels of formula for each step. */
export const LEVELS_PER_STEP = 3;

const CONNECTIVES = new Map<string, Binary>([
  ["&", "and"],
  ["|", "or"],
  ["->", "implies"],
  ["U", "U"],
  ["V", "R"],
  ["S", "S"],
  ["T", "T"],
  ...["<->", "xnor", "=", "xor", "!="].map((symbol) => [symbol, "iff"] as const),
]);

/** The temporal operators of a specification, outermost first. */
export function temporalOperators(body: Expression): Operator[] {
  const found: Operator[] = [];
  for (const part of partsOf(body)) {
    const operators = part.kind === "apply" ? [part] : part.kind === "chain" ? part.operators : [];
    for (const operator of operators) if (isTemporal(operator.symbol)) found.push(operator);
  }
  return found;
}

/** Turns a specification into a tree of the path logics. Its largest parts without temporal operators are the atoms. */
export class TreeBuilder {
  constructor(
    private readonly atoms: Atoms,
    private readonly scope: Scope,
    private readonly rules: { readonly allowsInputs: boolean; readonly maxNesting: number },
  ) {}

  build(expression: Expression): PathFormula {
    const { scope } = this;
    const place = scope.locate(expression.at);
    if (expression.kind === "boolean") return { kind: "constant", value: expression.value, place };
    if (temporalOperators(expression).length > 0) {
      if (expression.kind === "chain") return this.chain(expression);
      if (expression.kind === "apply" && (expression.symbol === "!" || isTemporal(expression.symbol))) {
        return this.application(expression, place);
      }
    }
    const atom = this.rules.allowsInputs
      ? this.atoms.make(expression, scope, NEXT, "in a formula; expected the operator X")
      : this.atoms.make(
          expression,
          scope,
          INPUT | NEXT,
          "in a CTL specification; expected an expression about one state",
        );
    return { kind: "atom", ...atom };
  }

  private application(expression: Application, place: Place): PathFormula {
    const { symbol, operands } = expression;
    if (symbol[1] === "B") return this.bounded(expression, place);
    if (operands.length === 2 && !BRANCHING_OPERATORS.has(symbol)) return this.windowed(expression, place);
    const [operand, right] = operands.map((part) => this.build(part));
    if (symbol === "!") return { kind: "not", operand, place };
    if (!BRANCHING_OPERATORS.has(symbol)) return { kind: symbol as Unary, operand, place };
    const inner: PathFormula = right
      ? { kind: "U", left: operand, right, place }
      : { kind: symbol[1] as Unary, operand, place };
    return { kind: symbol[0] as Unary, operand: inner, place };
  }

  private bounds(range: Expression, place: Place): { low: number; high: number } {
    const { low, high } = this.atoms.elaborator.value(range, this.scope).term;
    if (high > this.rules.maxNesting) throw nestingError(this.rules.maxNesting, place);
    return { low, high };
  }

  /** `F [m,n]` and `O [m,n]`, unfolded a step at a time. G and H are their duals. */
  private windowed({ symbol, operands }: Application, place: Place): PathFormula {
    const { low, high } = this.bounds(operands[0], place);
    const signed = (operand: PathFormula): PathFormula =>
      symbol === "G" || symbol === "H" ? { kind: "not", operand, place } : operand;
    const goal = signed(this.build(operands[1]));
    let tree = goal;
    for (let step = high; step > 0; step--) {
      tree = { kind: PAST_OPERATORS.has(symbol) ? "Y" : "X", operand: tree, place };
      if (step > low) tree = { kind: "or", left: goal, right: tree, place };
    }
    return signed(tree);
  }

  /** EBF, ABF, EBG, ABG and BU, unfolded a step at a time. */
  private bounded({ symbol, operands }: Application, place: Place): PathFormula {
    const { low, high } = this.bounds(operands[0], place);
    const [goal, meanwhile] = operands
      .slice(1)
      .map((part) => this.build(part))
      .reverse();
    let tree = goal;
    for (let step = high; step > 0; step--) {
      tree = { kind: symbol[0] as Unary, operand: { kind: "X", operand: tree, place }, place };
      if (meanwhile) tree = { kind: "and", left: meanwhile, right: tree, place };
      if (step > low) tree = { kind: symbol[2] === "G" ? "and" : "or", left: goal, right: tree, place };
    }
    return tree;
  }

  private chain(chain: Chain): PathFormula {
    let { operands, operators } = chain;
    // In `x = 1 = (F p)`, the first two operands make one atom.
    const plain = operands.findIndex((operand) => temporalOperators(operand).length > 0);
    if (plain > 1 && operators[0].symbol !== "->" && !isTemporal(operators[0].symbol)) {
      operands = [chain.head(plain), ...operands.slice(plain)];
      operators = operators.slice(plain - 1);
    }
    const odd = operators.find(({ symbol }) => !CONNECTIVES.has(symbol));
    if (odd) throw errorAt(`expected no temporal operator in the operands of ${odd.symbol}`, odd.at, this.scope);
    const trees = operands.map((operand) => this.build(operand));
    if (operators[0].symbol === "->")
      return trees.reduceRight((right, left, index) => this.join(left, right, operators[index]));
    return trees.reduce((left, right, index) => this.join(left, right, operators[index - 1]));
  }

  private join(left: PathFormula, right: PathFormula, { symbol, at }: Operator): PathFormula {
    const place = this.scope.locate(at);
    const kind = CONNECTIVES.get(symbol) as Binary;
    const tree = { kind, left, right, place };
    return symbol === "xor" || symbol === "!=" ? { kind: "not", operand: tree, place } : tree;
  }
}
