import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runClingo } from "../../lp/clingo/run.js";
import { repair } from "../../src/index.js";
import { NongroundProgram } from "../../src/nonground/program.js";
import { Run } from "../../src/pipeline/run.js";
import { loadSubject } from "../../src/pipeline/subject.js";
import { RepairProgram } from "../../src/repair/program.js";
import { RepairSearch } from "../../src/repair/search.js";
import { mubes, scratchFolder } from "../support/command.js";
import { runs } from "../support/runs.js";
import { holdsWith, modelFor, reachable, skipIfRefused, SUBJECTS, subsets } from "./subjects.js";
import { contextOf } from "./systems.js";

const MICROWAVE = ["examples/microwave.ks", "AG (started -> AF heat)"] as const;

async function programOf(model, formula, options = {}) {
  const run = new Run(options);
  const { file, formulas } = await loadSubject(model, formula, run);
  return new RepairProgram(await NongroundProgram.of(formulas[0], file.model, run), () => false, run.budget);
}

test.each(SUBJECTS)("no subset of the transitions is a smaller repair: %s", async (_, subjects) => {
  const property = fc.asyncProperty(subjects, fc.option(fc.nat(4)), async (subject, pick) => {
    await skipIfRefused(subject);
    const { transitions } = subject.model;
    const keep = transitions[pick] ? [transitions[pick].action] : [];
    const repairs = [];
    for (const removed of subsets(transitions.filter(({ action }) => !keep.includes(action)))) {
      const kept = transitions.filter((step) => !removed.includes(step));
      const strands = ({ from }) => reachable(subject, kept).has(from) && !kept.some((step) => step.from === from);
      if (!removed.some(strands) && (await holdsWith(subject, kept))) repairs.push(removed);
    }
    const [result] = (await repair(modelFor(subject), subject.formula, { ...subject.options, keep })).results;
    if (repairs.length === 0) return void expect(result).toMatchObject({ holds: false, value: null });
    expect(result).toMatchObject({
      holds: true,
      minimal: true,
      value: Math.min(...repairs.map(({ length }) => length)),
    });
    const asText = (steps) =>
      `${steps.map(({ from, action, to }) => `${from} ${action} ${to}`).sort()}`.replaceAll("s", "");
    expect(repairs.map(asText)).toContain(asText(result.removed));
  });
  await fc.assert(property, runs(5));
});

test.each(SUBJECTS.filter(([name]) => ["alternation", "fairness as a formula", "the past"].includes(name)))(
  "unrolled equations admit more than the repairs, or fewer, and with a high bound just these: %s",
  async (_, subjects) => {
    const property = fc.asyncProperty(subjects, fc.integer({ min: 1, max: 2 }), async (subject, low) => {
      const steps = subject.model.transitions.filter(({ from }) => reachable(subject).has(from));
      const repairs = [];
      for (const removed of subsets(steps)) {
        const kept = steps.filter((step) => !removed.includes(step));
        const strands = ({ from }) => !kept.some((step) => step.from === from);
        if (!removed.some(strands) && (await holdsWith(subject, kept))) repairs.push(removed);
      }
      const model = modelFor(subject);
      const program = await programOf(model, subject.formula, subject.options);
      const { labels, targets } = model.table;
      const textOf = ({ from, steps: [step] }) => `${from} ${model.labels[labels[step]].action} ${targets[step]}`;
      const admitted = async (text) => {
        const request = { format: "text", models: 0, flags: ["--opt-mode=ignore", "--project", "--warn=none"] };
        const { answers } = await runClingo({ ...request, ...text }, contextOf());
        return answers.map((answer) => `${program.transitionsOf(answer).map(textOf).sort()}`).sort();
      };
      const exact = repairs.map((set) => `${set.map(({ from, action, to }) => `${from} ${action} ${to}`).sort()}`);
      expect(await admitted(program.write({ kind: "weaker", bound: low }))).toEqual(expect.arrayContaining(exact));
      expect(exact).toEqual(expect.arrayContaining(await admitted(program.write({ kind: "stronger", bound: low }))));
      for (const kind of ["weaker", "stronger"])
        expect(await admitted(program.write({ kind, bound: 16 }))).toEqual(exact.sort());
      expect(await admitted(program.writeWithProof())).toEqual(exact);
    });
    await fc.assert(property, runs(3));
  },
);

test("a bad cycle that the first unrolling misses is found by a deeper one", async () => {
  // The way back from state 20 takes 20 steps that a depth-first search meets as back steps.
  const steps = Array.from({ length: 20 }, (_, s) => [`(${s},"up",${s + 1})`, `(${s + 1},"down",${s})`]).flat();
  const model = { name: "m.aut", text: `des (0,41,21)\n${steps.join("\n")}\n(0,"jump",20)\n` };
  const [result] = (await repair(model, "F G !jump", { keep: ["up", "down"] })).results;
  expect(result).toMatchObject({ minimal: true, removed: [{ action: "jump" }] });
  expect(result.stats.clingoCalls).toBeGreaterThan(1);
});

test("the command prints the repair, and saves a model in which the formula holds", () => {
  const file = join(scratchFolder(), "mended.json");
  expect(mubes(["repair", MICROWAVE[0], "-e", MICROWAVE[1], "-o", file])).toMatchObject({
    status: 0,
    stdout: "true\nremove 1 transition:\n  open -start-> errorOpen\n",
  });
  expect(mubes(["check", file, "-e", MICROWAVE[1]]).status).toBe(0);
});

test("kept actions are protected, and a misspelt one is refused", async () => {
  const { removed } = (await repair(...MICROWAVE, { keep: ["start"] })).results[0];
  expect(removed?.map(({ action }) => action)).toEqual(["open", "open"]);
  await expect(repair(...MICROWAVE, { keep: ["strat"] })).rejects.toThrow(/no action "strat".*start/);
  const model = { name: "m.aut", text: 'des (0,2,1)\n(0,"send(1)",0)\n(0,"b",0)\n' };
  expect((await repair(model, "[send(1)]false", { keep: ["send"] })).results[0].holds).toBe(false);
});

test("with nothing removable, the many answer sets of the weaker rules are not listed", async () => {
  const loops = Array.from({ length: 30 }, (_, i) => `l${i}: q r\ns0 -a-> l${i} -a-> l${i}`);
  const ladder = Array.from({ length: 10 }, (_, i) => `f${i + 1}: q\nf${i} -a-> f${i + 1} -a-> f${i}`);
  const text = ["s0: q", "f0: q", ...loops, ...ladder, "s0 -a-> f0 -a-> g -a-> f10"].join("\n");
  const formula = "(mu X. nu Y. (q && [true]Y) || [true]X) && (nu U. mu V. (r && <true>U) || <true>V)";
  expect((await repair({ format: "ks", text }, formula, { keep: ["a"], timeout: 15 })).results[0].holds).toBe(false);
});

test("where the proof of minimality never ends, the second search finds the repair", async () => {
  const program = await programOf(...MICROWAVE);
  const { clingo, ...context } = contextOf({}, { timeout: 20 });
  const stalled = () => {
    let stop;
    return { ending: new Promise((resolve) => (stop = () => resolve({ error: "stopped" }))), stop };
  };
  const start = (request, onAnswer) =>
    request.flags.includes("--opt-strategy=usc") ? stalled() : clingo.start(request, onAnswer);
  const search = new RepairSearch(program, async () => true, { ...context, clingo: { start } });
  await search.run();
  expect(search.best).toHaveLength(1);
});

test.skipIf(process.platform === "win32")("a limit gives the best repair so far", async () => {
  const clingo = join(scratchFolder(), "clingo");
  writeFileSync(clingo, "#!/bin/sh\necho Answer: 1; echo 0 1; exec sleep 600\n", { mode: 0o755 });
  const model = { name: "m.aut", text: 'des (0,3,1)\n(0,"a",0)\n(0,"b",0)\n(0,"c",0)\n' };
  const { results, repaired } = await repair(model, "[a]false", { timeout: 2, clingo, to: "aut" });
  expect(results[0]).toMatchObject({
    holds: true,
    value: 2,
    minimal: false,
    stopped: expect.stringContaining("--timeout"),
  });
  expect([...repaired].join("")).toBe('des (0,1,1)\n(0,"c",0)\n');
});
