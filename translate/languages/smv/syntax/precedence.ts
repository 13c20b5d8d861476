import type { Expression, Operator } from "./tree.js";

/** The grammar reads an expression as a flat list of operands and infix operators. This file gives it its shape. */
export interface Operand {
  readonly prefixes: readonly Mark[];
  readonly primary: Expression;
  /** The infix operator that follows, if any. */
  infix?: Mark;
}

/** `inner` is the range of a bounded operator, or what stands between `?` and `:`. */
interface Mark extends Operator {
  readonly inner?: Expression;
}

/** Loosest first. Unary temporal operators come between U and the comparisons; `!` and `-` bind tightest. */
const LEVELS = "->, <->, ?, | xor xnor, &, U V S T, = != < > <= >=, in, union, .., + -, * / mod".split(", ");
const LEVEL_OF = new Map(LEVELS.flatMap((symbols, level) => symbols.split(" ").map((symbol) => [symbol, level])));

export function precedence(symbol: string): number {
  return LEVEL_OF.get(symbol) ?? -1;
}

export interface Complaints {
  fail(message: string, at: number): never;
  /** Throws if `depth` further levels are too many. */
  checkDepth(depth: number, at: number): void;
}

/** Precedence climbing (Richards and Whitby-Strevens). */
export function arrange(items: readonly Operand[], complaints: Complaints): Expression {
  if (items.length === 1 && items[0].prefixes.length === 0) return items[0].primary;
  let position = 0;
  let prefixesRead = 0;
  let depth = 0;
  const pendingLevel = (): number => precedence(items[position].infix?.symbol ?? "");

  const unary = (): Expression => {
    const { prefixes, primary } = items[position];
    if (prefixesRead === prefixes.length) return primary;
    const { symbol, at, inner } = prefixes[prefixesRead++];
    complaints.checkDepth(++depth, at);
    const operand = symbol === "!" || symbol === "-" ? unary() : from(precedence("="));
    depth--;
    return { kind: "apply", symbol, operands: inner ? [inner, operand] : [operand], at };
  };

  const from = (least: number): Expression => {
    let left = unary();
    for (let level = pendingLevel(); level >= least; level = pendingLevel()) {
      const operands = [left];
      const operators: Mark[] = [];
      while (pendingLevel() === level) {
        operators.push(items[position++].infix as Mark);
        prefixesRead = 0;
        operands.push(from(level + 1));
      }
      if (level === precedence("U")) complaints.checkDepth(depth + operators.length, operators[0].at);
      left =
        level === precedence("?")
          ? conditional(operands, operators)
          : { kind: "chain", operands, operators, at: left.at };
    }
    return left;
  };

  const whole = from(0);
  const stray = items[position].infix;
  return stray
    ? complaints.fail(`${stray.symbol} is expected only in A[… BU m..n …] and E[… BU m..n …]`, stray.at)
    : whole;
}

/** `a ? b : c ? d : e` as a case. */
function conditional(operands: readonly Expression[], operators: readonly Mark[]): Expression {
  const { at } = operands[0];
  const branches = operators.flatMap(({ inner }, index) => [operands[index], inner as Expression]);
  return {
    kind: "case",
    operands: [...branches, { kind: "boolean", value: true, at }, operands[operators.length]],
    at,
  };
}

/** The inside of `A[…]` or `E[…]`, where U is looser than every other operator. */
export function arrangeUntil(quantifier: Operator, items: readonly Operand[], complaints: Complaints): Expression {
  const untils = items.filter(({ infix }) => infix?.symbol === "U" || infix?.symbol === "BU");
  if (untils.length !== 1) complaints.fail(`expected one U or BU inside ${quantifier.symbol}[…]`, quantifier.at);
  const split = items.indexOf(untils[0]);
  const { symbol, inner } = untils[0].infix as Mark;
  const left = arrange([...items.slice(0, split), { ...untils[0], infix: undefined }], complaints);
  const right = arrange(items.slice(split + 1), complaints);
  const operands = inner ? [inner, left, right] : [left, right];
  return { kind: "apply", symbol: quantifier.symbol + symbol, operands, at: quantifier.at };
}
