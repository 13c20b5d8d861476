import { asSource } from "../bes/build.js";
import { TRUE, type Solved, type Stats } from "../bes/solver.js";
import type { Problem } from "../bes/system.js";
import type { InputSpec } from "./input/open.js";
import { loadSystem, nameOf } from "./pipeline/load.js";
import type { Options } from "./pipeline/options.js";
import { Run, type Outcome, type Result } from "./pipeline/run.js";
import { chosenSolver, solveSource, solveSystem } from "./pipeline/solving.js";

export type SolveOptions = Options;
export type SolveResult = Result;

/** Solves an equation system (.bes) or a parity game (.pg), and gives the value of its initial variable. */
export async function solve(input: InputSpec, options: SolveOptions = {}): Promise<Outcome<SolveResult>> {
  const run = new Run(options);
  chosenSolver(run);
  const name = nameOf(input);
  const result = await run.attempt(name, async (stats): Promise<SolveResult> => {
    const problem = await run.timed(stats, "read", "reading the system", () => loadSystem(input, run));
    const { values } = (await solveProblem(problem, options.states === true, run, stats)).solution;
    return {
      name,
      holds: values[problem.root] === TRUE,
      ...(options.states && { states: trueNames(problem, values) }),
      stats,
    };
  });
  return { results: [result], notes: run.collected };
}

async function solveProblem(
  { system, naming, root }: Problem,
  whole: boolean,
  run: Run,
  stats: Stats,
): Promise<Solved> {
  const entry = chosenSolver(run);
  if (whole || entry.name === "auto" || !(await entry.load()).solveLocally)
    return solveSystem(system, naming, run, stats);
  return solveSource({ ...asSource(system), name: (variable) => naming.name(variable) }, [root], true, run, stats);
}

function trueNames({ naming }: Problem, values: Uint8Array): string[] {
  const names: string[] = [];
  values.forEach((value, variable) => {
    if (value === TRUE && !naming.isAuxiliary?.(variable)) names.push(naming.name(variable));
  });
  return names;
}
