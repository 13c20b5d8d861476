import { predecessors } from "../../bes/analysis/predecessors.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import type { Edges } from "../../bes/system.js";

/**
 * The biconnected components of a graph read without directions (Hopcroft and Tarjan, 1973). Every simple cycle lies
 * within one. Each is given as its edges, a source and an index into `targets` for each; self-loops are left out.
 */
export function findBlocks(edges: Edges, isIncluded: (from: number, to: number) => boolean, budget: Budget): IntList[] {
  const { start, targets } = edges;
  const size = start.length - 1;
  const reversed = predecessors(edges, budget);
  const visited = new IntList(size);
  const number = new Int32Array(size).fill(NONE);
  const low = new Int32Array(size);
  const parent = new Int32Array(size);
  const tried = new Int32Array(size);
  const visit = (node: number, from: number): number => {
    number[node] = low[node] = visited.length;
    parent[node] = from;
    visited.push(node);
    return node;
  };
  for (let root = 0; root < size; root++) {
    for (let node = number[root] === NONE ? visit(root, NONE) : NONE; node !== NONE; budget.spend(1)) {
      const forwards = start[node] + tried[node]++;
      const backwards = reversed.start[node] + forwards - start[node + 1];
      if (backwards >= reversed.start[node + 1]) {
        if (parent[node] !== NONE) low[parent[node]] = Math.min(low[parent[node]], low[node]);
        node = parent[node];
        continue;
      }
      const next = forwards < start[node + 1] ? targets[forwards] : reversed.targets[backwards];
      if (!isIncluded(node, next)) continue;
      if (number[next] === NONE) node = visit(next, node);
      else low[node] = Math.min(low[node], number[next]);
    }
  }

  // By node, the block of the edge from its parent. Any edge is in the block of its end that was visited later.
  const blockOf = new Int32Array(size);
  const blocks: IntList[] = [];
  for (const node of visited.view()) {
    if (parent[node] === NONE) continue;
    blockOf[node] = low[node] < number[parent[node]] ? blockOf[parent[node]] : blocks.push(new IntList(4)) - 1;
  }
  for (let node = 0; node < size; node++) {
    for (let edge = start[node]; edge < start[node + 1]; edge++) {
      const target = targets[edge];
      if (target === node || !isIncluded(node, target)) continue;
      const block = blocks[blockOf[number[node] > number[target] ? node : target]];
      block.push(node);
      block.push(edge);
    }
  }
  return blocks;
}
