import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { COMMAND, mubes, scratchFolder } from "../support/command.js";

const MODEL = 'des (0,2,3)\n(0,"a",1)\n(1,"b",2)\n';
const checkPiped = (...args: string[]) => mubes(["check", "-", "--format", "aut", ...args], { input: MODEL });

it("runs the command's code as it is, whatever the code cache was made from", () => {
  const folder = scratchFolder();
  for (const name of ["mubes.cjs", "command.cache"]) copyFileSync(join("dist", name), join(folder, name));
  const code = readFileSync("dist/command.cjs", "latin1");
  writeFileSync(join(folder, "command.cjs"), code.replace("print the version", "PRINT THE VERSION"), "latin1");
  const { stdout } = spawnSync(process.execPath, [join(folder, "mubes.cjs"), "--help"], { encoding: "utf8" });
  expect(stdout).toContain("PRINT THE VERSION");
});

describe("exit status", () => {
  it("is 0 if all hold, and the verdict is the first line", () => {
    expect(checkPiped("-e", "<a.b>true")).toMatchObject({ status: 0, stdout: "true\n", stderr: "" });
  });

  it("is 1 if one fails, with files before -e and a pointer to --explain", () => {
    const file = join(scratchFolder(), "first.mcf");
    writeFileSync(file, "<b>true");
    const { status, stdout, stderr } = checkPiped("-e", "<a>true", file, "--json", "--states");
    expect(JSON.parse(stdout).results).toMatchObject([
      { holds: false, states: ["1"] },
      { holds: true, states: ["0"] },
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("--explain")]);
  });

  it("is 2 for bad input, with the place, the line and a caret", () => {
    const { status, stdout, stderr } = checkPiped("-e", "nu X.\n  [b]X && && true");
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^formula:2:11: error: expected .*\n {4}\[b\]X && && true\n {12}\^\n$/);
  });

  it.each([
    [["--solver", "zeilonka"], /nearest is "zielonka"/],
    [["--timeout", "soon"], /number above 0/],
    [["--logic", "pdl"], /unknown logic/],
  ])("is 2 for %s", (args, message) =>
    expect(checkPiped("-e", "true", ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
  );

  it("is 3 if a limit stops one result, and the others are kept", () => {
    const { status, stdout, stderr } = checkPiped(
      "-e",
      "[true*]<true*>[true]false",
      "-e",
      "true",
      "--max-variables",
      "2",
      "--json",
    );
    expect(JSON.parse(stdout).results.map(({ holds }) => holds)).toEqual([null, true]);
    expect([status, stderr]).toEqual([3, expect.stringContaining("--max-variables")]);
  });

  it("is 3 if a limit stops the reading, and --json still has a result for each formula", () => {
    const { status, stdout } = checkPiped("-e", "true", "-e", "!<a>true", "--max-states", "2", "--json");
    expect([status, JSON.parse(stdout).results]).toMatchObject([3, [{ name: "true", holds: null }, { holds: null }]]);
  });

  it.each([
    [["generate", "jurdzinski", "3", "--depth", "10000000"], ""],
    [["info", "-", "--format", "smv"], " ".repeat(30_000_000)],
  ])("is 3 when the heap runs out in %s", (args, input) => {
    const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=64" };
    expect(mubes(args, { input, env })).toMatchObject({ status: 3, stderr: expect.stringContaining("heap") });
  });

  it.each([
    [["examples/abp.aut", "AG p"], /put -e before it/],
    [["examples/abp-fair.mcf", "examples/gears.ks"], /gears.ks is a model/],
    [["examples/abp.aut", "-e", "true", "--report", "nowhere/report.html"], /folder does not exist/],
  ])("is 2, before any work, for the slip %s", (args, message) =>
    expect(mubes(["check", ...args])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) }),
  );

  it("is 3 when memory runs out", () => {
    const args = ["check", "-", "--format", "ccs", "-e", "[true*]<true>true", "--max-memory", "100"];
    expect(mubes(args, { input: "P = a.(P | b.0);" })).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("--max-memory"),
    });
  });
});

describe("output", () => {
  it.each([
    ["solve examples/trap.bes --explain", "results"],
    ["compare examples/gears.ks examples/gears.ks --explain", "results"],
    ["verify examples/trap.bes examples/trap-all-true.sol --explain", "results"],
    ["info examples/trap.bes", "results"],
    ["export examples/trap.bes --to pg", "text"],
  ])("of %s is one JSON object under a script's usual options", (line, key) => {
    const options = "--json --stats --certify --solver zielonka --timeout 60 --max-states 1000";
    expect(JSON.parse(mubes(`${line} ${options}`.split(" ")).stdout)).toHaveProperty(key);
  });

  it("shows control characters as text", () => {
    const model = JSON.stringify({
      initial: ["\x1b[2J"],
      states: { "\x1b[2J": ["\x9b"] },
      transitions: [{ from: "\x1b[2J", to: "\x1b[2J", action: "\x07" }],
    });
    for (const json of [[], ["--json"]]) {
      const { stdout } = mubes(
        ["check", "-", "--format", "json", "-e", "nu X. <true>X", "--explain", "--states", ...json],
        { input: model },
      );
      expect(stdout).toContain("\\u001b[2J");
      expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
  });

  it("leaves an existing file as it was when -o fails, and never replaces an input", () => {
    const folder = scratchFolder();
    const file = join(folder, "model.aut");
    writeFileSync(file, MODEL);
    expect(mubes(["export", "examples/abp.aut", "-e", "<", "--to", "bes", "-o", file]).status).toBe(2);
    expect(mubes(["check", file, "-e", "true", "--evidence", file]).status).toBe(2);
    expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["model.aut"], MODEL]);
  });

  it("ends quietly on a closed pipe", async () => {
    const child = spawn(process.execPath, [COMMAND, "generate", "random", "100000"]);
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    child.stdout.once("data", () => child.stdout.destroy());
    expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
  });

  it("leaves no half-written file after Ctrl-C", async () => {
    const folder = scratchFolder();
    const child = spawn(process.execPath, [COMMAND, "generate", "random", "5000000", "-o", join(folder, "large.bes")]);
    while (readdirSync(folder).length === 0 && child.exitCode === null) await pause(10);
    child.kill("SIGINT");
    expect([(await once(child, "close"))[1], readdirSync(folder)]).toEqual(["SIGINT", []]);
  });
});

it.each([
  ["explicit", "EXPLICIT"],
  ["symbolic", "DECISION_DIAGRAMS"],
  ["bounded", "SAT_SMT"],
])("names the %s engine's technique in the contest's lines", (engine, technique) => {
  const { stdout } = mubes(["check", "examples/diners.pnml", "-e", "EF deadlock", "--mcc", "--engine", engine]);
  expect(stdout).toBe(`FORMULA EF deadlock TRUE TECHNIQUES ${technique}\n`);
});
