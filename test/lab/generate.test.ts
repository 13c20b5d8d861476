import fc from "fast-check";
import { expect, it } from "vitest";
import { components } from "../../bes/analysis/components.js";
import { SystemBuilder } from "../../bes/build.js";
import { randomSystem } from "../../bes/families/random.js";
import { Budget } from "../../bes/base/budget.js";
import { OR } from "../../bes/system.js";
import { check, generate, info, solve } from "../../src/index.js";

const generated = async (family, size, format, options = {}) => ({
  text: [...(await generate(family, size, options))].join(""),
  format,
});

it("makes random systems in which every inner part is strongly connected", () => {
  const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(20), fc.nat(), (depth, extra, seed) => {
    const { system } = randomSystem(depth + extra, depth, seed);
    const levels = [...new Set(system.priorities)];
    expect(levels).toEqual(Array.from({ length: depth }, (_, block) => levels[0] - block));
    for (const level of levels) {
      const first = system.priorities.indexOf(level);
      const inner = new SystemBuilder();
      for (let variable = first; variable < system.size; variable++) {
        const targets = [...system.targets.subarray(system.start[variable], system.start[variable + 1])];
        inner.add(
          OR,
          0,
          targets.filter((target) => target >= first).map((target) => target - first),
        );
      }
      expect(components(inner.build(), new Budget()).count).toBe(1);
    }
  });
  fc.assert(property);
});

it.each([
  ["random", "bes"],
  ["random-model", "aut"],
])("makes %s from its seed", async (family, format) => {
  const [first, again, other] = await Promise.all(
    [5, 5, 6].map((seed) => generated(family, 30, format, { seed, depth: 3 })),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

it.each(["some-path", "all-paths", "game-formula"])("makes %s of the depth asked for", async (family) => {
  for (const depth of [1, 2, 5]) {
    const { results } = await info(undefined, { file: await generated(family, depth, "mcf") });
    expect(results[0]).toMatchObject({ nesting: depth, emersonLei: depth, niwinski: depth });
  }
});

it.each([
  ["two-counters", "zielonka", 4, 8],
  ["two-counters", "priority-promotion", 4, 8],
  ["two-counters", "tangle-learning", 4, 7],
  ["friedmann", "zielonka", 6, 14],
  ["jurdzinski", "progress-measures", 2, 5],
])("makes %s hard for %s", async (family, solver, small, large) => {
  const workPerVariable = async (size) => {
    const { results } = await solve(await generated(family, size, "pg", { depth: size }), {
      solver,
      preprocess: false,
    });
    return Number(results[0].stats.work) / Number(results[0].stats.variables);
  };
  expect(await workPerVariable(large)).toBeGreaterThan(8 * (await workPerVariable(small)));
});

it("gives each player one rail of a ladder", async () => {
  expect((await solve(await generated("ladder", 3, "pg"), { states: true })).results[0].states).toEqual([
    "0",
    "2",
    "4",
  ]);
});

it("makes philosophers with one deadlock, of whom no neighbours eat together", async () => {
  const model = await generated("philosophers", 4, "aut");
  expect((await info(model)).model).toMatchObject({ states: 34, deadlocks: 1 });
  expect((await check(model, "[true*.eat0.(!put0)*.eat1]false")).results[0].holds).toBe(true);
});

it("makes a scheduler that starts its tasks in turn", async () => {
  const model = await generated("scheduler", 4, "aut");
  expect((await info(model)).model).toMatchObject({ states: 2 * 4 * 2 ** 4, deadlocks: 0 });
  expect((await check(model, "[true*.a0.(!a1)*.a2]false")).results[0].holds).toBe(true);
});
