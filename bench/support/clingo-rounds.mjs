// The rounds of --solver asp with no race against them. Usage: FILE SECONDS. Exits as mubes does.
import { solvePreferred } from "../../dist/lp/preferred/solver.js";
import { host } from "../../dist/src/host/index.js";
import { loadSystem } from "../../dist/src/pipeline/load.js";
import { Run } from "../../dist/src/pipeline/run.js";

const [file, seconds] = process.argv.slice(2);
const run = new Run({ timeout: Number(seconds) });
const { system, root } = await loadSystem(file, run);
const { holds } = await run.attempt(file, async (stats) => {
  const context = { budget: run.budget, stats, clingo: await host.openClingo() };
  const { values } = await solvePreferred(system, context, { headStart: Infinity });
  return { holds: values[root] === 1 };
});
process.exitCode = holds === null ? 3 : Number(!holds);
