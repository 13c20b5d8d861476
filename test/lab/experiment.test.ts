import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { planJobs } from "../../src/experiment/plan.js";
import { experiment, experimentFiles, mergeExperiments } from "../../src/index.js";
import { scratchFolder } from "../support/command.js";

const record = (solver, holds, instance = { subject: "random", size: 10, depth: 2, seed: 1 }) => ({
  instance,
  solver,
  preprocess: true,
  repeat: 1,
  timeout: 60,
  maxMemory: 4000,
  status: "ok",
  holds,
  milliseconds: 1.5,
  stats: { work: 7 },
});
const line = (each) => `${JSON.stringify({ version: 1, ...each })}\n`;

it("resumes after a kill in the middle of a line, and repeats no finished run", async () => {
  const results = join(scratchFolder(), "results.jsonl");
  const options = { results, sizes: [10], depths: [1, 2], solvers: ["zielonka"], jobs: 2 };
  await experiment(["random"], options);
  const [first, second] = readFileSync(results, "utf8").split("\n");
  writeFileSync(results, `${first}\n${second.slice(0, 40)}`);
  const rerun = [];
  const records = await experiment(["random"], { ...options, onRecord: ({ instance }) => rerun.push(instance) });
  expect(rerun).toEqual([JSON.parse(second).instance]);
  expect(records.map(({ status }) => status)).toEqual(["ok", "ok"]);
  expect(
    readFileSync(results, "utf8")
      .trimEnd()
      .split("\n")
      .map((text) => JSON.parse(text).version),
  ).toEqual([1, 1]);
});

it("records a run that meets its time limit, and one that its solver refuses", async () => {
  const results = join(scratchFolder(), "results.jsonl");
  const records = await experiment(["two-counters"], {
    results,
    sizes: [40],
    solvers: ["naive", "scc"],
    preprocess: false,
    timeout: 0.3,
  });
  expect(records.map(({ status }) => status)).toEqual(["timeout", expect.stringMatching(/refused|timeout/)]);
});

it("shares the jobs out among shards", async () => {
  const options = { depths: [1, 2, 3], solvers: ["auto", "naive"], repeats: 2 };
  const shards = await Promise.all(
    [1, 2, 3].map((index) => planJobs(["random", "ladder"], { ...options, shard: { index, count: 3 } })),
  );
  const all = await planJobs(["random", "ladder"], options);
  expect(all).toHaveLength((3 + 1) * 2 * 2);
  expect(
    shards
      .flat()
      .map((job) => JSON.stringify(job))
      .sort(),
  ).toEqual(all.map((job) => JSON.stringify(job)).sort());
});

it("fails loudly when merged results disagree, and leaves a foreign file alone", () => {
  const [left, right, merged] = ["left", "right", "merged"].map((name) => join(scratchFolder(), name));
  writeFileSync(left, line(record("naive", true)));
  writeFileSync(right, line(record("asp", false)));
  expect(mergeExperiments([left, left], merged)).toEqual([record("naive", true)]);
  expect(() => mergeExperiments([right], merged)).toThrow(/DISAGREE.*naive says true, and asp says false/);
  writeFileSync(merged, "my notes");
  expect(() => mergeExperiments([left], merged)).toThrow(/expected one result/);
  expect(readFileSync(merged, "utf8")).toBe("my notes");
});

it("plots instances without a depth parameter by their measured depth, with timeouts and clingo's calls", async () => {
  const records = [3, 5].flatMap((size) => {
    const instance = { subject: "friedmann", size };
    const asp = size === 5 ? { status: "timeout", holds: null } : { stats: { clingoCalls: 9 } };
    return [
      { ...record("zielonka", true, instance), alternationDepth: 3 * size },
      { ...record("asp", true, instance), ...asp },
    ];
  });
  const files = await experimentFiles(records);
  expect(files.get("time-by-depth-1.svg")).toMatch(/alternation depth[^]*no verdict/);
  expect(files.get("work-by-depth-1.svg")).not.toContain("● asp");
  expect(files.get("calls-by-depth-1.svg")).toContain("● asp");
  expect(files.get("scatter-1.svg")).toContain("asp against zielonka");
});

it("keeps users' text as text in the spreadsheet, the page and the plots", async () => {
  const subject = '=cmd|"<script>x</script>"';
  const files = await experimentFiles([1, 2].map((depth) => record("auto", true, { subject, depth })));
  expect([...files.keys()]).toEqual([
    "results.csv",
    "report.html",
    "time-by-depth-1.svg",
    "work-by-depth-1.svg",
    "cactus.svg",
  ]);
  expect(files.get("results.csv")).toContain(`"'=cmd|""<script>x</script>"""`);
  const odd = await experimentFiles([1, 2].map((depth) => record("a\uffff", true, { subject: "b\uffff", depth })));
  expect(odd.get("time-by-depth-1.svg")).not.toContain("\uffff");
  for (const name of ["report.html", "time-by-depth-1.svg"]) expect(files.get(name)).not.toContain("<script");
});
