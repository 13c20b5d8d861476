import { spawn } from "node:child_process";
import { readReport, type Reply, type Report, type Request, type Run } from "./protocol.js";

/** clingo's exit statuses for: satisfiable, exhausted, and both. */
const ANSWERED = new Set([10, 20, 30]);
const KEPT_DIAGNOSTICS = 2000;

const START_FAILURES = new Map([
  ["ENOENT", "there is no such program"],
  ["EACCES", "it is not an executable file"],
]);

/** Runs an installed clingo, with no shell. */
export function runInstalled(path: string, request: Request): Run {
  const flags = ["--outf=2", ...request.flags, `--models=${request.models}`];
  // Version 5.4 reads aspif only in this mode. clingo-wasm cannot use it more than once.
  if (request.format === "aspif") flags.push("--mode=clasp");
  let child;
  try {
    child = spawn(path, flags, { stdio: "pipe", windowsHide: true });
  } catch (error) {
    return { reply: Promise.resolve({ error: (error as Error).message }), stop: () => undefined };
  }
  const stop = (): void => {
    child.kill("SIGKILL");
    // If the path names a wrapper script, its children may keep these open.
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    process.off("exit", stop);
  };
  process.on("exit", stop);

  const output: Buffer[] = [];
  let diagnostics = "";
  child.stdout.on("data", (chunk: Buffer) => output.push(chunk));
  child.stderr.on("data", (chunk: Buffer) => (diagnostics = `${diagnostics}${chunk}`.slice(0, KEPT_DIAGNOSTICS)));
  // A program that stops reading is reported by its exit status.
  child.stdin.on("error", () => undefined).end(request.program);

  const reply = new Promise<Reply>((resolve) => {
    child.on("error", (error: NodeJS.ErrnoException) => {
      resolve({ error: START_FAILURES.get(error.code ?? "") ?? error.message });
    });
    child.on("close", (status, signal) => {
      if (status === null || !ANSWERED.has(status)) {
        const ending = status === null ? `signal ${signal}` : `status ${status}`;
        return resolve({ error: `it ended with ${ending} and no answer. ${diagnostics}`.trim() });
      }
      try {
        resolve(readReport(JSON.parse(Buffer.concat(output).toString()) as Report));
      } catch {
        resolve({ error: "its output is not clingo's JSON" });
      }
    });
  });
  return { reply: reply.finally(() => process.off("exit", stop)), stop };
}
