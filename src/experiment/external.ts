import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../bes/base/errors.js";
import type { NamedSystem } from "../../bes/named-system.js";
import { hundredths } from "../../bes/solver.js";
import { exportAs } from "../api/export.js";
import { verify, type VerifyResult } from "../api/verify.js";
import type { Job } from "./plan.js";
import type { Measurement } from "./records.js";

const WATCH_INTERVAL_MS = 20;
/** Linux counts processor time in hundredths of a second. */
const TICK_MS = 10;

/** "" where there is no /proc, or the process has ended. */
function procFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

/** The peak memory of a process and of those that it started. */
function megabytesOf(pid: number | string): number {
  const own = Number(/VmHWM:\s*(\d+)/.exec(procFile(`${pid}/status`))?.[1] ?? 0) / 1024;
  const children = procFile(`${pid}/task/${pid}/children`).match(/\d+/g) ?? [];
  return children.reduce((sum: number, child: string) => sum + megabytesOf(child), own);
}

/** The processor time of this process's children that have ended; NaN where that is not known. */
function childrenCpuMs(): number {
  const fields = procFile("self/stat")
    .replace(/^.*\) /s, "")
    .split(" ");
  return TICK_MS * (Number(fields[13]) + Number(fields[14]));
}

interface Ending {
  readonly stopped?: "timeout" | "limit";
  /** How it ended, and the last that it said. */
  readonly account: string;
  readonly figures: Pick<Measurement, "milliseconds" | "cpuMilliseconds" | "megabytes">;
}

function runProgram([program, ...args]: readonly string[], { timeout, maxMemory }: Job): Promise<Ending> {
  return new Promise((resolve) => {
    const [began, cpuBefore] = [performance.now(), childrenCpuMs()];
    const child = spawn(program, args, { stdio: ["ignore", "ignore", "pipe"], windowsHide: true });
    let [said, megabytes] = ["", 0];
    let stopped: Ending["stopped"];
    child.stderr.on("data", (text) => (said = (said + String(text)).slice(-200)));
    const watch = setInterval(() => {
      megabytes = Math.max(megabytes, megabytesOf(child.pid ?? ""));
      stopped ??= megabytes > maxMemory ? "limit" : performance.now() - began > 1000 * timeout ? "timeout" : undefined;
      if (stopped) child.kill("SIGKILL");
    }, WATCH_INTERVAL_MS);
    const end = (account: string): void => {
      clearInterval(watch);
      const cpuMilliseconds = childrenCpuMs() - cpuBefore;
      const figures = {
        milliseconds: hundredths(performance.now() - began),
        ...(cpuMilliseconds >= 0 && { cpuMilliseconds }),
        ...(megabytes > 0 && { megabytes: Math.round(megabytes) }),
      };
      // What the program started may hold the pipe open.
      child.stderr.destroy();
      resolve({ stopped, account: `${account} ${said}`.trim(), figures });
    };
    child.on("error", (error) => end(`cannot start ${program}: ${error.message}.`));
    child.on("exit", (code, signal) => end(`${program} ended with ${signal ?? `status ${code}`} and no solution.`));
  });
}

/** Runs the job's program on the system, written as a game in `folder`. Only a solution that verifies counts. */
export async function runExternal(job: Job, system: NamedSystem, folder: string): Promise<Measurement> {
  const [game, solution] = [join(folder, "game.pg"), join(folder, "solution.sol")];
  await writeFile(game, [...(await exportAs(system, [], { to: "pg" }))].join(""));
  const command = (job.command ?? []).map((word) =>
    word.replace(/\{game\}|\{solution\}/g, (name) => (name === "{game}" ? game : solution)),
  );
  const { stopped, account, figures } = await runProgram(command, job);
  if (stopped) return { status: stopped, holds: null, ...(stopped === "limit" && { message: "out of memory" }) };
  if (!existsSync(solution)) return { status: "failed", holds: null, message: account };
  try {
    const [{ verdict, fault, stopped: unverified }] = (await verify(game, solution)).results as VerifyResult[];
    if (verdict !== undefined) return { status: "ok", holds: verdict, ...figures };
    return { status: fault ? "wrong" : "limit", holds: null, message: fault?.message ?? unverified };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { status: "wrong", holds: null, message: error.message.replaceAll(solution, "its solution") };
  }
}
