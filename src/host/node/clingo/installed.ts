import { spawn } from "node:child_process";
import type { Answer, Clingo, Ending, IncrementalRun } from "../../../../lp/clingo/clingo.js";
import { commandLine, OutputReader } from "../../../../lp/clingo/output.js";

const START_FAILURES = new Map([
  ["ENOENT", "there is no such program"],
  ["EACCES", "it is not an executable file"],
]);

/** Version 5.4 reads aspif only in this mode. */
const CLASP_MODE = "--mode=clasp";

export function installedClingo(path: string): Clingo {
  return {
    path,
    start(request, onAnswer) {
      const mode = request.format === "aspif" ? [CLASP_MODE] : [];
      return startProcess(path, [...commandLine(request), ...mode], onAnswer, request.program);
    },
    startIncremental: (flags, onAnswer) =>
      startProcess(path, [...commandLine({ flags, models: 1 }), CLASP_MODE], onAnswer),
  };
}

/** Runs clingo with no shell. Without `wholeInput`, its standard input stays open. */
function startProcess(
  path: string,
  flags: readonly string[],
  onAnswer: (answer: Answer) => void,
  wholeInput?: Uint8Array,
): IncrementalRun {
  let child;
  try {
    child = spawn(path, flags, { stdio: "pipe", windowsHide: true });
  } catch (error) {
    return { ending: Promise.resolve({ error: (error as Error).message }), stop() {}, send() {} };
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
  child.stdin.on("error", () => undefined);
  if (wholeInput) child.stdin.end(wholeInput);

  const ending = new Promise<Ending>((resolve) => {
    child.on("error", (error: NodeJS.ErrnoException) => {
      resolve({ error: START_FAILURES.get(error.code ?? "") ?? error.message });
    });
    child.on("close", (status, signal) => resolve(reader.end(status ?? String(signal))));
  });
  return { ending: ending.finally(() => process.off("exit", stop)), stop, send: (bytes) => child.stdin.write(bytes) };
}
