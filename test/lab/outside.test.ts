import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { experiment } from "../../src/index.js";
import { COMMAND, scratchFolder } from "../support/command.js";

const node = (code: string) => `"${process.execPath}" -e '${code}' {game} {solution}`;

function race(options) {
  const results = join(scratchFolder(), "results.jsonl");
  return experiment(["examples/trap.bes"], { results, jobs: 2, ...options });
}

describe("another program", () => {
  it("counts only if its solution verifies, whatever its exit status", async () => {
    const write = (text: string) => `require("fs").writeFileSync(process.argv[2], "${text}")`;
    const records = await race({
      external: [
        `right="${process.execPath}" "${COMMAND}" solve {game} --solution {solution}`,
        `wrong=${node(write("paritysol 2; 0 0; 1 0; 2 0;"))}`,
        `garbled=${node(write("hello"))}`,
        `crash=${node('console.error("boom"); process.exit(7)')}`,
        "missing=no-such-program {game} {solution}",
      ],
    });
    expect(Object.fromEntries(records.map((record) => [record.solver, record]))).toMatchObject({
      right: { status: "ok", holds: false, alternationDepth: 3, machine: expect.stringContaining("Node") },
      wrong: { status: "wrong", holds: null, message: expect.stringContaining("cycle") },
      garbled: { status: "wrong", message: expect.stringContaining("paritysol") },
      crash: { status: "failed", message: expect.stringContaining("status 7") },
      missing: { status: "failed", message: expect.stringContaining("cannot start") },
    });
  });

  it("is stopped at the time limit, with all that it started", async () => {
    const file = join(scratchFolder(), "pid");
    const external = [`hang=sh -c 'sleep 600 & echo $! > ${file}; wait' {game} {solution}`];
    expect(await race({ external, timeout: 1 })).toMatchObject([{ status: "timeout" }]);
    const status = `/proc/${readFileSync(file, "utf8").trim()}/status`;
    await expect.poll(() => existsSync(status) && !/State:\s*Z/.test(readFileSync(status, "utf8"))).toBe(false);
  });

  it("gets its words as they are, since no shell reads them", async () => {
    const file = join(scratchFolder(), "made");
    await race({ external: [`plain=true {game} {solution} ; touch ${file}`] });
    expect(existsSync(file)).toBe(false);
    await expect(race({ external: ["oink=oink {game}"] })).rejects.toThrow("{solution}");
  });
});

it("verifies a module's solver, and runs it again once the module has changed", async () => {
  const folder = scratchFolder();
  const module = join(folder, "mine.mjs");
  const run = (value: number) => {
    writeFileSync(module, `export default { solve: ({ size }) => ({ values: new Uint8Array(size).fill(${value}) }) };`);
    return experiment(["examples/trap.bes"], { results: join(folder, "results.jsonl"), solvers: [module] });
  };
  expect(await run(0)).toMatchObject([{ solver: "mine.mjs", status: "ok", holds: false }]);
  expect(await run(1)).toMatchObject([{ solver: "mine.mjs", status: "wrong" }]);
});
