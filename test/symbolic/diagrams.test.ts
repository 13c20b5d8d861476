import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { Manager } from "../../bes/bdd/manager.js";
import { FALSE, TRUE } from "../../bes/bdd/table.js";
import { runs } from "../support/runs.js";

const VARIABLES = [0, 1, 2, 3, 4, 5];
const ROWS = Array.from({ length: 64 }, (_, row) => row);
const valuesOf = (row) => Uint8Array.from(VARIABLES, (variable) => (row >> variable) & 1);
const mirror = (variable) => 5 - variable;

/** x1 = y1 & … & xn = yn, with all x above all y: exponential until it is reordered. */
function equality(manager, pairs) {
  let all = TRUE;
  const holder = { roots: () => [all] };
  manager.holders.add(holder);
  try {
    for (let at = 0; at < pairs; at++) {
      all = manager.scope(() => manager.without(all, manager.xor(manager.variable(at), manager.variable(pairs + at))));
    }
    return manager.keep(all);
  } finally {
    manager.holders.delete(holder);
  }
}

function managerOf(sizes, budget = new Budget(), mostNodes = undefined) {
  const manager = new Manager(budget, mostNodes);
  for (const size of sizes) manager.addGroup(size);
  return manager;
}

describe("decision diagrams", () => {
  it("agree with truth tables, across collection and sifting", () => {
    const kinds = ["and", "or", "xor", "xor", "ite", "ite", "product", "rename", "simplify", "collect", "reorder"];
    const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat(), fc.nat(), fc.boolean());
    const grouping = fc.constantFrom([1, 1, 1, 1, 1, 1], [2, 2, 2], [1, 3, 2]);
    const property = fc.property(grouping, fc.array(step, { minLength: 30, maxLength: 60 }), (sizes, steps) => {
      const manager = managerOf(sizes);
      const held = VARIABLES.map((v) => ({ f: manager.variable(v), rows: ROWS.map((row) => ((row >> v) & 1) === 1) }));
      manager.holders.add({ roots: () => held.map(({ f }) => f) });
      for (const [kind, i, j, k, negated] of steps) {
        const [a, b, c] = [i, j, k].map((index) => held[index % held.length]);
        if (kind === "collect" || kind === "reorder") {
          if (held.length > 8) held.splice(i % held.length, 1);
          manager[kind]();
          continue;
        }
        const bound = VARIABLES.filter((variable) => (k >> variable) & 1);
        const mirrored = (row) => VARIABLES.reduce((all, v) => all | (((row >> mirror(v)) & 1) << v), 0);
        const [operation, truth] = {
          and: [() => manager.and(a.f, b.f), (row) => a.rows[row] && b.rows[row]],
          or: [() => manager.or(a.f, b.f), (row) => a.rows[row] || b.rows[row]],
          xor: [() => manager.xor(a.f, b.f), (row) => a.rows[row] !== b.rows[row]],
          ite: [() => manager.ite(a.f, b.f, c.f), (row) => (a.rows[row] ? b.rows[row] : c.rows[row])],
          product: [
            () => manager.product(a.f, b.f, manager.cube(bound)),
            (row) => ROWS.some((other) => ((row ^ other) & ~k & 63) === 0 && a.rows[other] && b.rows[other]),
          ],
          rename: [() => manager.rename(a.f, mirror), (row) => a.rows[mirrored(row)]],
          simplify: [() => manager.and(manager.simplify(a.f, b.f), b.f), (row) => a.rows[row] && b.rows[row]],
        }[kind];
        held.push({ f: manager.scope(operation) ^ Number(negated), rows: ROWS.map((row) => truth(row) !== negated) });
      }
      const byRows = new Map(held.map(({ f, rows }) => [rows.join(), f]));
      for (const { f, rows } of held) {
        expect(ROWS.map((row) => manager.evaluate(f, valuesOf(row))).join()).toBe(rows.join());
        expect(f).toBe(byRows.get(rows.join()));
        expect(manager.count(f, VARIABLES)).toBe(BigInt(rows.filter(Boolean).length));
        const read = VARIABLES.filter((v) => ROWS.some((row) => rows[row] !== rows[row ^ (1 << v)]));
        expect(manager.support(f).sort()).toEqual(read);
        if (f !== FALSE) expect(manager.evaluate(f, manager.pick(f))).toBe(true);
      }
      const { groups, levelOf } = manager.order;
      for (const { first, size } of groups) expect(levelOf[first + size - 1]).toBe(levelOf[first] + size - 1);
    });
    fc.assert(property, runs(60));
  });

  it("reorder by themselves, and count beyond 2^53", () => {
    const manager = managerOf(Array(60).fill(1));
    const all = equality(manager, 30);
    expect(manager.figures().reorderings).toBeGreaterThan(0);
    expect(manager.count(all ^ 1, [...Array(60).keys()])).toBe(2n ** 60n - 2n ** 30n);
  });

  it("stay valid when slices of the budget end in operations and in sifting", () => {
    const budget = new Budget();
    const manager = managerOf(Array(28).fill(1), budget);
    let [all, slices] = [undefined, 0];
    for (let work = 500; all === undefined; work *= 1.2, slices++)
      all = budget.slice({ work }, () => equality(manager, 14));
    for (let work = 500; !budget.slice({ work }, () => (manager.reorder(), true)); work *= 1.2);
    expect(slices).toBeGreaterThan(5);
    expect(equality(manager, 14)).toBe(all);
    expect(manager.count(all, [...Array(28).keys()])).toBe(2n ** 14n);
  });

  it("stop at their limit on nodes, and can be used afterwards", () => {
    const manager = managerOf(Array(40).fill(1), new Budget(), 2000);
    manager.isReordering = false;
    const small = equality(manager, 4);
    expect(() => manager.scope(() => equality(manager, 20))).toThrow(LimitError);
    expect(equality(manager, 4)).toBe(small);
    expect(manager.count(equality(manager, 6), [...Array(12).keys()])).toBe(64n);
  });
});
