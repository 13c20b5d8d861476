import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { mubes } from "../support/command.js";

const clingo = process.env.CLINGO ?? "clingo";
const COUNTER = "MODULE main VAR x : 0..7; ASSIGN init(x) := 0; next(x) := (x + 1) mod 6;";

function answerOf(inputs: string[], bound: number) {
  const flags = ["--to", "asp", "--engine", "bounded", "--bound", String(bound)];
  const input = mubes(["export", ...inputs, ...flags], { input: COUNTER }).stdout;
  const { stdout, stderr } = spawnSync(clingo, [], { input, encoding: "utf8" });
  expect(stderr).toBe("");
  return /^UNSATISFIABLE/m.test(stdout) ? undefined : /^Answer.*\n(.*)/m.exec(stdout)![1].split(" ");
}

it("exports unrolled programs whose answer sets are the counterexamples", () => {
  const counter = (formula: string) => ["-", "--format", "smv", "-e", formula];
  expect(answerOf(counter("INVARSPEC x < 4"), 3)).toBeUndefined();
  expect(answerOf(counter("INVARSPEC x < 4"), 4)).toEqual(expect.arrayContaining(['value("x","4",4)', "last(4)"]));
  expect(answerOf(counter("LTLSPEC F x = 7"), 5)).toBeUndefined();
  expect(answerOf(counter("LTLSPEC F x = 7"), 6)).toEqual(expect.arrayContaining(["loop(0)", "last(6)"]));
  expect(String(answerOf(["examples/diners.pnml", "-e", "AG !deadlock"], 3))).toContain("fires(");
});

it("finds a bug and a proof with the installed clingo", () => {
  const verdict = (model: string) => mubes(["check", model, "--engine", "bounded", "--clingo", clingo]).stdout;
  expect(["examples/multiplier.smv", "examples/accumulator.smv"].map(verdict)).toEqual(["false\n", "true\n"]);
});
