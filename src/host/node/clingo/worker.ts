// The thread in which clingo-wasm runs.
import { createRequire } from "node:module";
import { parentPort } from "node:worker_threads";
import { serveClingo, type InitClingoWasm } from "../../../../lp/clingo/wasm.js";

const { init } = createRequire(import.meta.url)("clingo-wasm") as { init: InitClingoWasm };
parentPort?.on("message", await serveClingo(init, (message) => parentPort?.postMessage(message)));
