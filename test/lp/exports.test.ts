import fc from "fast-check";
import { expect, test } from "vitest";
import { AND, OR } from "../../bes/system.js";
import { runClingo } from "../../lp/clingo/run.js";
import { writeAsp } from "../../lp/encodings/export-asp.js";
import { writeLp } from "../../lp/encodings/export-lp.js";
import { solveByDefinition } from "../support/systems.js";
import { rankedStableModels } from "./definition.js";
import { runs } from "../support/runs.js";
import { contextOf, deepSystem, hostileNaming, systemOf, TRAP } from "./systems.js";

const answers = async (text, flags = []) =>
  (await runClingo({ format: "text", program: new TextEncoder().encode(text), models: 0, flags }, contextOf())).answers;

test("the trap's program has the paper's rules and its preference sequence", () => {
  const text = [...writeLp({ system: TRAP, root: 0, naming: { name: (v) => `X${3 - v}` } })].join("");
  expect(text.split("\n").filter((line) => /^[^%]/.test(line))).toEqual([
    "q_X3 :- not p_X2.",
    "q_X3 :- q_X3.",
    "p_X2 :- not q_X1, not q_X3.",
    "q_X1 :- not p_X2.",
    "q_X1 :- q_X3.",
    "#external never.",
    ...["q_X3", "p_X2", "q_X1"].map((atom) => `${atom} :- never.`),
  ]);
  expect(text).toContain("%   level 1 (nu): q_X3\n%   level 2 (mu): p_X2\n%   level 3 (nu): q_X1\n");
  expect(text).toContain("% q_X3: X3 is false\n");
});

test("whatever the names, lp has the stable models of the definition and every answer set of asp the verdict", async () => {
  await fc.assert(
    fc.asyncProperty(deepSystem(10), fc.nat(), async (system, pick) => {
      const problem = { system, root: pick % system.size, naming: hostileNaming };
      expect(await answers([...writeLp(problem), "#show."].join(""))).toHaveLength(rankedStableModels(system).length);
      // Projection leaves one answer set for each value that `holds` can take.
      const asp = [...writeAsp(problem)].join("").replace("#show holds/0.", "#show. #show 1 : holds. #project holds.");
      const shown = await answers(asp, ["--project"]);
      expect(shown.map((answer) => answer.length)).toEqual([solveByDefinition(system)[problem.root]]);
    }),
    runs(6),
  );
});

test("an alternation-free system needs no guess", () => {
  const system = systemOf([AND, 2, [0, 1]], [OR, 1, [1, 2]], [AND, 0, []]);
  expect([...writeAsp({ system, root: 0, naming: { name: String } })].join("")).not.toContain("{");
});
