import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { COMMAND } from "../support/command.js";

const PAGES = [".", "docs"].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

function blocks(page: string, language: string) {
  return [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
    (match) => match[1],
  );
}

/** A line that holds only `…` stands for any lines. */
function pattern(expected: string) {
  const lines = expected.split("\n").slice(0, -1);
  return new RegExp(
    `^${lines.map((line) => (line.trim() === "…" ? "(.*\n)*" : `${line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}\n`)).join("")}$`,
  );
}

/** The exit status that goes with what a command prints. A filter at the end of a pipe has a status of its own. */
function statusFor(line: string, output: string) {
  if (/ \| (head|tail|grep|wc|cut|sort|sed)\b[^|]*$/.test(line)) return 0;
  if (/^(\S+ )?error: /m.test(output)) return 2;
  if (/^(unknown|stopped:)|"holds":null|CANNOT_COMPUTE/m.test(output)) return 3;
  return /^false\s|"holds":false|^FORMULA \S+ FALSE/m.test(output) ? 1 : 0;
}

/** A folder in which `mubes` is a command and a package, and `examples/` is at hand. */
function usersFolder(onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "mubes-docs-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync("examples", join(folder, "examples"), { recursive: true });
  cpSync("package.json", join(folder, "package.json"));
  symlinkSync(resolve("dist"), join(folder, "dist"));
  symlinkSync(COMMAND, join(folder, "mubes"));
  const env = { ...process.env, PATH: [folder, dirname(process.execPath), process.env.PATH].join(delimiter) };
  const run = (line: string) =>
    new Promise((done) =>
      execFile("sh", ["-c", line], { cwd: folder, env }, (error, stdout, stderr) =>
        done({ stdout, stderr, status: error?.code ?? 0 }),
      ),
    );
  return { folder, run };
}

describe.concurrent.each(PAGES)("%s", (page) => {
  const commands = blocks(page, "console").flatMap((block) => block.split(/^\$ /m).slice(1));
  if (commands.length > 0) {
    it("shows what its commands print", async ({ onTestFinished }) => {
      const { run } = usersFolder(onTestFinished);
      for (const command of commands) {
        const [, line, expected] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(command)!;
        const { stdout, stderr, status } = await run(line);
        if (!pattern(expected).test(stdout)) expect(stdout, `${line}\n${stderr}`).toBe(expected);
        expect(status, `${line}\n${stderr}`).toBe(statusFor(line, stdout));
      }
    });
  }

  // A whole program's `console.log(…); // text` lines say what it prints.
  const programs = blocks(page, "js").filter((block) => block.includes('from "mubes"'));
  if (programs.length > 0) {
    it("shows what its programs print", async ({ onTestFinished }) => {
      const { folder, run } = usersFolder(onTestFinished);
      for (const program of programs) {
        writeFileSync(join(folder, "program.mjs"), program);
        const stdout = [...program.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => `${match[1]}\n`).join("");
        expect(await run("node program.mjs")).toEqual({ stdout, stderr: "", status: 0 });
      }
    });
  }

  const links = [
    ...readFileSync(page, "utf8")
      .replace(/```[^]*?```|`.*?`/g, "")
      .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
  ].map((match) => match[1]);
  it("links only to files that exist", () => {
    expect(links.filter((link) => !existsSync(join(dirname(page), link)))).toEqual([]);
  });
});
