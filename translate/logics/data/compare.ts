import { BOOLEANS, sizeOf } from "./sorts.js";
import {
  betterSplit,
  COFINITE,
  combine,
  CONS,
  DataTerm,
  Generic,
  newestIn,
  Scaled,
  SET,
  show,
  Unknown,
} from "./values.js";
import type { Sort, Truth, Value } from "./values.js";

export type Numeric = bigint | Generic | Scaled;

export function isNumeric(value: Value): value is Numeric {
  return (
    typeof value === "bigint" ||
    value instanceof Scaled ||
    (value instanceof Generic && value.region.sort.kind === "number")
  );
}

const asScaled = (value: Generic | Scaled): Scaled => (value instanceof Scaled ? value : new Scaled(value, 1n, 0n));

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend % divisor !== 0n && dividend < 0n !== divisor < 0n ? quotient - 1n : quotient;
}

export function multiply(value: Numeric, factor: bigint): Numeric {
  if (typeof value === "bigint") return value * factor;
  const scaled = asScaled(value);
  return affine(scaled.generic, scaled.factor * factor, scaled.offset * factor);
}

function affine(generic: Generic, factor: bigint, offset: bigint): Numeric {
  return factor === 0n ? offset : factor === 1n && offset === 0n ? generic : new Scaled(generic, factor, offset);
}

export function add(left: Numeric, right: Numeric): Numeric | Unknown {
  if (typeof left === "bigint") return typeof right === "bigint" ? left + right : add(right, left);
  const { generic, factor, offset } = asScaled(left);
  if (typeof right === "bigint") return affine(generic, factor, offset + right);
  const other = asScaled(right);
  return other.generic === generic
    ? affine(generic, factor + other.factor, offset + other.offset)
    : needsShape([left, right]);
}

/** Asks for a split by constructor, of the Generic among the values that ranks highest. */
export function needsShape(values: readonly Value[]): Unknown {
  let best: Unknown | undefined;
  const pending = [...values];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (value instanceof DataTerm && value.newest > 0) pending.push(...value.args);
    else if (value instanceof Unknown) best = betterSplit(best, value);
    else if (value instanceof Generic || value instanceof Scaled) {
      best = betterSplit(best, Unknown.until({ generic: asScaled(value).generic, by: "shape" }));
    }
  }
  return best ?? new Unknown(`this is not defined for ${values.map((value) => show(value)).join(" and ")}`);
}

/** The least or the greatest value, if there is one. */
function extreme(value: Numeric, greatest: boolean): bigint | undefined {
  if (typeof value === "bigint") return value;
  const { generic, factor, offset } = asScaled(value);
  const bound = factor > 0n === greatest ? generic.region.high : generic.region.low;
  return bound === undefined ? undefined : factor * bound + offset;
}

/** Whether the bounds alone show that left + gap <= right. */
function surelyBelow(left: Numeric, right: Numeric, gap: bigint): boolean {
  const [top, bottom] = [extreme(left, true), extreme(right, false)];
  return top !== undefined && bottom !== undefined && top + gap <= bottom;
}

export function atMost(left: Numeric, right: Numeric): Truth {
  if (surelyBelow(left, right, 0n)) return true;
  if (surelyBelow(right, left, 1n)) return false;
  const difference = add(left, multiply(right, -1n));
  if (typeof difference === "bigint") return difference <= 0n;
  if (difference instanceof Unknown) return difference;
  if (surelyBelow(difference, 0n, 0n)) return true;
  if (surelyBelow(0n, difference, 1n)) return false;
  const { generic, factor, offset } = asScaled(difference);
  const pivot = factor > 0n ? floorDivide(-offset, factor) : floorDivide(offset - 1n, -factor);
  return Unknown.until({ generic, by: "bound", pivot });
}

function equalNumbers(left: Numeric, right: Numeric): Truth {
  if (surelyBelow(left, right, 1n) || surelyBelow(right, left, 1n)) return false;
  const difference = add(left, multiply(right, -1n));
  if (typeof difference === "bigint") return difference === 0n;
  if (difference instanceof Unknown) {
    const [one, other] = [left, right].map((value) => asScaled(value as Generic | Scaled));
    return one.factor === other.factor && one.offset === other.offset
      ? equalGenerics(one.generic, other.generic)
      : difference;
  }
  const { generic, factor, offset } = asScaled(difference);
  const pivot = -offset / factor;
  if (offset % factor !== 0n || generic.region.excluded.has(pivot)) return false;
  if (surelyBelow(generic, pivot, 1n) || surelyBelow(pivot, generic, 1n)) return false;
  return Unknown.until({ generic, by: "value", pivot });
}

/** The newer one is either the older one or differs from it; an infinite region always has room for the latter. */
function equalGenerics(left: Generic, right: Generic): Truth {
  if (left.region.excluded.has(right) || right.region.excluded.has(left)) return false;
  const [older, newer] = left.id < right.id ? [left, right] : [right, left];
  const { sort, low, high } = newer.region;
  const isFinite = sort.kind === "number" ? low !== undefined && high !== undefined : sizeOf(sort) < Infinity;
  if (sort.kind === "number" ? older.region.sort.kind !== "number" : sort !== older.region.sort) {
    return needsShape([older, newer]);
  }
  if (isFinite) return needsShape([newer]);
  if (sort.kind === "number" && sort.low !== undefined) {
    const fits = atMost(sort.low, older);
    if (fits !== true) return fits;
  }
  return Unknown.until({ generic: newer, by: "value", pivot: older });
}

/** A sort with no more values than this is listed when one of them is asked for. */
const FEW_VALUES = 16;

function equalToGeneric(generic: Generic, other: Value): Truth {
  if (other instanceof Generic) return equalGenerics(generic, other);
  const { sort, excluded } = generic.region;
  const belongs = newestIn([other]) > 0 ? undefined : isValueOf(other, sort);
  if (belongs === false || excluded.has(other)) return false;
  return belongs && sizeOf(sort) > FEW_VALUES
    ? Unknown.until({ generic, by: "value", pivot: other })
    : needsShape([generic]);
}

/** For a value without Generics. Undefined if an opaque sort, a function or the equations for `==` leave it open. */
function isValueOf(root: Value, rootSort: Sort): boolean | undefined {
  let isSure = true;
  const pending: [Value, Sort][] = [[root, rootSort]];
  for (const [value, sort] of pending) {
    if (value instanceof DataTerm && (value.hasFunction || value.hasOwnComparison) && sort.kind !== "listed") {
      isSure = false;
    } else if (sort.kind === "opaque") {
      if (!sort.has) isSure = false;
      else if (!sort.has(value)) return false;
    } else if (sort.kind === "listed") {
      if (!sort.values.includes(value)) return false;
    } else if (sort.kind === "number") {
      if (conforms(value, sort) !== true) return false;
    } else if (!(value instanceof DataTerm)) return false;
    else if (sort.kind === "set") {
      if (value.name !== SET && (value.name !== COFINITE || sort.isFinite)) return false;
      for (const item of value.args) pending.push([item, sort.element]);
    } else {
      const matches = sort.constructors.filter(
        ({ name, fields }) => name === value.name && fields.length === value.args.length,
      );
      if (matches.length === 0) return false;
      if (matches.length > 1) isSure = false;
      else value.args.forEach((arg, index) => pending.push([arg, matches[0].fields[index]]));
    }
  }
  return isSure || undefined;
}

/**
 * Values of different sorts are unequal, as the arguments of an overloaded action may be. A sort's own equations for
 * `==` count at any depth, unless terms are compared `literally`.
 */
export function equal(left: Value, right: Value, literally = false): Truth {
  let unknown: Unknown | undefined;
  const pending = [left, right];
  while (pending.length > 0) {
    const [one, other] = pending.splice(-2);
    let truth: Truth = false;
    if (one instanceof Unknown) truth = one;
    else if (other instanceof Unknown) truth = other;
    else if (one === other) continue;
    else if (isNumeric(one) && isNumeric(other)) truth = equalNumbers(one, other);
    else if (one instanceof Generic && !isNumeric(one)) truth = equalToGeneric(one, other);
    else if (other instanceof Generic && !isNumeric(other)) truth = equalToGeneric(other, one);
    else if (one instanceof DataTerm && other instanceof DataTerm) {
      const own = literally ? undefined : one.compare?.("==", one, other);
      if (own !== undefined) truth = own;
      else if (one.call || other.call)
        truth = new Unknown("functions, and sets given by a condition, cannot be compared");
      else if (one.name === other.name && one.args.length === other.args.length && one.args.length > 0) {
        for (let index = one.args.length - 1; index >= 0; index--) pending.push(one.args[index], other.args[index]);
        continue;
      }
    }
    if (truth === false) return false;
    if (truth !== true) unknown = betterSplit(unknown, truth);
  }
  return unknown ?? true;
}

/** Whether a value is of a sort, going by its outermost constructor, and by the elements of a set or a list's head. */
export function conforms(value: Value, sort: Sort): Truth {
  if (value instanceof Unknown) return true;
  if (sort.kind === "opaque") return isNumeric(value) ? !!sort.has?.(0n) : typeof value !== "boolean";
  if (sort.kind === "number") return isNumeric(value) && (sort.low === undefined || atMost(sort.low, value));
  if (value instanceof Generic && value.region.sort.kind !== "number")
    return value.region.sort === sort || needsShape([value]);
  if (sort.kind === "listed") return sort !== BOOLEANS || typeof value === "boolean";
  if (!(value instanceof DataTerm)) return false;
  if (sort.kind === "set") {
    const isListed = value.name === SET || value.name === COFINITE;
    return !!value.call || (isListed && combine(false, value.args, (item) => conforms(item, sort.element)));
  }
  const match = sort.constructors.find(
    ({ name, fields }) => name === value.name && fields.length === value.args.length,
  );
  return !!match && (match.name !== CONS || conforms(value.args[0], match.fields[0]));
}
