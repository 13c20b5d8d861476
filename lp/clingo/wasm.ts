// The inside of a worker that holds clingo-wasm. It solves synchronously, so only ending the worker interrupts it.
import type { Answer, Ending, Request } from "./clingo.js";
import { commandLine, OutputReader } from "./output.js";

/** For each request, a worker posts the answer sets and then the ending. */
export type WorkerMessage = Answer | Ending;

interface EmscriptenModule {
  ccall(name: "run", returns: "number", types: ["string", "string"], values: [string, string]): number;
}

/** The `init` that clingo-wasm exports. It hands its parameters on to Emscripten. */
export type InitClingoWasm = (parameters: {
  singleThreaded: boolean;
  stdin(): number | null;
  print(line: string): void;
  printErr(line: string): void;
  preRun: ((module: EmscriptenModule) => void)[];
}) => Promise<unknown>;

/** Starts clingo-wasm, and returns the worker's handler of requests. */
export async function serveClingo(
  init: InitClingoWasm,
  post: (message: WorkerMessage) => void,
): Promise<(request: Request) => void> {
  // clingo-wasm greets on standard output.
  Object.assign(console, { info: () => undefined });
  let program = new Uint8Array(0);
  let position = 0;
  let reader = new OutputReader(post);
  // The function that `init` returns keeps all output until the end, so the module is called directly.
  let module: EmscriptenModule;
  await init({
    singleThreaded: true,
    stdin: () => (position < program.length ? program[position++] : null),
    print: (line) => reader.readLine(line),
    printErr: (line) => reader.readDiagnostics(`${line}\n`),
    preRun: [(loaded) => (module = loaded)],
  });
  return (request) => {
    [program, position, reader] = [request.program, 0, new OutputReader(post)];
    // A program passed as an argument is copied onto a stack of 1 MB. Standard input has no such limit.
    const flags = [...commandLine(request), "/dev/stdin"].join(" ");
    try {
      post(reader.end(module.ccall("run", "number", ["string", "string"], ["", flags])));
    } catch (error) {
      reader.readDiagnostics(String(error));
      post(reader.end("SIGABRT"));
    }
    program = new Uint8Array(0);
  };
}
