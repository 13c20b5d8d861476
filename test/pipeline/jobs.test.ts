import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { host } from "../../src/host/index.js";
import { check, defineModel } from "../../src/index.js";
import { mubes, scratchFolder } from "../support/command.js";

const SIZE = 20_000;
const steps = Array.from({ length: SIZE }, (_, state) => `(${state},"a${state % 7}",${(state + 1) % SIZE})\n`);
const ring = { text: `des (0,${SIZE},${SIZE})\n${steps.join("")}`, format: "aut" };
const recurs = (index: number) => `[true*] nu X. mu Y. (<a${index}>X || <!a${index}>Y)`;

/** Holds the main thread at its first result, long enough for the threads to be started. */
const slowly = () => {
  let waited = false;
  return () => void (waited ||= Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200) === "timed-out");
};

describe("jobs", () => {
  it("give the results and warnings of one job, in order", async () => {
    const started = vi.spyOn(host, "startCheckThread");
    const formulas = Array.from({ length: 60 }, (_, index) => recurs(index % 9));
    const { results, notes } = await check(ring, formulas, { jobs: 3, onResult: slowly() });
    expect(started).toHaveBeenCalledTimes(2);
    started.mockRestore();
    expect(results.map(({ name, holds }) => [name, holds])).toEqual(formulas.map((text, at) => [text, at % 9 < 7]));
    const warned = new Set(notes.map(({ place }) => place?.file));
    expect(warned).toEqual(new Set(formulas.flatMap((_, at) => (at % 9 < 7 ? [] : `formula-${at + 1}`))));
  });

  it("start no thread for a single formula", async () => {
    const started = vi.spyOn(host, "startCheckThread");
    await check(ring, recurs(0), { jobs: 2, onResult: slowly() });
    expect(started).not.toHaveBeenCalled();
    started.mockRestore();
  });

  it("report bad input after the results before it", async () => {
    const given: string[] = [];
    const formulas = [...Array(30).fill(recurs(0)), recurs(8), recurs(1)];
    const wait = slowly();
    const onResult = ({ name }) => (given.push(name), wait());
    await expect(check(ring, formulas, { jobs: 2, strict: true, onResult })).rejects.toThrow(/a8/);
    expect(given).toHaveLength(30);
  });

  it("say why a model of functions stays in one thread", async () => {
    const model = defineModel({ initial: [0], successors: () => [{ to: 0 }] });
    const { results, notes } = await check(model, ["true", "false"], { jobs: 2 });
    expect([results.map(({ holds }) => holds), notes[0].message]).toEqual([
      [true, false],
      expect.stringMatching(/--jobs/),
    ]);
  });
});

it("splits a file of formulas into shards, which may be empty", () => {
  const file = join(scratchFolder(), "all.ctl");
  writeFileSync(file, "EF heat\nAG heat\nEF close\n");
  const shard = (part: string) =>
    JSON.parse(mubes(["check", "examples/microwave.ks", file, "--shard", part, "--json"]).stdout).results.map(
      ({ name }) => name,
    );
  expect(["1/2", "2/2", "4/4"].map(shard)).toEqual([["EF heat", "EF close"], ["AG heat"], []]);
});
