import type { Budget } from "../base/budget.js";
import { IntList } from "../base/int-list.js";
import type { Edges } from "../system.js";

/**
 * Strongly connected components, bottom-up: no edge leads to a later component. Component c is members[start[c]] up
 * to, not including, members[start[c + 1]].
 */
export interface Partition {
  readonly count: number;
  readonly members: Int32Array;
  readonly start: Int32Array;
}

export interface Components extends Partition {
  readonly componentOf: Int32Array;
}

const UNSEEN = -1;
const OUTSIDE = 0x7fffffff;

/** Tarjan's algorithm on parts of one graph. Each call costs time linear in the part and its edges. */
export class ComponentFinder {
  /** For a node on the stack, the lowest stack height it is known to reach. OUTSIDE between calls. */
  private readonly low: Int32Array;
  private readonly path: Int32Array;
  private readonly resumeAt: Int32Array;

  constructor(
    private readonly edges: Edges,
    private readonly budget: Budget,
  ) {
    const size = edges.start.length - 1;
    this.low = new Int32Array(size).fill(OUTSIDE);
    this.path = new Int32Array(size);
    this.resumeAt = new Int32Array(size);
  }

  /** The components of the subgraph on `nodes`, which must be distinct. */
  split(nodes: Int32Array): Partition {
    const { low, path, resumeAt, budget } = this;
    const { start, targets } = this.edges;
    // Finished components fill `members` from the front, and the stack grows down from its end.
    const members = new Int32Array(nodes.length);
    const last = nodes.length - 1;
    const bounds = new IntList();
    bounds.push(0);
    let finished = 0;
    let height = 0;
    for (let index = 0; index <= last; index++) low[nodes[index]] = UNSEEN;

    for (let index = 0; index <= last; index++) {
      let node = nodes[index];
      if (low[node] !== UNSEEN) continue;
      let depth = 0;
      let edge = start[node];
      let lowest = (low[node] = height);
      members[last - height++] = node;
      for (;;) {
        const end = start[node + 1];
        for (; edge < end; edge++) {
          const reached = low[targets[edge]];
          if (reached === UNSEEN) break;
          if (reached < lowest) lowest = reached;
        }
        low[node] = lowest;
        if (edge < end) {
          path[depth] = node;
          resumeAt[depth++] = edge;
          node = targets[edge];
          edge = start[node];
          lowest = low[node] = height;
          members[last - height++] = node;
          continue;
        }
        budget.spend(end - start[node] + 1);
        if (members[last - lowest] === node) {
          while (height > lowest) {
            const member = members[last - --height];
            low[member] = OUTSIDE;
            members[finished++] = member;
          }
          bounds.push(finished);
        }
        if (depth === 0) break;
        node = path[--depth];
        edge = resumeAt[depth];
        lowest = low[node];
      }
    }
    return { count: bounds.length - 1, members, start: bounds.view() };
  }
}

/** 0, 1, …, size - 1. */
export function allNodes(size: number): Int32Array {
  const nodes = new Int32Array(size);
  for (let node = 0; node < size; node++) nodes[node] = node;
  return nodes;
}

/** The components of a whole graph, whose size is `edges.start.length - 1`. */
export function components(edges: Edges, budget: Budget): Components {
  const componentOf = allNodes(edges.start.length - 1);
  const { count, members, start } = new ComponentFinder(edges, budget).split(componentOf);
  for (let component = 0; component < count; component++) {
    for (let index = start[component]; index < start[component + 1]; index++) componentOf[members[index]] = component;
  }
  return { count, members, start, componentOf };
}

function hasSelfLoop({ start, targets }: Edges, node: number): boolean {
  for (let edge = start[node]; edge < start[node + 1]; edge++) if (targets[edge] === node) return true;
  return false;
}

/** False for a single node without a self-loop. */
export function hasCycle(edges: Edges, { members, start }: Partition, component: number): boolean {
  return start[component + 1] - start[component] > 1 || hasSelfLoop(edges, members[start[component]]);
}
