import { precedence } from "./precedence.js";
import { BIT_SELECTION, INDEXING, isTemporal, type Expression, type Reference } from "./tree.js";

/** Prints an expression on one line. `qualify` gives the name to print for the first part of a reference. */
export function printExpression(expression: Expression, qualify: (reference: Reference) => string): string {
  /** `above` is the precedence of the operator round it. */
  const print = (part: Expression, above = -1): string => {
    const bracketed = (text: string, level: number): string => (level <= above ? `(${text})` : text);
    const list = (operands: readonly Expression[]): string => operands.map((operand) => print(operand)).join(", ");
    switch (part.kind) {
      case "boolean":
        return part.value ? "TRUE" : "FALSE";
      case "number":
        return String(part.value);
      case "word":
        return part.symbol;
      case "reference":
        return part.selectors.reduce<string>(
          (text, selector) => (typeof selector === "string" ? `${text}.${selector}` : `${text}[${print(selector)}]`),
          qualify(part),
        );
      case "apply": {
        const [operand, ...rest] = part.operands;
        if (part.symbol === INDEXING || part.symbol === BIT_SELECTION) {
          const isSigned = operand.kind === "apply" && (operand.symbol === "!" || operand.symbol === "-");
          const subscript = rest.map((bound) => print(bound)).join(":");
          return `${isSigned ? `(${print(operand)})` : print(operand, Infinity)}[${subscript}]`;
        }
        if (isTemporal(part.symbol) && part.operands.length === 1) {
          return bracketed(`${part.symbol} ${print(operand, precedence("U"))}`, precedence("="));
        }
        const isTight = part.symbol === "!" || (part.symbol === "-" && operand.kind !== "apply");
        return part.symbol + (isTight ? print(operand, Infinity) : `(${list(part.operands)})`);
      }
      case "chain": {
        const level = precedence(part.operators[0].symbol);
        const before = (index: number): string => (index === 0 ? "" : ` ${part.operators[index - 1].symbol} `);
        return bracketed(part.operands.map((operand, index) => before(index) + print(operand, level)).join(""), level);
      }
      case "case":
        return `case ${part.operands.map((operand, index) => print(operand) + (index % 2 ? "; " : " : ")).join("")}esac`;
      case "set":
        return `{${list(part.operands)}}`;
      case "array":
        return `[${list(part.operands)}]`;
    }
  };
  return print(expression);
}
