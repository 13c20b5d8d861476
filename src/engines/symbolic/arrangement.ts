import type { Budget } from "../../../bes/base/budget.js";

/** Sets of items, numbered from 0, that should stand close together. */
export type Hyperedges = readonly (readonly number[])[];

const MOST_ROUNDS = 100;
const ROUNDS_WITHOUT_GAIN = 8;

export function positionsOf(order: readonly number[]): Int32Array {
  const positions = new Int32Array(order.length);
  order.forEach((item, position) => (positions[item] = position));
  return positions;
}

/** The first and the last position of an edge's items. */
export function extentOf(edge: readonly number[], positions: Int32Array): [number, number] {
  let first = Infinity;
  let last = -Infinity;
  for (const item of edge) {
    first = Math.min(first, positions[item]);
    last = Math.max(last, positions[item]);
  }
  return [first, last];
}

export function totalSpan(edges: Hyperedges, order: readonly number[]): number {
  const positions = positionsOf(order);
  return edges.reduce((sum, edge) => {
    const [first, last] = extentOf(edge, positions);
    return sum + last - first;
  }, 0);
}

/** FORCE (Aloul, Markov and Sakallah): moves each item to the mean of its edges' centres, while the span shrinks. */
export function force(edges: Hyperedges, start: readonly number[], budget: Budget): readonly number[] {
  let best = start;
  let least = totalSpan(edges, start);
  for (
    let round = 0, lastGain = 0, order = start;
    round < MOST_ROUNDS && round < lastGain + ROUNDS_WITHOUT_GAIN;
    round++
  ) {
    const positions = positionsOf(order);
    const pull = new Float64Array(order.length);
    const weight = new Float64Array(order.length);
    for (const edge of edges) {
      budget.spend(4 * edge.length);
      const centre = edge.reduce((sum, item) => sum + positions[item], 0) / edge.length;
      for (const item of edge) {
        pull[item] += centre / edge.length;
        weight[item] += 1 / edge.length;
      }
    }
    const wanted = pull.map((sum, item) => (weight[item] > 0 ? sum / weight[item] : positions[item]));
    order = order.toSorted((a, b) => wanted[a] - wanted[b]);
    const span = totalSpan(edges, order);
    if (span < least) [best, least, lastGain] = [order, span, round];
  }
  return best;
}
