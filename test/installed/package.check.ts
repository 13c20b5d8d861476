import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/command.js";

const PROGRAM = `
import { check, defineModel, InputError, type CheckResult } from "mubes";

const counter = defineModel({ initial: [0], successors: (n: number) => [{ to: (n + 1) % 5 }], propositions: { top: (n) => n === 4 } });
const results: readonly CheckResult[] = (await check(counter, "G F top", { solver: "asp" })).results;
// @ts-expect-error: the types are real, so a wrong option does not compile.
const wrong = () => check(counter, "true", { deadlocks: "sometimes" });
if (results[0].holds !== true || !wrong) throw new InputError("wrong verdict");
`;

const SOURCES = {
  "npm pack": (folder) =>
    join(folder, execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { encoding: "utf8" }).trim()),
  "a git URL": () => `git+${pathToFileURL(resolve(".")).href}`,
};

it.each(Object.keys(SOURCES))("installs from %s, and runs both engines, the report and a typed program", (source) => {
  const folder = scratchFolder();
  const run = (program: string, ...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
    return stdout + stderr;
  };
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  expect(run("npm", "install", "--prefer-offline", SOURCES[source](folder))).not.toContain("EBADENGINE");

  const command = join(folder, "node_modules/.bin/mubes");
  const example = ["check", "node_modules/mubes/examples/abp.aut", "node_modules/mubes/examples/abp-fair.mcf"];
  expect(run(command, ...example)).toBe("true\n");
  expect(run(command, ...example, "--solver", "asp", "--report", "report.html")).toBe("true\n");
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("<svg");
  expect(run(command, "experiment", "ladder", "--sizes", "5,10")).not.toMatch(/warning/i);

  const solvers = "node_modules/mubes/examples/solver/recursive.mjs,zielonka,asp";
  const race = ["experiment", "random", "--sizes", "200", "--depths", "2,4", "--solvers", solvers, "-o", "race"];
  expect(run(command, ...race)).toMatch(/recursive\.mjs +zielonka +asp\n(random.*( +\d+\.\d){3}\n){2}/);
  expect(run("npm", "ls", "--all", "--parseable").trim().split("\n").length).toBeLessThan(15);

  copyFileSync(join(folder, "node_modules/mubes/examples/solver/recursive.mjs"), join(folder, "solver.mjs"));
  const tsc = [resolve("node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022"];
  run(process.execPath, ...tsc, "--checkJs", "--noEmit", "solver.mjs");
  writeFileSync(join(folder, "program.ts"), PROGRAM);
  run(process.execPath, ...tsc, "program.ts");
  expect(run(process.execPath, "program.js")).toBe("");
});
