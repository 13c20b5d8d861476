import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { COMMAND, scratchFolder } from "../support/command.js";

it("runs the manual's recipe for GNU parallel on this machine", () => {
  const folder = scratchFolder();
  symlinkSync(COMMAND, join(folder, "mubes"));
  const recipe = /```sh\n([^`]*^parallel [^`]*)```/m.exec(readFileSync("docs/experiments.md", "utf8"))![1];
  execFileSync("bash", ["-ec", recipe], {
    cwd: folder,
    env: { ...process.env, PATH: folder + delimiter + process.env.PATH },
    stdio: "pipe",
  });
  const records = readFileSync(join(folder, "merged/results.jsonl"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(records.map(({ status }) => status)).toEqual(Array(12).fill("ok"));
  expect(readFileSync(join(folder, "merged/report.html"), "utf8")).toContain("Cactus plot");
});
