// The rounds of --solver asp with no race against them. Exits as mubes does.
// Usage: FILE SECONDS [CLINGO [unkept]], where "unkept" starts a process for each call.
import { solvePreferred } from "../../dist/lp/preferred/solver.js";
import { host } from "../../dist/src/host/index.js";
import { loadSystem } from "../../dist/src/pipeline/load.js";
import { Run } from "../../dist/src/pipeline/run.js";

const [file, seconds, path, mode] = process.argv.slice(2);
const run = new Run({ timeout: Number(seconds) });
const { system, root } = await loadSystem(file, run);
const { holds } = await run.attempt(file, async (stats) => {
  const opened = await host.openClingo(path);
  const clingo = mode === "unkept" ? { ...opened, startIncremental: undefined } : opened;
  const context = { budget: run.budget, stats, clingo };
  const { values } = await solvePreferred(system, context, { headStart: Infinity });
  return { holds: values[root] === 1 };
});
process.exitCode = holds === null ? 3 : Number(!holds);
