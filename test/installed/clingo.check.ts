// Needs clingo on the PATH (Debian's package is gringo), or its path in CLINGO.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { solveDirectly } from "../../lp/direct.js";
import { writeAsp } from "../../lp/encodings/export-asp.js";
import { writeLp } from "../../lp/encodings/export-lp.js";
import { solvePreferred } from "../../lp/preferred/solver.js";
import { RuleText } from "../../lp/encodings/rule-text.js";
import { writeNonground } from "../../lp/encodings/export-nonground.js";
import { repair } from "../../src/api/repair.js";
import { followsChoices, SUBJECTS } from "../lp/subjects.js";
import { stableModels } from "../../src/api/stable.js";
import { rankedStableModels } from "../lp/definition.js";
import { runs } from "../support/runs.js";
import { contextOf, deepSystem, hostileNaming, LOST_MODEL, stacked, TRAP } from "../lp/systems.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";

const clingo = process.env.CLINGO ?? "clingo";
const systems = fc.oneof(arbitrarySystem({ maxSize: 10 }), deepSystem(10));
const examples = [[TRAP], [LOST_MODEL]];

function answerSets(program, ...flags) {
  const run = spawnSync(clingo, ["--outf=2", ...flags], { input: [...program].join(""), encoding: "utf8" });
  expect(run.error).toBeUndefined();
  expect(run.stderr).toBe("");
  return (JSON.parse(run.stdout).Call[0].Witnesses ?? []).map((witness) => witness.Value.sort());
}

test("with no option, the asp export is satisfiable and shows the verdict", () => {
  fc.assert(
    fc.property(fc.oneof(systems, stacked(deepSystem(4), 3)), (system) => {
      const verdict = solveByDefinition(system)[0] ? ["holds"] : [];
      expect(answerSets(writeAsp({ system, root: 0, naming: hostileNaming }))).toEqual([verdict]);
    }),
    { ...runs(60), examples },
  );
});

test("with no option, the lp export has the stable models of the definition", () => {
  fc.assert(
    fc.property(systems, (system) => {
      const text = new RuleText(system, hostileNaming);
      const atomsOf = (model) => model.flatMap((holds, variable) => (holds ? [text.atom(variable)] : [])).sort();
      const found = answerSets(writeLp({ system, root: 0, naming: hostileNaming }), "0");
      expect(found.sort()).toEqual(rankedStableModels(system).map(atomsOf).sort());
    }),
    { ...runs(60), examples },
  );
});

const plainly = async (program, ...flags) => answerSets(program, ...flags);

test.each(SUBJECTS)("with no option, the non-ground export follows a choice of steps: %s", async (_, subjects) => {
  await fc.assert(
    fc.asyncProperty(subjects, (subject) => followsChoices(subject, plainly)),
    runs(12),
  );
});

test("with no option, the non-ground export of a system shows the verdict", () => {
  fc.assert(
    fc.property(fc.oneof(systems, stacked(deepSystem(4), 3)), (system) => {
      const verdict = solveByDefinition(system)[0] ? ["holds"] : [];
      expect(answerSets(writeNonground({ system, root: 0, naming: hostileNaming }))).toEqual([verdict]);
    }),
    { ...runs(60), examples },
  );
});

test("repair works through it", async () => {
  const { results } = await repair("examples/microwave.ks", "AG (started -> AF heat)", { clingo });
  expect(results).toMatchObject([{ holds: true, value: 1, minimal: true }]);
});

test.each([
  ["asp", solvePreferred],
  ["asp-direct", solveDirectly],
])("%s solves through it", async (_, solver) => {
  await fc.assert(
    fc.asyncProperty(systems, async (system) => {
      expect((await solver(system, contextOf({ clingo }))).values).toEqual(solveByDefinition(system));
    }),
    { ...runs(60), examples },
  );
});

test("it lists the same stable models as the built-in one", async () => {
  const modelsWith = async (options) => (await stableModels("examples/trap.bes", options)).results[0].models;
  expect(await modelsWith({ clingo })).toEqual(await modelsWith({}));
});
