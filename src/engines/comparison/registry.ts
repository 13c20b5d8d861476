import { ComparisonEquations } from "../../../translate/equivalence/equations.js";
import type { EngineEntry } from "../engine.js";
import { refinementEngine } from "../refinement/engine.js";
import type { Comparison, ComparisonVerdict } from "./comparison.js";
import { solveComparison } from "./equations.js";

/**
 * The engines of `compare`. Refinement is far faster on stored models. Generated ones may be infinite, and then only
 * the equations, solved locally, can tell them apart.
 */
export const COMPARISON_ENGINES: readonly EngineEntry<Comparison, ComparisonVerdict>[] = [
  {
    name: "explicit",
    refusal: () => undefined,
    share: ({ pair }) => (pair.onDemand ? 0.5 : 0),
    load: async (run) => ({
      attempt: ({ pair, relation }, stats) => ({
        resume: () => solveComparison(new ComparisonEquations(pair, relation, pair), run, stats),
      }),
    }),
  },
  {
    name: "refinement",
    refusal: (_, { certify }) => (certify ? "--certify, which needs the equations" : undefined),
    share: () => 1,
    load: async (run) => refinementEngine(run),
  },
];
