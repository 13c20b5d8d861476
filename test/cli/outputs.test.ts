import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { mubes, scratchFolder } from "../support/command.js";

const MICROWAVE = resolve("examples/microwave.ks");

function folderWith(files: Record<string, string> = {}) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return { run: (...args: string[]) => mubes(args, { cwd }), read: (name: string) => readFileSync(join(cwd, name)) };
}

describe("an output", () => {
  it.each([
    ["a.ctl", ["check", MICROWAVE, "--report", "a.ctl", "-e", "true"]],
    ["a.smv", ["export", MICROWAVE, "--to", "aut", "-o", "a.smv"]],
    ["a.bes", ["solve", resolve("examples/trap.bes"), "--solution", "a.bes"]],
    ["a.mcf.gz", ["generate", "random", "5", "--to", "bes", "-o", "a.mcf.gz"]],
  ])("does not replace %s, which holds another kind of content", (name, args) => {
    const { run, read } = folderWith({ [name]: "precious" });
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("would be replaced") });
    expect(String(read(name))).toBe("precious");
  });

  it.each(["old.html", "old.txt", "old"])("replaces %s", (name) => {
    const { run, read } = folderWith({ [name]: "old" });
    expect(run("check", MICROWAVE, "--report", name, "-e", "true").status).toBe(0);
    expect(String(read(name))).toContain("<html");
  });

  it("takes its format from its extension, and is packed under .gz", () => {
    const { run, read } = folderWith();
    run("generate", "philosophers", "2", "-o", "x.json");
    expect(JSON.parse(String(read("x.json")))).toHaveProperty("transitions");
    run("export", MICROWAVE, "-e", "AG EF heat", "-o", "x.pg.gz");
    expect(String(gunzipSync(read("x.pg.gz")))).toMatch(/^parity /);
    run("check", MICROWAVE, "-e", "AG !heat", "--evidence", "x.aut.gz");
    expect(String(gunzipSync(read("x.aut.gz")))).toMatch(/^des /);
    expect(run("generate", "philosophers", "2", "-o", "x.smv").status).toBe(2);
    expect(run("export", MICROWAVE).stderr).toContain("expected --to");
  });
});

describe("other tools' files", () => {
  it.each([
    ["check", "m.fsm", /FSM.*ltsconvert m\.fsm/],
    ["check", "m.lts", /ltsconvert/],
    ["check", "m.mcrl2", /mcrl22lps/],
    ["solve", "g.pg.bz2", /bzip2 -dk/],
    ["solve", "cadp.bes", /CADP/],
  ])("are named by %s: %s", (command, name, message) => {
    const { run } = folderWith({ [name]: "block nu B0 is\n X0 = true\nend block\n" });
    expect(run(command, name)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  it("include games in .gm, which need no start vertex to be verified", () => {
    const { run } = folderWith({ "g.gm": "1 2 0 2;\n2 1 1 1;\n", "g.sol": "paritysol 2;\n1 0 2;\n2 0;\n" });
    expect(run("verify", "g.gm", "g.sol")).toMatchObject({ status: 0, stdout: "true\n" });
    expect(run("solve", "g.gm").stderr).toContain("the start vertex 0 is not defined");
  });
});

it("makes a warning an error under --strict", () => {
  const args = ["check", MICROWAVE, "-e", "AG !haet"];
  expect(mubes(args)).toMatchObject({ status: 0, stderr: expect.stringContaining("warning") });
  expect(mubes([...args, "--strict"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^formula:1:5: error: .*haet/),
  });
});
