import fc from "fast-check";
import { expect, test } from "vitest";
import { boundsOf } from "../../translate/languages/smv/terms/bounds.js";
import { runs } from "../support/runs.js";

const MEANINGS = {
  equal: (left: number, right: number) => Number(left === right),
  less: (left: number, right: number) => Number(left < right),
  negate: (left: number) => -left,
  sum: (left: number, right: number) => left + right,
  times: (left: number, right: number) => left * right,
  divide: (left: number, right: number) => Math.trunc(left / right),
  remainder: (left: number, right: number) => left % right,
};

const interval = fc
  .tuple(fc.integer({ min: -6, max: 6 }), fc.nat(4))
  .map(([low, width]) => ({ low, high: low + width }));

test("bounds hold every value that an operation can give", () => {
  const property = fc.property(interval, interval, (left, right) => {
    for (const [operation, meaning] of Object.entries(MEANINGS)) {
      const { low, high } = boundsOf(operation as keyof typeof MEANINGS, [left, right]);
      const outside: number[] = [];
      for (let first = left.low; first <= left.high; first++) {
        for (let second = right.low; second <= right.high; second++) {
          const value = meaning(first, second);
          if (Number.isFinite(value) && (value < low || value > high)) outside.push(value);
        }
      }
      expect(outside, operation).toEqual([]);
    }
  });
  fc.assert(property, runs(200));
});
