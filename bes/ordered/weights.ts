import type { EdgeFunction, OrderedDomain } from "./graph.js";

/** Weights, where less is better: a node starts at ∞ and takes the minimum of its hyperedges. */
export const WEIGHTS: OrderedDomain<number> = { bottom: Infinity, join: Math.min, rank: (weight) => weight };

/**
 * The hyperedge of a symbolic dependency graph (Jensen, Larsen, Srba and Oestergaard): the maximum of weight plus
 * target. A sum that is rounded is at least 2^53, so it still compares rightly with every safe integer.
 */
export const heaviest: EdgeFunction<number> = (operands) => {
  let most = 0;
  for (let index = 0; index < operands.length; index++) {
    most = Math.max(most, operands.weight(index) + operands.value(index));
  }
  return most;
};
