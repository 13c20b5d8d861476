import { TRUE, type Stats } from "../../bes/solver.js";
import type { IntList } from "../../bes/base/int-list.js";
import type { Operator, Variable } from "../../bes/system.js";
import { separationByStrategy, type Separation } from "../../translate/equivalence/difference/separation.js";
import { ComparisonEquations } from "../../translate/equivalence/equations.js";
import type { Relation } from "../../translate/equivalence/joint.js";
import type { ModelPair } from "../../translate/equivalence/model-pair.js";
import { bisimilarity, minimised } from "../engines/refinement/bisimilarity.js";
import type { Run } from "../pipeline/run.js";
import { chosenSolver, solveSource, withStrategy } from "../pipeline/solving.js";

export interface Verdict {
  readonly holds: boolean;
  /** Why not, for a false verdict. */
  separation(): Separation | Promise<Separation>;
}

/** The equations that local solving gets in its first turn, and how much longer each further turn is. */
const FIRST_TURN = 1 << 16;
const GROWTH = 4;

class TurnOver extends Error {}

class RationedEquations extends ComparisonEquations {
  most = Infinity;

  override expand(variable: Variable, targets: IntList): Operator {
    if (this.size > this.most) throw new TurnOver();
    return super.expand(variable, targets);
  }
}

async function byEquations(equations: ComparisonEquations, run: Run, stats: Stats): Promise<Verdict> {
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

async function byRefinement(pair: ModelPair, relation: Relation, run: Run, stats: Stats): Promise<Verdict> {
  const timed = <T>(work: () => T): Promise<T> => run.timed(stats, "refine", "refining the partition", work);
  const joint = await timed(() => pair.flatten(run.budget));
  stats.states = joint.size;
  if (relation === "simulation") {
    return byEquations(new ComparisonEquations(await timed(() => minimised(joint, run.budget)), relation), run, stats);
  }
  const refined = await timed(() => bisimilarity(joint, relation, run.budget));
  Object.assign(stats, { solver: "refinement", blocks: refined.blocks });
  return refined;
}

/**
 * A named solver, and a proof, need the equations. Otherwise stored models are refined. Generated ones may be infinite,
 * or have far too many pairs of states, so local solving and generating them take turns until one finishes.
 */
export async function relate(pair: ModelPair, relation: Relation, run: Run, stats: Stats): Promise<Verdict> {
  if (chosenSolver(run).name !== "auto" || run.options.certify) {
    return byEquations(new ComparisonEquations(pair, relation, pair), run, stats);
  }
  for (let most = FIRST_TURN; pair.onDemand; most *= GROWTH) {
    try {
      return await byEquations(Object.assign(new RationedEquations(pair, relation, pair), { most }), run, stats);
    } catch (error) {
      if (!(error instanceof TurnOver)) throw error;
    }
    if (await run.timed(stats, "generate", "generating states", () => pair.generate(most, run.budget))) break;
  }
  return byRefinement(pair, relation, run, stats);
}
