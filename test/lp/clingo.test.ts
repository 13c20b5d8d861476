import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { runClingo } from "../../lp/clingo/run.js";
import { contextOf } from "./systems.js";

const run = async (text, context = contextOf()) => {
  const { answers } = await runClingo(
    { format: "text", program: new TextEncoder().encode(text), models: 1, flags: [] },
    context,
  );
  return answers.map((answer) => [...answer]);
};

/** Thirty pigeons in 29 holes: clingo would search for years. */
const ENDLESS = "1 { in(P,1..29) } 1 :- P = 1..30. :- in(P,H), in(Q,H), P < Q.";

test("takes programs larger than clingo-wasm's stack, also the ground one that ends its worker", async () => {
  expect(await run(`${`%${" ".repeat(999)}\n`.repeat(1100)}#show 7.`)).toEqual([[7]]);
  const program = new TextEncoder().encode(`asp 1 0 0\n${`10 ${"x".repeat(996)}\n`.repeat(4200)}4 1 8 0\n0\n`);
  expect((await runClingo({ format: "aspif", program, models: 1, flags: [] }, contextOf())).answers).toEqual([
    Int32Array.of(8),
  ]);
});

// One test, since every worker that it ends costs a new start of clingo.
test("a time limit, a signal and an error each end one run, and leave alone those beside and after it", async () => {
  const outcomes = await Promise.allSettled([
    run(ENDLESS, contextOf({}, { timeout: 0.1 })),
    run(ENDLESS, contextOf({}, { signal: AbortSignal.timeout(20) })),
    run("not a program"),
    run("#show 1."),
    run("#show 2."),
  ]);
  expect(outcomes).toMatchObject([
    { reason: { name: "LimitError" } },
    { reason: { name: "TimeoutError" } },
    { reason: { message: expect.stringContaining("syntax error") } },
    { value: [[1]] },
    { value: [[2]] },
  ]);
  expect(await run("#show 3.")).toEqual([[3]]);
});

test("an optimisation that is stopped has given its answer sets so far", async () => {
  const stopper = new AbortController();
  const text = `${ENDLESS.replace("P < Q.", "P < Q, not crowded.")} { crowded }. #minimize { 1 : crowded }. #show. #show 5 : crowded.`;
  const request = { format: "text", program: new TextEncoder().encode(text), models: 0, flags: ["--sign-def=pos"] };
  const stopped = runClingo(request, contextOf({}, { signal: stopper.signal }), (answer) => stopper.abort([...answer]));
  await expect(stopped).rejects.toEqual([5]);
});

test("a host process prints nothing of clingo's and exits by itself; a native run starts no worker", () => {
  const script = `
    import { solve } from "./dist/src/index.js";
    let workers = 0;
    process.on("worker", () => workers++);
    for (const solver of ["auto", "asp"]) console.log(\`\${(await solve("examples/trap.bes", { solver })).results[0].holds} \${workers}\`);`;
  const host = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    encoding: "utf8",
    timeout: 100_000,
  });
  expect(host).toMatchObject({ status: 0, stdout: "false 0\nfalse 1\n", stderr: "" });
});

describe.skipIf(process.platform === "win32")("an installed clingo", () => {
  function standIn(script) {
    const folder = mkdtempSync(join(tmpdir(), "mubes-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const clingo = join(folder, "my clingo; $x");
    writeFileSync(clingo, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return { clingo };
  }

  test("is started without a shell", async () => {
    const options = standIn(`echo Answer: 1; echo 4; echo SATISFIABLE; exit 10`);
    expect(await run("a.", contextOf(options))).toEqual([[4]]);
  });

  test.each([
    ["echo broken >&2; exit 65", "status 65 and no answer. broken"],
    ["echo hello; exit 10", "not clingo's"],
    ["exit 0", "not clingo's"],
  ])("is bad input if it does: %s", async (script, message) => {
    const failure = { name: "InputError", message: expect.stringContaining(message) };
    await expect(run("a.".repeat(100_000), contextOf(standIn(script)))).rejects.toMatchObject(failure);
  });

  test("is bad input if it is missing", async () => {
    await expect(run("a.", contextOf({ clingo: "./no-such-clingo" }))).rejects.toThrow("no such program");
  });

  test("is stopped by the time limit", async () => {
    await expect(run("a.", contextOf(standIn("exec sleep 600"), { timeout: 0.1 }))).rejects.toThrow("--timeout");
  });
});
