import { NONE } from "../../../bes/base/int-list.js";
import type { Closure } from "./closure.js";

/**
 * An order of subformulas for decision diagrams, which keeps together those that constrain each other. It lays out a
 * spanning tree of the formula's graph, small subtrees first, so that few edges of the tree cross any level.
 * `vertexOf` gives one subformula for all that share a variable.
 */
export function subformulaOrder(closure: Closure, vertexOf: readonly number[]): number[] {
  const neighbours = spanningTree(closure, vertexOf);
  const parents = closure.map(() => NONE);
  const topDown = [0];
  for (const vertex of topDown) {
    neighbours[vertex] = neighbours[vertex].filter((each) => each !== parents[vertex]);
    for (const child of neighbours[vertex]) {
      parents[child] = vertex;
      topDown.push(child);
    }
  }
  const sizes = closure.map(() => 1);
  for (const vertex of topDown.slice(1).reverse()) sizes[parents[vertex]] += sizes[vertex];
  const order: number[] = [];
  for (const pending = [0]; pending.length > 0;) {
    const vertex = pending.pop() as number;
    order.push(vertex);
    for (const child of neighbours[vertex].sort((a, b) => sizes[b] - sizes[a] || b - a)) pending.push(child);
  }
  return order;
}

/** By Kruskal's algorithm. An edge at a long conjunction or a much-used letter says little, and is taken last. */
function spanningTree(closure: Closure, vertexOf: readonly number[]): number[][] {
  const edges = closure.flatMap(({ operands }, index) => operands.map((each) => [vertexOf[index], vertexOf[each]]));
  const degrees = closure.map(() => 0);
  for (const edge of edges) for (const vertex of edge) degrees[vertex]++;
  const weight = ([from, to]: number[]): number => degrees[from] + degrees[to];
  const leaders = closure.map((_, index) => index);
  const leaderOf = (vertex: number): number => {
    while (leaders[vertex] !== vertex) vertex = leaders[vertex] = leaders[leaders[vertex]];
    return vertex;
  };
  const neighbours: number[][] = closure.map(() => []);
  for (const [from, to] of edges.sort((a, b) => weight(a) - weight(b))) {
    if (leaderOf(from) === leaderOf(to)) continue;
    leaders[leaderOf(from)] = leaderOf(to);
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return neighbours;
}
