/** The value of a term: a bigint from 0 to 2^width - 1 for a word, and else a number. */
export type Value = number | bigint;

/**
 * Operations on unsigned words, modulo 2^width. Signed ones are made from these. "extract" takes the bits from
 * `value` up. "concat" has its high part first. A shift's amount is a word of any width.
 */
export type WordOperation =
  | "fromInteger"
  | "toInteger"
  | "add"
  | "subtract"
  | "multiply"
  | "quotient"
  | "modulo"
  | "bitAnd"
  | "bitOr"
  | "bitXor"
  | "shiftLeft"
  | "shiftRight"
  | "concat"
  | "extract";

interface WordTerm {
  readonly kind: string;
  readonly width: number;
  readonly value: number;
  readonly operands: readonly { readonly width: number }[];
}

export type WordFunction = (left: bigint, right: bigint) => Value;

/** What a term does with the values of its operands, if it is a word operation. Division by zero gives 0. */
export function wordFunction({ kind, width, value, operands }: WordTerm): WordFunction | undefined {
  switch (kind as WordOperation) {
    case "fromInteger":
      return (integer) => BigInt.asUintN(width, BigInt(integer));
    case "toInteger":
      return (word) => Number(word);
    case "add":
      return (left, right) => BigInt.asUintN(width, left + right);
    case "subtract":
      return (left, right) => BigInt.asUintN(width, left - right);
    case "multiply":
      return (left, right) => BigInt.asUintN(width, left * right);
    case "quotient":
      return (left, right) => right && left / right;
    case "modulo":
      return (left, right) => right && left % right;
    case "bitAnd":
      return (left, right) => left & right;
    case "bitOr":
      return (left, right) => left | right;
    case "bitXor":
      return (left, right) => left ^ right;
    case "shiftLeft":
      return (word, amount) => (amount < width ? BigInt.asUintN(width, word << amount) : 0n);
    case "shiftRight":
      return (word, amount) => word >> amount;
    case "concat": {
      const shift = BigInt(operands[1].width);
      return (high, low) => (high << shift) | low;
    }
    case "extract": {
      const shift = BigInt(value);
      return (word) => BigInt.asUintN(width, word >> shift);
    }
    default:
      return undefined;
  }
}

/** A word as NuSMV prints it. */
export function showWord(word: bigint, width: number, isSigned: boolean): string {
  const value = isSigned ? BigInt.asIntN(width, word) : word;
  return `${value < 0n ? "-" : ""}0${isSigned ? "s" : "u"}d${width}_${value < 0n ? -value : value}`;
}
