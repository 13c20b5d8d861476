// The Web Worker in which clingo-wasm runs. It fetches clingo.wasm from its own folder.
import createModule from "clingo-wasm/src/clingo.js";
import type { Request } from "../../../lp/clingo/clingo.js";
import { serveClingo, type InitClingoWasm } from "../../../lp/clingo/wasm.js";

// The package's own entry for browsers starts a worker of its own, and cannot be given standard input.
const ready = serveClingo(createModule as unknown as InitClingoWasm, (message) => postMessage(message));

// A message that comes before there is a listener is lost, so this cannot wait for `ready`.
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  ready.then(
    (serve) => serve(data),
    (error: unknown) => postMessage({ error: String(error) }),
  );
});
