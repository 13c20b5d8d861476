import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { COMMAND, scratchFolder } from "../support/command.js";

/** Runs the page's recipe for GNU parallel on this machine. */
function runRecipe(page: string, folder: string) {
  symlinkSync(COMMAND, join(folder, "mubes"));
  const recipe = /```sh\n([^`]*^parallel [^`]*)```/m.exec(readFileSync(page, "utf8"))![1];
  execFileSync("bash", ["-ec", recipe], {
    cwd: folder,
    env: { ...process.env, PATH: folder + delimiter + process.env.PATH },
    stdio: "pipe",
  });
}

it("shares out a file of formulas", () => {
  const folder = scratchFolder();
  copyFileSync("examples/microwave.ks", join(folder, "model.ks"));
  const formulas = ["EF heat", "EF close", "EF started", "AG EF heat", "AG EF close"];
  writeFileSync(join(folder, "all.ctl"), formulas.join("\n"));
  runRecipe("docs/command-line.md", folder);
  const lines = readFileSync(join(folder, "results.jsonl"), "utf8").trimEnd().split("\n");
  expect(lines.flatMap((line) => JSON.parse(line).results.map(({ name }) => name)).sort()).toEqual(formulas.sort());
});

it("shares out an experiment", () => {
  const folder = scratchFolder();
  runRecipe("docs/experiments.md", folder);
  const records = readFileSync(join(folder, "merged/results.jsonl"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(records.map(({ status }) => status)).toEqual(Array(12).fill("ok"));
  expect(readFileSync(join(folder, "merged/report.html"), "utf8")).toContain("Cactus plot");
});
