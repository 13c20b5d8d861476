// The yardstick for the clingo route: hands clingo-wasm one ground program. Usage: FILE.aspif [FLAG...]
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [file, ...flags] = process.argv.slice(2);
const program = readFileSync(file);
let position = 0;
const { init } = createRequire(import.meta.url)("clingo-wasm");
const run = await init({ singleThreaded: true, stdin: () => (position < program.length ? program[position++] : null) });
const result = run("", 1, [...flags, "/dev/stdin"]);
process.exitCode = result.Result === "SATISFIABLE" ? 0 : 2;
