// The thread in which clingo-wasm runs. It solves synchronously, so only ending the thread interrupts it.
import { createRequire } from "node:module";
import { parentPort } from "node:worker_threads";
import { readReport, type Reply, type Report, type Request } from "./protocol.js";

interface ClingoWasm {
  init(parameters: {
    singleThreaded: boolean;
    stdin(): number | null;
  }): Promise<(program: string, models: number, flags: string[]) => Report & { Error?: string }>;
}

// clingo-wasm greets on standard output.
Object.assign(console, { info: () => undefined });

let program = new Uint8Array(0);
let position = 0;

// A program passed as an argument is copied onto a stack of 1 MB. Standard input has no such limit.
const clingo = createRequire(import.meta.url)("clingo-wasm") as ClingoWasm;
const run = await clingo.init({
  singleThreaded: true,
  stdin: () => (position < program.length ? program[position++] : null),
});

parentPort?.on("message", (request: Request) => {
  program = request.program;
  position = 0;
  const report = run("", request.models, [...request.flags, "/dev/stdin"]);
  program = new Uint8Array(0);
  const reply: Reply = report.Result === "ERROR" ? { error: report.Error ?? "" } : readReport(report);
  parentPort?.postMessage(reply);
});
