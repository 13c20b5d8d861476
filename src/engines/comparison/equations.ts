import { TRUE, type Stats } from "../../../bes/solver.js";
import { separationByStrategy } from "../../../translate/equivalence/difference/separation.js";
import type { ComparisonEquations } from "../../../translate/equivalence/equations.js";
import type { Run } from "../../pipeline/run.js";
import { solveSource, withStrategy } from "../../pipeline/solving.js";
import type { ComparisonVerdict } from "./comparison.js";

/** Solves the equations of a comparison locally, with the user's solver. */
export async function solveComparison(
  equations: ComparisonEquations,
  run: Run,
  stats: Stats,
): Promise<ComparisonVerdict> {
  // Breadth first cannot be lost down one branch of an infinite model, and finds a shallow difference.
  const ordered = run.with({ order: run.options.order ?? "bfs" });
  const solved = await solveSource(equations, [equations.root], true, ordered, stats);
  const value = solved.solution.values[equations.root];
  if (value > TRUE) throw new Error("the solver left the verdict open");
  return {
    holds: value === TRUE,
    separation: async () =>
      separationByStrategy(equations, solved.system, (await withStrategy(solved, run)).solution, run.budget),
  };
}
