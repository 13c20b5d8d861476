import { FIRST_SYMBOL, GREATEST_INTEGER } from "./domain.js";

/**
 * The operands of "case" are condition, value, …, and last the value where no condition holds. "set" and "range" stand
 * only in assignments, under nothing but sets and the values of cases.
 */
export type Operation =
  | "not"
  | "and"
  | "or"
  | "equal"
  | "less"
  | "negate"
  | "sum"
  | "times"
  | "divide"
  | "remainder"
  | "case"
  | "set"
  | "range";

/** Holds every value that a term can take. Truth values are 0 and 1. */
export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export const ANY_VALUE: Bounds = { low: FIRST_SYMBOL, high: GREATEST_INTEGER };
export const NO_VALUE: Bounds = { low: Infinity, high: -Infinity };

const isTrue = ({ low, high }: Bounds): boolean => low === 1 && high === 1;
export const isFalse = ({ low, high }: Bounds): boolean => low === 0 && high === 0;
const truth = (surely: boolean, surelyNot: boolean): Bounds => ({ low: Number(surely), high: Number(!surelyNot) });
const magnitude = ({ low, high }: Bounds): number => Math.max(-low, high);

function hull(parts: readonly Bounds[]): Bounds {
  const low = parts.reduce((least, part) => Math.min(least, part.low), Infinity);
  const high = parts.reduce((greatest, part) => Math.max(greatest, part.high), -Infinity);
  return { low: Math.max(low, ANY_VALUE.low), high: Math.min(high, ANY_VALUE.high) };
}

/** Interval arithmetic (Moore). It is exact where every operand has one value. */
export function boundsOf(operation: Operation, operands: readonly Bounds[]): Bounds {
  const [left, right] = operands;
  const exactly = (value: number): Bounds => ({ low: value + 0, high: value + 0 });
  const isExact = (): boolean => left.low === left.high && right.low === right.high;
  switch (operation) {
    case "not":
      return truth(isFalse(left), isTrue(left));
    case "and":
      return truth(operands.every(isTrue), operands.some(isFalse));
    case "or":
      return truth(operands.some(isTrue), operands.every(isFalse));
    case "equal":
      return truth(isExact() && left.low === right.low, left.high < right.low || right.high < left.low);
    case "less":
      return truth(left.high < right.low, left.low >= right.high);
    case "negate":
      return { low: 0 - left.high, high: 0 - left.low };
    case "sum":
      return operands.reduce((sum, { low, high }) => ({ low: sum.low + low, high: sum.high + high }), exactly(0));
    case "times": {
      const corners = [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
      return { low: Math.min(...corners) + 0, high: Math.max(...corners) + 0 };
    }
    case "divide":
      if (isExact() && right.low !== 0) return exactly(Math.trunc(left.low / right.low));
      return { low: left.low >= 0 && right.low >= 0 ? 0 : 0 - magnitude(left), high: magnitude(left) };
    case "remainder": {
      if (isExact() && right.low !== 0) return exactly(left.low % right.low);
      const most = Math.max(0, Math.min(magnitude(left), magnitude(right) - 1));
      return { low: left.low >= 0 ? 0 : 0 - most, high: most };
    }
    case "case": {
      const possible: Bounds[] = [];
      for (let at = 0; at + 1 < operands.length; at += 2) {
        if (!isFalse(operands[at])) possible.push(operands[at + 1]);
        if (isTrue(operands[at])) return hull(possible);
      }
      return hull([...possible, operands[operands.length - 1]]);
    }
    case "set":
    case "range":
      return hull(operands);
  }
}
