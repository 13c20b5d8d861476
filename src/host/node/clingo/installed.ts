import { spawn } from "node:child_process";
import type { Answer, Ending, Request, Running } from "../../../../lp/clingo/clingo.js";
import { commandLine, OutputReader } from "../../../../lp/clingo/output.js";

const START_FAILURES = new Map([
  ["ENOENT", "there is no such program"],
  ["EACCES", "it is not an executable file"],
]);

/** Runs an installed clingo, with no shell. */
export function startInstalled(path: string, request: Request, onAnswer: (answer: Answer) => void): Running {
  const flags = commandLine(request);
  // Version 5.4 reads aspif only in this mode. clingo-wasm cannot use it more than once.
  if (request.format === "aspif") flags.push("--mode=clasp");
  let child;
  try {
    child = spawn(path, flags, { stdio: "pipe", windowsHide: true });
  } catch (error) {
    return { ending: Promise.resolve({ error: (error as Error).message }), stop: () => undefined };
  }
  const stop = (): void => {
    child.kill("SIGKILL");
    // If the path names a wrapper script, its children may keep these open.
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    process.off("exit", stop);
  };
  process.on("exit", stop);

  const reader = new OutputReader(onAnswer);
  let unfinished = "";
  child.stdout.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) reader.readLine(line);
  });
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => reader.readDiagnostics(chunk));
  // A program that stops reading is reported by its exit status.
  child.stdin.on("error", () => undefined).end(request.program);

  const ending = new Promise<Ending>((resolve) => {
    child.on("error", (error: NodeJS.ErrnoException) => {
      resolve({ error: START_FAILURES.get(error.code ?? "") ?? error.message });
    });
    child.on("close", (status, signal) => resolve(reader.end(status ?? String(signal))));
  });
  return { ending: ending.finally(() => process.off("exit", stop)), stop };
}
