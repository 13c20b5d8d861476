import type { Budget } from "../support/budget.js";
import type { Edges } from "../system.js";

/** The same edges reversed, repeats included. Each node's predecessors come in ascending order. */
export function predecessors(edges: Edges, budget: Budget): Edges {
  const ends = rowEnds(edges);
  budget.poll();
  return { start: ends, targets: fillRows(edges, ends, budget) };
}

function rowEnds({ start, targets }: Edges): Int32Array {
  const size = start.length - 1;
  const edgeCount = start[size];
  const ends = new Int32Array(size + 1);
  for (let edge = 0; edge < edgeCount; edge++) ends[targets[edge]]++;
  for (let node = 0; node < size; node++) ends[node + 1] += ends[node];
  return ends;
}

/** Fills each row from its end, which leaves `cursors` at the rows' starts. */
function fillRows({ start, targets }: Edges, cursors: Int32Array, budget: Budget): Int32Array {
  const size = start.length - 1;
  const sources = new Int32Array(start[size]);
  for (let node = size - 1, edge = start[size] - 1; node >= 0; node--) {
    const first = start[node];
    budget.spend(edge - first + 2);
    for (; edge >= first; edge--) sources[--cursors[targets[edge]]] = node;
  }
  return sources;
}
