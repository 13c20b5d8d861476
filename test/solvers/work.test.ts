import { describe, expect, test } from "vitest";
import { friedmann, twoCounters } from "../../bes/families/hard.js";
import { findFault } from "../../bes/proof/verifier.js";
import { TRUE } from "../../bes/solver.js";
import { trace } from "../../bes/solvers/trace.js";
import { Budget } from "../../bes/base/budget.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import { seededRandom } from "../../bes/base/random.js";
import { AND, OR, type EquationSystem, type Operator } from "../../bes/system.js";
import { contextWith, load, systemOf } from "./support.js";

async function solve(name: string, system: EquationSystem, preprocess = false) {
  const context = contextWith({ preprocess });
  const solution = await (await load(name)).solve(system, context);
  if (solution.strategy)
    expect(findFault(system, { ...solution, strategy: solution.strategy }, new Budget())).toBeFalsy();
  return { ...solution, work: Number(context.stats.work), stats: context.stats };
}

const sizeOf = (system: EquationSystem) => system.size + system.targets.length;

describe("work", () => {
  test("on nested least fixpoints, naive is exponential and emerson-lei quadratic", async () => {
    const nested = (depth: number) => systemOf(depth, (i) => [AND, 2 * i + 1, i === 0 ? [] : [i - 1]]);
    for (const depth of [6, 12]) {
      expect((await solve("naive", nested(depth))).work).toBeGreaterThanOrEqual(2 ** depth);
      expect((await solve("emerson-lei", nested(depth))).work).toBeLessThanOrEqual(depth ** 2);
    }
  });

  test("on mu nu mu, monotone saves a factor that grows with the size", async () => {
    // Three chains that each change one variable an iteration. The innermost is the same under every outer value.
    const chains = (length: number) =>
      systemOf(3 * length, (i) => {
        const level = Math.floor(i / length);
        return [level === 1 ? OR : AND, level + 1, i % length === 0 ? [] : [i - 1]];
      });
    for (const length of [6, 18]) {
      const saving = await solve("monotone", chains(length));
      const resetting = await solve("emerson-lei", chains(length));
      expect(saving.values).toEqual(resetting.values);
      expect(resetting.work / saving.work).toBeGreaterThan(length / 5);
    }
  });

  test("preprocessing leaves the algorithm only what alternates", async () => {
    const chain = systemOf(20, (i) => [AND, i % 3, i === 0 ? [] : [i - 1]]);
    expect((await solve("naive", chain, true)).work).toBe(0);
    expect((await solve("naive", chain, false)).work).toBeGreaterThan(20);
  });

  test.each([
    ["two counters", (size: number) => twoCounters(size).system],
    ["Friedmann's family", (size: number) => friedmann(2 * size).system],
  ])("auto outlasts %s, on which zielonka is exponential", async (_, family) => {
    expect((await solve("zielonka", family(9))).work).toBeGreaterThan(
      2 ** 4 * (await solve("zielonka", family(5))).work,
    );
    const large = family(24);
    expect((await solve("auto", large, true)).work).toBeLessThan(1000 * sizeOf(large));
  });

  test("with as many priorities as variables, zielonka takes few passes, and auto lets it finish", async () => {
    const size = 6000;
    const random = seededRandom(1);
    const other = (i: number) => 2 * random(size / 2) + 1 - (i % 2);
    const system = systemOf(size, (i) => [(i % 2) as Operator, random(size), [other(i), other(i)]]);
    const { work, stats } = await solve("zielonka", system);
    expect(stats.calls).toBeGreaterThan(300);
    expect(work).toBeLessThan(15 * sizeOf(system));
    expect((await solve("auto", system)).stats.switches).toBe(0);
  });

  test.each(["zielonka", "priority-promotion", "tangle-learning", "naive", "monotone", "progress-measures"])(
    "a limit stops %s",
    async (name) => {
      const solver = await load(name);
      const context = { ...contextWith(), budget: new Budget({ timeout: 0 }) };
      expect(() => solver.solve(twoCounters(20).system, context)).toThrow(LimitError);
    },
  );
});

describe("depth", () => {
  const size = 30_000;
  const shapes: Record<string, (i: number) => [Operator, number, number[]]> = {
    "a cycle of distinct priorities": (i) => [OR, i + 1, [(i + 1) % size]],
    "a chain of alternating components": (i) => [(i % 2) as Operator, i % 4, i + 2 < size ? [i ^ 1, i + 2] : [i ^ 1]],
    "one component of nested attractors": (i) => [(i % 2) as Operator, i, [i ^ 2, (i + size - 1) % size]],
  };

  test.each(Object.keys(shapes))("auto takes linear work on %s", async (shape) => {
    const system = systemOf(size, shapes[shape]);
    expect((await solve("auto", system, true)).work).toBeLessThan(50 * sizeOf(system));
  });

  test.each(["zielonka", "priority-promotion", "tangle-learning", "strategy-improvement", "scc", "nested-dfs"])(
    "%s does not recurse",
    async (name) => {
      const lasso = systemOf(size, (i) => [OR, i === 0 ? 2 : 0, [(i + 1) % size]]);
      expect((await solve(name, lasso)).values.every((value) => value === TRUE)).toBe(true);
    },
  );
});

describe("trace", () => {
  test("shows the inner fixpoint starting again after the outer one changes", () => {
    // nu X = Y && X; mu Y = Y && X
    const system = systemOf(2, (i) => [AND, 2 - i, [0, 1]]);
    const lines = trace(system, new Budget()).map(
      ({ nesting, sign, iteration, values, stable }) => `${nesting} ${sign}${iteration} ${values}${stable ? "." : ""}`,
    );
    expect(lines.join(", ")).toBe(
      "0 nu0 true, 1 mu0 false, 1 mu1 false., 0 nu1 false, 1 mu0 false, 1 mu1 false., 0 nu2 false.",
    );
  });

  test("refuses a large system", () => {
    expect(() => trace(twoCounters(20).system, new Budget())).toThrow(InputError);
  });
});
