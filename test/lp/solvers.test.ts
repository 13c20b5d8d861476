import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NATIVE_SOLVERS } from "../../bes/solvers/registry.js";
import { friedmann, twoCounters } from "../../bes/families/hard.js";
import { randomSystem } from "../../bes/families/random.js";
import { Budget } from "../../bes/base/budget.js";
import { AND, OR } from "../../bes/system.js";
import { runClingo } from "../../lp/clingo/run.js";
import { HIGHEST_URGENCY, MOST_OPERANDS } from "../../lp/ground/aspif.js";
import { solveDirectly } from "../../lp/direct.js";
import { SelfProvingProgram } from "../../lp/ground/self-proving.js";
import { findLevels } from "../../lp/preferred/levels.js";
import { planBatches } from "../../lp/preferred/plan.js";
import { solvePreferred } from "../../lp/preferred/solver.js";
import { valuesOfModel } from "../../lp/rules.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";
import { preferredModel, rankedStableModels, valuesOf } from "./definition.js";
import { runs } from "../support/runs.js";
import { contextOf, deepSystem, generated, LOST_MODEL, stacked, TRAP } from "./systems.js";

const misleadsOptimisation = (system) => `${rankedStableModels(system)[0]}` !== `${preferredModel(system)}`;

const NARROW = { headStart: Infinity, neighbourhood: 1 };
const UNSPLIT = { ...NARROW, workPerSplit: Infinity };

describe.each([
  ["asp", solvePreferred, 30],
  ["asp, asking about few variables at a time", (system, context) => solvePreferred(system, context, NARROW), 30],
  ["asp, never looking for components again", (system, context) => solvePreferred(system, context, UNSPLIT), 30],
  ["asp-direct", solveDirectly, 30],
])("%s", (_, solver, cases) => {
  const givesPreferredModel = async (system) => {
    const { values } = await solver(system, contextOf());
    expect([...values]).toEqual(valuesOf(system, preferredModel(system)));
    expect(values).toEqual(solveByDefinition(system));
  };

  test("gives the preferred model of the inductive definition", async () => {
    const systems = fc.oneof(arbitrarySystem({ maxSize: 7 }), deepSystem(7));
    await fc.assert(fc.asyncProperty(systems, givesPreferredModel), { ...runs(cases), examples: [[LOST_MODEL]] });
  });

  test("does so where optimisation is wrong", async () => {
    expect(misleadsOptimisation(TRAP)).toBe(true);
    const systems = deepSystem(5).filter(misleadsOptimisation);
    await fc.assert(fc.asyncProperty(systems, givesPreferredModel), { ...runs(cases / 2), examples: [[TRAP]] });
  });

  test("agrees with the native solver on stacks of deep components", async () => {
    const native = await NATIVE_SOLVERS[0].load();
    await fc.assert(
      fc.asyncProperty(stacked(deepSystem(12), 6), async (system) => {
        expect((await solver(system, contextOf())).values).toEqual((await native.solve(system, contextOf())).values);
      }),
      runs(cases / 2),
    );
  });
});

const solveNatively = async (system) => (await (await NATIVE_SOLVERS[0].load()).solve(system, contextOf())).values;
const proofOf = (system, usesStages) =>
  new SelfProvingProgram(system, findLevels(system, new Budget()), new Budget(), Number(usesStages));
const twoWayPath = (size) => generated(size, (v) => [v % 2, v, [v - 1, v + 1].filter((w) => w >= 0 && w < size)]);

test("the self-proving program has no stable model but the solution, and with ranks has that", async () => {
  const systems = fc.oneof(
    arbitrarySystem({ maxSize: 8 }),
    arbitrarySystem({ maxSize: 8, maxPriority: 1 }),
    deepSystem(8),
  );
  await fc.assert(
    fc.asyncProperty(systems, fc.boolean(), async (system, usesStages) => {
      const request = {
        format: "aspif",
        program: proofOf(system, usesStages).write(),
        models: 0,
        flags: ["--project"],
      };
      const found = (await runClingo(request, contextOf())).answers.map((atoms) => valuesOfModel(system, atoms));
      if (found.length > 0 || !usesStages) expect(found).toEqual([solveByDefinition(system)]);
    }),
    runs(100),
  );
});

test.each([
  ["more stages", 12, 2],
  ["ranks", 40, 3],
])("asp-direct falls back on %s where the outer level needs many", async (_, size, calls) => {
  // A ring in which each variable is true only once the one before it is, from a constant on.
  const system = generated(size + 1, (v) =>
    v === size ? [AND, 1, []] : [OR, v % 2, v === 0 ? [size - 1, size] : [v - 1]],
  );
  const context = contextOf();
  expect((await solveDirectly(system, context)).values).toEqual(solveByDefinition(system));
  expect(context.stats.clingoCalls).toBe(calls);
});

test("asking about neighbourhoods solves larger random systems", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 3, max: 100 }),
      fc.nat(),
      fc.constantFrom(0, 30, Infinity),
      async (depth, seed, workPerSplit) => {
        const { system } = randomSystem(200, depth, seed);
        const { values } = await solvePreferred(system, contextOf(), { ...NARROW, workPerSplit });
        expect(values).toEqual(await solveNatively(system));
      },
    ),
    runs(10),
  );
});

test.each([
  ["Friedmann's game", friedmann(30).system],
  ["two counters", twoCounters(13).system],
])("the self-proving program ends the rounds on %s", async (_, system) => {
  const context = contextOf();
  expect((await solvePreferred(system, context)).values).toEqual(await solveNatively(system));
  expect(context.stats.clingoProofs).toBeGreaterThan(0);
});

test("the proof of a two-way path grows linearly", () => {
  expect(proofOf(twoWayPath(2000), false).size()).toBeLessThan(2.1 * proofOf(twoWayPath(1000), false).size());
});

test("components of up to two levels take one call in all, whichever sign is outermost", async () => {
  const shifted = (system) => ({ ...system, priorities: system.priorities.map((priority) => priority + 1) });
  const twoLevels = arbitrarySystem({ maxSize: 6, maxPriority: 1 });
  await fc.assert(
    fc.asyncProperty(stacked(fc.oneof(twoLevels, twoLevels.map(shifted)), 8), async (system) => {
      const context = contextOf();
      expect((await solvePreferred(system, context)).values).toEqual(solveByDefinition(system));
      expect(context.stats).toMatchObject({ clingoCalls: 1, clingoAtoms: system.size });
    }),
    runs(30),
  );
});

test("a long right-hand side, which clingo gets in parts, keeps every operand", async () => {
  const copies = MOST_OPERANDS - 9;
  await fc.assert(
    fc.asyncProperty(deepSystem(8), async (system) => {
      const start = system.start.map((edge) => edge * copies);
      const targets = Int32Array.from([...system.targets].flatMap((target) => Array(copies).fill(target)));
      const { values } = await solvePreferred({ ...system, start, targets }, contextOf());
      expect(values).toEqual(solveByDefinition(system));
    }),
    runs(10),
  );
});

test("independent deep components share their calls", async () => {
  const calls = async (copies) => {
    const context = contextOf();
    const traps = generated(3 * copies, (v) => [AND, 2 - (v % 3), [v - (v % 3), v % 3 === 2 ? v - 1 : v + 1]]);
    expect((await solvePreferred(traps, context)).values).not.toContain(1);
    return context.stats.clingoCalls;
  };
  expect(await calls(50)).toBe(await calls(1));
});

test("a chain of two-level components is cut where clingo's heuristic levels run out", () => {
  const chain = generated(2 * (HIGHEST_URGENCY + 5), (v) => [OR, v % 2, v < 2 ? [v ^ 1] : [v ^ 1, v - 2]]);
  const budget = new Budget();
  const { batches, urgency } = planBatches(chain, findLevels(chain, budget), budget);
  expect(batches.map((batch) => batch.members.length)).toEqual([2 * HIGHEST_URGENCY, 10]);
  expect([urgency[1], urgency[2 * HIGHEST_URGENCY - 1], urgency.at(-1)]).toEqual([
    HIGHEST_URGENCY,
    1,
    HIGHEST_URGENCY - 4,
  ]);
});

test.each([
  ["never answers", false],
  ["ends after its first answer", true],
])("the rounds do without a kept clingo that %s", async (_, answersOnce) => {
  const { clingo, ...context } = contextOf();
  let steps = 0;
  let isStopped = false;
  const startIncremental = (_flags, onAnswer) => {
    let end;
    const send = (bytes) => {
      if (!answersOnce || !/(^|\n)0\n$/.test(new TextDecoder().decode(bytes))) return;
      if (steps++ === 0) onAnswer(new Int32Array());
      else end({ error: "it broke" });
    };
    return { ending: new Promise((resolve) => (end = resolve)), send, stop: () => (isStopped = true) };
  };
  const { system } = twoCounters(3);
  const kept = { start: (request, onAnswer) => clingo.start(request, onAnswer), startIncremental };
  expect((await solvePreferred(system, { ...context, clingo: kept })).values).toEqual(await solveNatively(system));
  expect([steps, isStopped]).toEqual([answersOnce ? 2 : 0, true]);
});
