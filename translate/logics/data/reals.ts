import { floorDivide } from "./compare.js";
import { fractionOf, FRACTION, Unknown, type Fraction, type Value, type ValueTable } from "./values.js";

function greatestDivisor(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return left < 0n ? -left : left;
}

/** In lowest terms; a whole number is a bigint. Undefined for a denominator of 0. */
function real([numerator, denominator]: Fraction, table: ValueTable): Value | undefined {
  if (denominator === 0n) return undefined;
  const divisor = greatestDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  const reduced = [numerator / divisor, denominator / divisor];
  return reduced[1] === 1n ? reduced[0] : table.term(FRACTION, reduced);
}

const OPERATIONS = new Map<string, (left: Fraction, right: Fraction) => Fraction>(
  Object.entries({
    "+/2": ([a, b], [c, d]) => [a * d + c * b, b * d],
    "-/2": ([a, b], [c, d]) => [a * d - c * b, b * d],
    "*/2": ([a, b], [c, d]) => [a * c, b * d],
    "//2": ([a, b], [c, d]) => [a * d, b * c],
    "-/1": ([a, b]) => [-a, b],
    "abs/1": ([a, b]) => [a < 0n ? -a : a, b],
    "succ/1": ([a, b]) => [a + b, b],
    "pred/1": ([a, b]) => [a - b, b],
    "floor/1": ([a, b]) => [floorDivide(a, b), 1n],
    "ceil/1": ([a, b]) => [-floorDivide(-a, b), 1n],
    "round/1": ([a, b]) => [floorDivide(2n * a + b, 2n * b), 1n],
  }),
);

/** Exact arithmetic on fractions. Undefined for other arguments, and outside the function's domain. */
export function applyToReals(key: string, args: readonly Value[], table: ValueTable): Value | undefined {
  const fractions = args.map(fractionOf);
  if (!fractions.every((each) => each !== undefined)) return undefined;
  if (key === "exp/2" && args[0] !== 0n) return new Unknown("exp is evaluated on whole numbers only");
  const operation = OPERATIONS.get(key);
  return operation && real(operation(fractions[0], fractions[1]), table);
}
