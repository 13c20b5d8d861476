import fc from "fast-check";
import { expect, test } from "vitest";
import { findWrongCycle } from "../../bes/proof/cycles.js";
import { findFault, findFaultInWhole } from "../../bes/proof/verifier.js";
import { FALSE, TRUE, UNKNOWN } from "../../bes/solver.js";
import { completeStrategy } from "../../bes/solvers/strategy.js";
import { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import { AND, OR } from "../../bes/system.js";
import { generated, operandsOf, systemOf } from "../lp/systems.js";
import { runs } from "../support/runs.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";

const budget = new Budget();
const naming = { name: (variable) => `X${variable}` };
const claim = (values, strategy) => ({ values: Uint8Array.from(values), strategy: Int32Array.from(strategy) });

function anyOperand(system, variable, pick) {
  const operands = operandsOf(system, variable);
  return operands[pick % operands.length] ?? NONE;
}

test("accepts a solution with its strategies, and rejects it once any value is flipped", () => {
  fc.assert(
    fc.property(arbitrarySystem(), fc.nat(), fc.nat(), (system, pick, otherPick) => {
      const values = solveByDefinition(system);
      const strategy = completeStrategy(system, values, budget);
      expect(findFaultInWhole(system, { values, strategy }, budget)).toBeUndefined();
      const variable = pick % system.size;
      values[variable] ^= 1;
      strategy[variable] = anyOperand(system, variable, otherPick);
      expect(findFault(system, { values, strategy }, budget)).toBeDefined();
    }),
    runs(200),
  );
});

test("rejects a uniform claim that is not the solution, whatever the strategy", () => {
  fc.assert(
    fc.property(arbitrarySystem({ maxSize: 6 }), fc.constantFrom(TRUE, FALSE), fc.nat(), (system, value, pick) => {
      fc.pre(solveByDefinition(system).includes(1 - value));
      const values = new Uint8Array(system.size).fill(value);
      const strategy = Int32Array.from(values, (_, variable) => anyOperand(system, variable, pick));
      expect(findFault(system, { values, strategy }, budget)).toBeDefined();
    }),
    runs(200),
  );
});

test("finds a wrong cycle exactly if a search from each variable does", () => {
  const graphs = fc.integer({ min: 1, max: 16 }).chain((size) => {
    const each = (arbitrary) => fc.array(arbitrary, { minLength: size, maxLength: size });
    const moves = fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 2 * size, size: "max" });
    return fc.tuple(each(fc.oneof(fc.nat(12), fc.nat())), each(fc.boolean()), moves);
  });
  fc.assert(
    fc.property(graphs, ([priorities, wrong, moves]) => {
      const headsCycle = (head) => {
        const next = (variable) => moves.filter(([a, b]) => a === variable && priorities[b] <= priorities[head]);
        const reached = new Set(next(head).map(([, target]) => target));
        for (const variable of reached) for (const [, target] of next(variable)) reached.add(target);
        return reached.has(head);
      };
      const heads = [...priorities.keys()].filter((variable) => wrong[variable] && headsCycle(variable));
      const [from, to] = [0, 1].map((end) => Int32Array.from(moves, (move) => move[end]));
      const found = findWrongCycle({ from, to }, Int32Array.from(priorities), (variable) => wrong[variable], budget);
      expect(heads.length > 0 ? heads : [NONE]).toContain(found);
    }),
    runs(600),
  );
});

// X0 and X1 are true by the cycle through both. X2 is false, and X3 with it.
const game = systemOf([OR, 1, [0, 1, 2]], [AND, 2, [0]], [OR, 1, []], [AND, 0, [0, 2]]);

test.each([
  ["not-an-edge", [1, 1, 0, 0], [3, -1, -1, 2], "X0 is claimed true, but its choice X3 is not one of its successors"],
  ["not-an-edge", [1, 1, 0, 0], [9, -1, -1, 2], "X0 is claimed true, but its choice does not exist"],
  ["no-choice", [1, 1, 0, 0], [1, -1, -1, -1], "X3 is claimed false, but the strategy chooses no successor for it"],
  ["open-region", [1, 1, 0, 0], [2, -1, -1, 2], "X0 is claimed true, but it chooses X2, which is false"],
  ["open-region", [1, 1, 0, 1], [1, -1, -1, -1], "X3 is claimed true, but the opponent can move to X2, which is false"],
  ["open-region", [1, UNKNOWN, 0, 0], [1, -1, -1, 2], "X0 is claimed true, but it chooses X1, which is undecided"],
  ["unsupported", [1, 1, 1, 1], [1, -1, 2, -1], "X2 is claimed true, but it has no successor to choose"],
  ["wrong-cycle", [1, 1, 0, 0], [0, -1, -1, 2], "X0 is claimed true, but the strategy allows a cycle"],
  ["wrong-cycle", [0, 0, 0, 0], [-1, 0, -1, 2], "X1 is claimed false, but the strategy allows a cycle"],
  ["no-value", [1, 1, 0, 7], [1, -1, -1, 2], "the solution leaves out X3"],
])("%s: %j with %j", (kind, values, strategy, message) => {
  const fault = findFault(game, claim(values, strategy), budget);
  expect(fault?.kind).toBe(kind);
  expect(fault?.message(naming)).toContain(message);
});

test("an unknown variable claims nothing, but the solution is then not whole", () => {
  const partial = claim([UNKNOWN, UNKNOWN, FALSE, FALSE], [-1, -1, -1, 2]);
  expect(findFault(game, partial, budget)).toBeUndefined();
  expect(findFaultInWhole(game, partial, budget)).toMatchObject({ kind: "no-value", variable: 0 });
});

test("copes with cycles nested 20,000 deep", () => {
  // Even variables climb by two, and all step down by one. Only a loop on an odd variable is headed by one.
  const size = 40_001;
  const ladder = (looping) =>
    generated(size, (v) => {
      const up = v % 2 === 0 ? [Math.min(v + 2, size - 1)] : v === looping ? [v] : [];
      return [AND, v, [Math.max(v - 1, 0), ...up]];
    });
  const allTrue = { values: new Uint8Array(size).fill(TRUE) };
  expect(findFault(ladder(NONE), allTrue, budget)).toBeUndefined();
  expect(findFault(ladder(777), allTrue, budget)).toMatchObject({ kind: "wrong-cycle", variable: 777 });
});
