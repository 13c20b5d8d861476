import fc from "fast-check";
import { expect, it } from "vitest";
import * as mubes from "../../src/index.js";
import { arbitraryModel, modelOf } from "../support/models.js";

it("offers exactly these names, each of which is a promise", () => {
  expect(Object.keys(mubes).sort()).toEqual([
    "Attractors",
    "InputError",
    "LimitError",
    "OrderedSolver",
    "WEIGHTS",
    "buildSystem",
    "check",
    "compare",
    "defineModel",
    "experiment",
    "experimentFiles",
    "explanationLines",
    "exportAs",
    "exportComparison",
    "generate",
    "heaviest",
    "info",
    "mergeExperiments",
    "parseFormula",
    "printFormula",
    "readSystem",
    "repair",
    "sat",
    "solve",
    "solvers",
    "stableModels",
    "systemOf",
    "targetsOf",
    "verify",
    "withPreprocessing",
  ]);
});

it.each([
  ["AG p", "ctl"],
  ["EF(p)", "ctl"],
  ["[] <> p", "ltl"],
  ["p <-> <>q", "ltl"],
  ["E G F p", "ctlstar"],
  ["E F present", "mctlstar"],
  ["EF[<=3] p", "wctl"],
  ["<->tt", "mu"],
  ["p -> [a]q", "mu"],
  ["val(1 < 2)", "mu"],
  ["μX. X", "mu"],
  ['AG "mu X"', "ctl"],
])("reads %s as %s", async (text, logic) => {
  expect((await mubes.info(undefined, text)).results[0].logic).toBe(logic);
});

it.each(["bes", "pg"])("exports a .%s that reads back to the same answer", async (to) => {
  const formula = fc.constantFrom(
    "nu X. mu Y. [a]X && [!a]Y && (p || <b>true)",
    "AG (p -> AF q)",
    "G F p -> F G q",
    "true",
    "AG E F (p & F present)",
  );
  const property = fc.asyncProperty(arbitraryModel(), formula, async (plain, text) => {
    const model = modelOf({ ...plain, initial: [...new Set([0, plain.states.length - 1])] });
    const exported = [...(await mubes.exportAs(model, text, { to }))].join("");
    expect((await mubes.solve({ text: exported, format: to })).results[0].holds).toBe(
      (await mubes.check(model, text)).results[0].holds,
    );
  });
  await fc.assert(property, { numRuns: 50 });
});

it("counts the reachable part of a model", async () => {
  const { model } = await mubes.info({ text: "des (0,4,5)\n(0,a,1)\n(1,b,0)\n(1,a,2)\n(3,c,4)", format: "aut" });
  expect(model).toEqual({
    states: 3,
    unreachableStates: 2,
    initialStates: 1,
    transitions: 3,
    deadlocks: 1,
    actions: 2,
    propositions: 0,
    components: 2,
  });
});

it("warns that a process means nothing to a model without processes", async () => {
  const { notes } = await mubes.check("examples/gears.ks", "true", { process: "a0" });
  expect(notes).toMatchObject([{ kind: "warning", message: expect.stringContaining("--process") }]);
});

it("applies a format to the side of a comparison whose name does not tell", async () => {
  const { results } = await mubes.compare(
    { text: "des (0,1,1)\n(0,a,0)" },
    { name: "loop.ks", text: "s -a-> s" },
    { format: "aut" },
  );
  expect(results[0].holds).toBe(true);
});

it("places an error far into a .ks file", async () => {
  const text = `${"first -step-> second\n".repeat(5000)}second -> ->`;
  await expect(mubes.info({ text, format: "ks" })).rejects.toMatchObject({ place: { line: 5001, column: 11 } });
});

it("stops one formula on an infinite model at the limit, and decides the next", async () => {
  const counter = mubes.defineModel({
    initial: [0],
    successors: (n: number) => [{ to: n + 1 }],
    propositions: { seven: (n) => n === 7 },
  });
  const { results } = await mubes.check(counter, ["AG EX true", "AF seven"], { maxStates: 100 });
  expect(results).toMatchObject([{ holds: null, stopped: expect.stringContaining("--max-states") }, { holds: true }]);
});
