import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const command = beside(`../../${JSON.parse(readFileSync(beside("../../package.json"), "utf8")).bin.mubes}`);
const REPEATS = Number(process.env.BENCH_REPEATS ?? 3);
const GNU_TIME = "/usr/bin/time";
/** Extra certificates slow the start of every Node process, which would flatter each ratio. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export const scratch = process.env.BENCH_DIR ?? join(tmpdir(), "mubes-bench");

/** The path of a generated input. `lines()` gives its text, and is called only if the file is not there yet. */
export function input(name, lines) {
  const path = join(scratch, name);
  if (existsSync(path)) return path;
  mkdirSync(scratch, { recursive: true });
  const file = openSync(`${path}.part`, "w");
  let text = "";
  for (const line of lines()) {
    text += `${line}\n`;
    if (text.length < 1 << 20) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text);
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

/** The best time of several runs of a whole process, with that run's output and, given GNU time, its peak memory. */
export function measure(program, args, { repeats = REPEATS, statuses = [0, 1], ...spawnOptions } = {}) {
  const line = existsSync(GNU_TIME) ? [GNU_TIME, "-f", "peak %M", program, ...args] : [program, ...args];
  let best;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const began = performance.now();
    const run = spawnSync(line[0], line.slice(1), { encoding: "utf8", env, maxBuffer: 1 << 30, ...spawnOptions });
    const seconds = (performance.now() - began) / 1000;
    if (!statuses.includes(run.status)) throw new Error(`${line.join(" ")} ended with ${run.status}: ${run.stderr}`);
    const megabytes = Number(/peak (\d+)\s*$/.exec(run.stderr)?.[1]) / 1024;
    if (!best || seconds < best.seconds) best = { seconds, megabytes, status: run.status, stdout: run.stdout };
  }
  return best;
}

export const node = (args, options) => measure(process.execPath, args, options);

/** Runs mubes. With `holds`, a run that gives the other verdict is an error. */
export const mubes = (args, { holds, ...options } = {}) =>
  node([command, ...args], { ...(holds !== undefined && { statuses: [holds ? 0 : 1] }), ...options });

/** Starting Node, reading the file and parsing its integers. */
export const floor = (path) => node([beside("floor.mjs"), path]);

/** Prints one line: a measurement, and its ratio to the yardstick measured in the same run. */
export function report(work, measured, yardstick, yardstickName = "floor") {
  const memory = measured.megabytes ? `${measured.megabytes.toFixed(0)} MB` : "";
  const ratio =
    yardstick &&
    `${(measured.seconds / yardstick.seconds).toFixed(2)} × ${yardstickName} (${yardstick.seconds.toFixed(3)} s)`;
  console.log(
    `${work.padEnd(52)}${`${measured.seconds.toFixed(3)} s`.padStart(10)}${memory.padStart(10)}   ${ratio ?? ""}`.trimEnd(),
  );
}
