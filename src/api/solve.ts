import { asSource } from "../../bes/build.js";
import { TRUE, type Solution, type Solved, type Stats } from "../../bes/solver.js";
import type { Problem } from "../../bes/system.js";
import type { Explanation } from "../evidence/text.js";
import { loadSystem, nameOf, type SystemSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";
import { chosenSolver, solveSource, solveSystem, withStrategy } from "../pipeline/solving.js";
import type { ReportOptions } from "../report/section.js";

export interface SolveOptions extends Options, ReportOptions {
  /** Also give the approximations of nested fixpoint iteration, for a small system. */
  readonly trace?: boolean;
  /** Also write the values and strategies, in PGSolver's `paritysol` form. */
  readonly solution?: boolean;
  /** Give the outcome `values` and `strategy`, by variable. */
  readonly values?: boolean;
  /** Give the result its `trace`: how the winner plays from the initial variable. */
  readonly explain?: boolean;
}

/** One value of the variables of one block. */
export interface Approximation {
  /** 0 for the outermost block. */
  readonly nesting: number;
  readonly sign: "mu" | "nu";
  /** 0 for the first approximation, all false or all true. */
  readonly iteration: number;
  /** It repeats the one before, so it is the fixpoint under the current outer values. */
  readonly stable: boolean;
  readonly values: readonly (readonly [name: string, value: boolean])[];
}

export interface SolveResult extends Result {
  readonly approximations?: readonly Approximation[];
  /** With `explain`. */
  readonly trace?: Explanation;
}

export interface SolveOutcome extends Outcome<SolveResult>, Partial<Solution> {
  /** Pieces of text to be joined. */
  readonly solution?: Iterable<string>;
  readonly report?: string;
}

/** Solves an equation system (.bes) or a parity game (.pg), and gives the value of its initial variable. */
export async function solve(input: SystemSpec, options: SolveOptions = {}): Promise<SolveOutcome> {
  const run = new Run(options);
  chosenSolver(run);
  const name = nameOf(input);
  let arrays: Solution | undefined;
  let solution: Iterable<string> | undefined;
  let report: string | undefined;
  const result = await run.attempt(name, async (stats): Promise<SolveResult> => {
    const problem = await run.timed(stats, "read", "reading the system", () => loadSystem(input, run));
    run.renewBudget();
    const approximations = options.trace ? await approximationsOf(problem, run) : undefined;
    const isWhole = Boolean(options.states || options.solution || options.values);
    let solved = await solveProblem(problem, isWhole, run, stats);
    if (options.solution || options.values) solved = await withStrategy(solved, run);
    if (options.values) arrays = solved.solution;
    if (options.solution) {
      const { writeSolution } = await import("../../bes/proof/paritysol.js");
      solution = run.metered(writeSolution(problem, solved.solution));
    }
    const { values } = solved.solution;
    const decided = {
      name,
      holds: values[problem.root] === TRUE,
      ...(options.states && { states: trueNames(problem, values, run) }),
      ...(approximations && { approximations }),
      stats,
    };
    if (!options.explain && !options.report) return decided;
    const explained = await (await import("../evidence/solution.js")).explainSolution(decided, problem, solved, run);
    report = explained.report;
    return explained.result;
  });
  return {
    results: [result],
    notes: run.collected,
    ...arrays,
    ...(solution && { solution }),
    ...(report && { report }),
  };
}

async function approximationsOf({ system, naming }: Problem, run: Run): Promise<Approximation[]> {
  const { trace } = await import("../../bes/solvers/trace.js");
  return trace(system, run.budget).map(({ nesting, sign, iteration, stable, variables, values }) => ({
    nesting,
    sign,
    iteration,
    stable,
    values: variables.map((variable, index) => [naming.name(variable), values[index]]),
  }));
}

async function solveProblem(
  { system, naming, root }: Problem,
  whole: boolean,
  run: Run,
  stats: Stats,
): Promise<Solved> {
  const entry = chosenSolver(run);
  const { explain, report, certify } = run.options as SolveOptions;
  if (entry.name === "auto" && !(whole || explain || report || certify))
    return solveSystem(system, naming, run, stats, root);
  if (whole || entry.name === "auto" || !(await entry.load()).solveLocally)
    return solveSystem(system, naming, run, stats);
  return solveSource({ ...asSource(system), name: (variable) => naming.name(variable) }, [root], true, run, stats);
}

function trueNames({ naming }: Problem, values: Uint8Array, run: Run): string[] {
  const variables = new Int32Array(values.length)
    .map((_, variable) => variable)
    .filter((each) => values[each] === TRUE && !naming.isAuxiliary?.(each));
  return run.names(variables, (variable) => naming.name(variable));
}
