import { expect, it, onTestFinished } from "vitest";
import { ENGINES } from "../../src/engines/registry.js";
import { check, explanationLines } from "../../src/index.js";
import { ModelUnion } from "../../src/evidence/union.js";
import { Steps } from "../../translate/model/model.js";

const MODEL = { text: "a -go-> b -go-> c -back-> b; a -other-> d -stay-> d; c: bad; d: good", format: "ks" };

/** Adds an engine that gives these verdicts, with paths by state names, over a model whose steps cannot be had. */
function addEngine(answers: Record<string, { holds: boolean; names?: string; loop?: number }>, pathRules?: object) {
  const attempt = ({ file: { model }, formula }) => {
    const { holds, names, loop } = answers[formula.text];
    const all = Array.from({ length: model.stateCount }, (_, state) => model.stateName(state));
    const states = names?.split(" ").map((name) => all.indexOf(name));
    const labels = states?.slice(1).map((to, index) => {
      const window = new Steps();
      model.steps(states[index], window);
      return window.labels[window.targets.indexOf(to, window.first)];
    });
    const steps = () => expect.unreachable("evidence asked for the steps of a path's model");
    const sealed = Object.create(model, { steps: { value: steps }, pathRules: { value: pathRules } });
    const claims = states && [{ position: states.length - 1, kind: "fails", text: "!end" }];
    const witness = states
      ? { kind: "path", path: { model: sealed, states, labels, loop, claims } }
      : { kind: "none", reason: "it was read in the stars" };
    return { resume: async () => ({ holds, witness: async () => witness }) };
  };
  const entries = ENGINES as unknown[];
  entries.push({ name: "given", refusal: () => undefined, share: () => 0, load: async () => ({ attempt }) });
  onTestFinished(() => void entries.pop());
}

const ALL = { engine: "given", explain: true, evidence: "json", report: true } as const;
const verdictsOn = async (evidence, formulas) =>
  (await check({ text: [...evidence].join(""), format: "json" }, formulas)).results.map(({ holds }) => holds);

it("explains, saves and draws the paths that an engine found", async () => {
  const answers = {
    "F good": { holds: false, names: "a b c b", loop: 1 },
    "EF good": { holds: true, names: "a d" },
  };
  addEngine(answers);
  const { results, evidence, report, notes } = await check(MODEL, Object.keys(answers), ALL);
  expect(explanationLines(results[0].trace!)).toEqual([
    "Counterexample: a stem of 1 step and a loop of 2 steps.",
    "  a",
    "      fails: F good",
    "  --go--> b",
    "  loop:",
    "  --go--> c {bad}",
    "  --back--> b (back at the start of the loop)",
    "      holds: end",
  ]);
  expect(await verdictsOn(evidence, [...Object.keys(answers), "<true*.stay>true"])).toEqual([false, true, false]);
  expect(report).toContain("The path that the engine found");
  expect(notes).toEqual([]);
});

it("saves a finite path so that it counts where only infinite ones do", async () => {
  addEngine({ "AG !bad": { holds: false, names: "a b c" } }, { deadlocks: "ignore" });
  expect(await verdictsOn((await check(MODEL, "AG !bad", ALL)).evidence, "AG !bad")).toEqual([false]);
});

it("warns where a path alone gives another verdict", async () => {
  addEngine({ "EF EX bad": { holds: true, names: "a b" } });
  expect(JSON.stringify((await check(MODEL, "EF EX bad", ALL)).notes)).toContain("does not give the same verdict");
});

it("keeps the verdict, and says why, where there is no evidence", async () => {
  addEngine({ "AG true": { holds: true } });
  const { results, evidence, report, stopped } = await check(MODEL, "AG true", { ...ALL, maxVariables: 1 });
  expect(results).toMatchObject([{ holds: true, reason: "it was read in the stars" }]);
  expect([evidence, stopped]).toEqual([undefined, expect.stringContaining("in the stars")]);
  expect(report).toContain("in the stars");
});

it("joins states by their variables, whatever each view calls them", () => {
  const view = (values: number[]) => ({
    labels: [{ action: "", weight: 0 }],
    stateName: (state) => `s${state}`,
    facts: (state) => [`x = ${values[state]}`],
  });
  const union = new ModelUnion();
  for (const model of [view([0, 1]), view([0, 2]), view([1, 0])]) union.addStep(model as never, 0, 0, 1);
  const model = union.build();
  expect([0, 1, 2].map((state) => `${model.stateName(state)}: ${model.facts(state)}`)).toEqual([
    "s0: x = 0",
    "s1: x = 1",
    "s1': x = 2",
  ]);
  expect(model.stateCount).toBe(3);
});
