import { materialise } from "../../bes/build.js";
import {
  addCount,
  type SolveContext,
  type Solved,
  type Solver,
  type SolverEntry,
  type Stats,
} from "../../bes/solver.js";
import { entryOf, WrongSolution } from "../../bes/solvers/custom.js";
import { NATIVE_SOLVERS } from "../../bes/solvers/registry.js";
import { InputError } from "../../bes/base/errors.js";
import { nearestHint } from "../../bes/base/suggest.js";
import type { EquationSource, EquationSystem, Naming, Variable } from "../../bes/system.js";
import { clingoSolvers } from "../../lp/registry.js";
import { host } from "../host/index.js";
import type { Run } from "./run.js";

const SOLVERS: readonly SolverEntry[] = [...NATIVE_SOLVERS, ...clingoSolvers(host.openClingo)];

/** The solvers that `solver` may name. */
export function solvers(): { name: string; summary: string; bound: string }[] {
  return SOLVERS.map(({ name, summary, bound }) => ({ name, summary, bound }));
}

export function chosenSolver(run: Run): SolverEntry {
  const name = run.options.solver ?? "auto";
  if (typeof name !== "string") return entryOf(name);
  const entry = SOLVERS.find((each) => each.name === name);
  if (entry) return entry;
  const names = SOLVERS.map((each) => each.name);
  throw new InputError(`unknown solver "${name}"${nearestHint(name, names)}. The solvers are ${names.join(", ")}`);
}

/** A named solver keeps to one thread, so that its times can be compared. So does each of the user's own `jobs`. */
function contextOf(run: Run, stats: Stats): SolveContext {
  const { options, budget } = run;
  const isFree = options.jobs === undefined && chosenSolver(run).name === "auto";
  return { options, budget, stats, secondCore: isFree ? host.secondCore?.() : undefined };
}

/** Decides every variable of a system, or perhaps not all but `onlyWanted`. */
export async function solveSystem(
  system: EquationSystem,
  naming: Naming,
  run: Run,
  stats: Stats,
  onlyWanted?: Variable,
): Promise<Solved> {
  return solveWith(naming, run, stats, async (solver) => ({
    system,
    solution: await solver.solve(system, { ...contextOf(run, stats), onlyWanted }),
  }));
}

/** Decides the roots. `auto` works locally where the source is `onDemand`; `local` always does. */
export async function solveSource(
  source: EquationSource & Naming,
  roots: ArrayLike<Variable>,
  onDemand: boolean,
  run: Run,
  stats: Stats,
): Promise<Solved> {
  const entry = chosenSolver(run);
  const solver = await entry.load();
  const solveLocally = solver.solveLocally?.bind(solver);
  if (solveLocally && (onDemand || entry.name !== "auto")) {
    return solveWith(source, run, stats, () => solveLocally(source, roots, contextOf(run, stats)));
  }
  const system = await run.timed(stats, "translate", "making equations", () => materialise(source, run.budget));
  return solveSystem(system, source, run, stats);
}

/** The same solution with strategies, which are worked out from the values where the solver gave none. */
export async function withStrategy(
  { system, solution }: Solved,
  run: Run,
): Promise<Solved & { solution: { strategy: Int32Array } }> {
  const { values } = solution;
  const strategy =
    solution.strategy ?? (await import("../../bes/solvers/strategy.js")).completeStrategy(system, values, run.budget);
  return { system, solution: { values, strategy } };
}

async function solveWith(
  naming: Naming,
  run: Run,
  stats: Stats,
  work: (solver: Solver) => Solved | Promise<Solved>,
): Promise<Solved> {
  const entry = chosenSolver(run);
  const solver = await entry.load();
  stats.solver = entry.name;
  const solved = await run.timed(stats, "solve", "solving", () => work(solver));
  addCount(stats, "variables", solved.system.size);
  addCount(stats, "edges", solved.system.start[solved.system.size]);
  return run.options.certify
    ? run.timed(stats, "certify", "checking the proof", () => certify(solved, naming, run))
    : solved;
}

async function certify(solved: Solved, naming: Naming, run: Run): Promise<Solved> {
  const { findFault } = await import("../../bes/proof/verifier.js");
  const proved = await withStrategy(solved, run);
  const fault = findFault(proved.system, proved.solution, run.budget);
  if (!fault) return proved;
  const Failure = typeof run.options.solver === "object" ? WrongSolution : Error;
  throw new Failure(`the solver's proof fails its check: ${fault.message(naming)}`);
}
