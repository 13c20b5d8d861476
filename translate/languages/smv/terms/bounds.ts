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

const isTrue = ({ low, high }: Bounds): boolean => low === 1 && high === 1;
export const isFalse = ({ low, high }: Bounds): boolean => low === 0 && high === 0;
const truth = (surely: boolean, surelyNot: boolean): Bounds => ({ low: surely ? 1 : 0, high: surelyNot ? 0 : 1 });
const exactly = (value: number): Bounds => ({ low: value + 0, high: value + 0 });
const areExact = (left: Bounds, right: Bounds): boolean => left.low === left.high && right.low === right.high;
const magnitude = ({ low, high }: Bounds): number => Math.max(-low, high);

function hull(parts: readonly Bounds[]): Bounds {
  const low = parts.reduce((least, part) => Math.min(least, part.low), Infinity);
  const high = parts.reduce((greatest, part) => Math.max(greatest, part.high), -Infinity);
  return { low: Math.max(low, ANY_VALUE.low), high: Math.min(high, ANY_VALUE.high) };
}

/** A branch that `fails` gives no value, and so does not widen the bounds. They are crossed if none gives one. */
export function caseBounds<Part extends Bounds>(operands: readonly Part[], fails?: (value: Part) => boolean): Bounds {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < operands.length; at += 2) {
    const isOtherwise = at + 1 === operands.length;
    const value = operands[isOtherwise ? at : at + 1];
    if ((isOtherwise || !isFalse(operands[at])) && !fails?.(value)) {
      low = Math.min(low, value.low);
      high = Math.max(high, value.high);
    }
    if (isTrue(operands[at])) break;
  }
  return { low: Math.max(low, ANY_VALUE.low), high: Math.min(high, ANY_VALUE.high) };
}

/** Interval arithmetic (Moore). It is exact where every operand has one value. */
export function boundsOf(operation: Operation, operands: readonly Bounds[]): Bounds {
  const left = operands[0];
  const right = operands[operands.length > 1 ? 1 : 0];
  switch (operation) {
    case "not":
      return truth(isFalse(left), isTrue(left));
    case "and":
      return truth(operands.every(isTrue), operands.some(isFalse));
    case "or":
      return truth(operands.some(isTrue), operands.every(isFalse));
    case "equal":
      return truth(areExact(left, right) && left.low === right.low, left.high < right.low || right.high < left.low);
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
      if (areExact(left, right) && right.low !== 0) return exactly(Math.trunc(left.low / right.low));
      return { low: left.low >= 0 && right.low >= 0 ? 0 : 0 - magnitude(left), high: magnitude(left) };
    case "remainder": {
      if (areExact(left, right) && right.low !== 0) return exactly(left.low % right.low);
      const most = Math.max(0, Math.min(magnitude(left), magnitude(right) - 1));
      return { low: left.low >= 0 ? 0 : 0 - most, high: most };
    }
    case "case":
      return caseBounds(operands);
    case "set":
    case "range":
      return hull(operands);
  }
}
