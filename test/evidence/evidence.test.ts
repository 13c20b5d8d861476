import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, defineModel, explanationLines } from "../../src/index.js";
import { arbitraryModel, modelOf, type PlainModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { FORMULAS } from "./formulas.js";

/** Follows a trace and its branches on the model, and fails on a step that the model does not have. */
function replay(trace, model: PlainModel, parent?: number) {
  let at = parent;
  for (const step of trace.steps) {
    const state = Number(step.state.slice(1));
    const leaving = model.transitions.filter(({ from }) => from === at);
    if (at === undefined) expect(model.initial).toContain(state);
    else if (step.action === undefined) expect(state).toBe(at);
    else if (step.repeats) expect([state, leaving]).toEqual([at, []]);
    else
      expect(leaving).toContainEqual(
        expect.objectContaining({ to: state, action: step.action, weight: step.weight ?? 0 }),
      );
    at = state;
  }
  if (trace.loop !== undefined) expect(trace.steps.at(-1).state).toBe(trace.steps[trace.loop].state);
  for (const branch of trace.branches ?? []) replay(branch, model, at);
}

const models = fc
  .tuple(arbitraryModel({ maxWeight: 3 }), fc.boolean())
  .map(([model, several]) => ({ ...model, initial: several && model.states.length > 1 ? [0, 1] : [0] }));

describe.each(Object.entries(FORMULAS))("evidence for %s", (logic, formulas) => {
  const settings = fc.record({
    solver: fc.constantFrom("auto", "local", "emerson-lei"),
    deadlocks: fc.constantFrom("loop", "finite"),
    fair: ["wctl", "sync"].includes(logic) ? fc.constant([]) : fc.constantFrom([], [], ["p"], ["q", "r"]),
  });

  it("replays on the model, and gives the same verdict when saved and checked again", async () => {
    const property = fc.asyncProperty(models, formulas, settings, async (model, formula, rest) => {
      const options = { logic, ...rest };
      const { results, evidence, notes } = await check(modelOf(model), formula, {
        ...options,
        explain: true,
        evidence: "json",
        certify: true,
      });
      replay(results[0].trace, model);
      // Only a formula that is decided in stages may need more than its proof.
      if (["mu", "ctl", "ctlstar"].includes(logic)) expect(JSON.stringify(notes)).not.toContain("whole reachable");
      expect(explanationLines(results[0].trace)[0]).toMatch(results[0].holds ? /^Witness/ : /^Counterexample/);
      const again = await check({ text: [...evidence!].join(""), format: "json" }, formula, options);
      expect(again.results[0].holds).toBe(results[0].holds);
    });
    await fc.assert(property, runs(30));
  });
});

describe("traces", () => {
  it.each(["AG !p", "G !p", "[true*]!p"])("of %s are shortest", async (formula) => {
    const marked = fc.tuple(arbitraryModel({ maxStates: 14, total: true }), fc.nat(13));
    const property = fc.asyncProperty(
      marked,
      fc.constantFrom("auto", "local", "naive"),
      async ([{ states, transitions }, bad], solver) => {
        const model = { transitions, states: states.map((_, state) => (state === bad % states.length ? ["p"] : [])) };
        const distance = new Map([[0, 0]]);
        for (const [state, steps] of distance) {
          for (const { from, to } of transitions) if (from === state && !distance.has(to)) distance.set(to, steps + 1);
        }
        const [{ holds, trace }] = (await check(modelOf(model), formula, { explain: true, solver })).results;
        expect(holds ? undefined : trace!.steps.length - 1).toBe(distance.get(bad % states.length));
      },
    );
    await fc.assert(property, runs(50));
  });

  it.each(["EG !r", "E G F !r"])("of %s meet every fairness condition on the loop", async (formula) => {
    const property = fc.asyncProperty(arbitraryModel({ total: true }), async (model) => {
      const [{ holds, trace }] = (await check(modelOf(model), formula, { explain: true, fair: ["p", "q"] })).results;
      fc.pre(holds === true);
      const loop = trace!.steps.slice(trace!.loop);
      expect(trace!.loop).toBeDefined();
      expect(loop.flatMap(({ facts }) => facts)).toEqual(expect.arrayContaining(["p", "q"]));
      const met = loop.flatMap(({ remarks }) => remarks.filter(({ kind }) => kind === "fair").map(({ text }) => text));
      expect(met).toEqual(expect.arrayContaining(["p", "q"]));
    });
    await fc.assert(property, runs(25));
  });

  it("do not give a formula as its own reason", async () => {
    const [{ trace }] = (
      await check({ text: "s -b-> s; s: q", format: "ks" }, "mu Y. [b]Y || Y || q", { explain: true })
    ).results;
    expect(trace!.steps).toMatchObject([{ remarks: expect.arrayContaining([{ kind: "holds", text: "q" }]) }]);
  });

  it.each([
    ["nu X. mu Y. [b]X && [a]Y", "mu Y", "least"],
    ["mu X. nu Y. [b]X && [c]Y && [a]Y", "mu X", "least"],
    ["nu X. mu Y. <b>X || <!b>Y", "nu X", "greatest"],
    ["nu X. <(a + c)*><b>X", "nu X", "greatest"],
  ])("of %s name the fixpoint that their loop unfolds", async (formula, fixpoint, kind) => {
    const text = fixpoint === "mu Y" ? "s -b-> t -a-> t -b-> s" : "s -a-> t -c-> u -b-> s";
    const [{ trace }] = (await check({ text, format: "ks" }, formula, { explain: true })).results;
    expect(trace!.steps.at(-1)!.remarks.map(({ text }) => text)).toEqual([
      expect.stringContaining(`unfolds ${fixpoint} for ever`),
      expect.stringContaining(`a ${kind} fixpoint`),
    ]);
  });

  it("come from clingo's solution too", async () => {
    const model = { text: "a -go-> b -go-> c -stay-> c; c: bad", format: "ks" };
    const [{ trace }] = (await check(model, "AG !bad", { explain: true, solver: "asp" })).results;
    expect(trace!.steps.map(({ state }) => state)).toEqual(["a", "b", "c"]);
  });

  it("are cut from an infinite model", async () => {
    const numbers = defineModel({
      initial: [1],
      successors: (n: number) => [
        { to: n + 1, action: "add" },
        { to: 2 * n, action: "double" },
      ],
      propositions: { hundred: (n) => n === 100 },
    });
    const { results, evidence } = await check(numbers, "EF hundred", { explain: true, evidence: "aut" });
    expect(results[0].trace!.steps.map(({ state }) => Number(state))).toEqual([1, 2, 3, 6, 12, 24, 25, 50, 100]);
    expect([...evidence!].join("")).toMatch(/^des \(0, ?8, ?9\)/);
  });
});
