import type { Stats } from "../../../bes/solver.js";
import { ComparisonEquations } from "../../../translate/equivalence/equations.js";
import type { Run } from "../../pipeline/run.js";
import type { Comparison, ComparisonVerdict } from "../comparison/comparison.js";
import { solveComparison } from "../comparison/equations.js";
import type { Engine } from "../engine.js";
import { bisimilarity, minimised } from "./bisimilarity.js";

async function refined({ pair, relation }: Comparison, run: Run, stats: Stats): Promise<ComparisonVerdict> {
  const timed = <T>(work: () => T): Promise<T> => run.timed(stats, "refine", "refining the partition", work);
  const joint = await timed(() => pair.flatten(run.budget));
  stats.states = joint.size;
  if (relation === "simulation") {
    const quotient = await timed(() => minimised(joint, run.budget));
    return solveComparison(new ComparisonEquations(quotient, relation), run, stats);
  }
  const verdict = await timed(() => bisimilarity(joint, relation, run.budget));
  Object.assign(stats, { solver: "refinement", blocks: verdict.blocks });
  return verdict;
}

/** Generates both models whole, and then refines a partition of their states. */
export function refinementEngine(run: Run): Engine<Comparison, ComparisonVerdict> {
  return {
    attempt(comparison, stats) {
      const { pair } = comparison;
      let isGenerated = !pair.onDemand;
      return {
        // Refinement cannot resume, but is sure to end.
        get share() {
          return isGenerated ? Infinity : undefined;
        },
        async resume() {
          if (isGenerated) return refined(comparison, run, stats);
          await run.timed(stats, "generate", "generating states", () => pair.generate(run.budget));
          isGenerated = true;
          return undefined;
        },
      };
    },
  };
}
