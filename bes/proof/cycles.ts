import type { Budget } from "../base/budget.js";
import { NONE } from "../base/int-list.js";
import type { Variable } from "../system.js";

/** Move i leads from from[i] to to[i]. */
export interface Moves {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

const FINISHED = 0x7fffffff;

/** A graph in which groups of variables are merged into single nodes. It reorders the moves that it is given. */
class ContractedGraph {
  private readonly parent: Int32Array;
  /** The moves out of a node, as a linked list. All NONE between searches. */
  private readonly firstMove: Int32Array;
  private readonly nextMove: Int32Array;
  /** 0 before a node is visited, then its depth on `open` plus one, and FINISHED once it has a component. */
  private readonly mark: Int32Array;
  private readonly component: Int32Array;
  private readonly open: Int32Array;
  private readonly path: Int32Array;
  private readonly boundaries: Int32Array;

  constructor(
    private readonly moves: Moves,
    private readonly priorities: Int32Array,
    private readonly budget: Budget,
  ) {
    const size = priorities.length;
    this.parent = new Int32Array(size).fill(NONE);
    this.firstMove = new Int32Array(size).fill(NONE);
    this.nextMove = new Int32Array(moves.from.length);
    this.mark = new Int32Array(size);
    this.component = new Int32Array(size);
    this.open = new Int32Array(size);
    this.path = new Int32Array(size);
    this.boundaries = new Int32Array(size);
  }

  /** Union-find; a group's node holds minus its size. */
  private node(variable: Variable): number {
    const { parent } = this;
    while (parent[variable] >= 0) {
      const above = parent[variable];
      if (parent[above] >= 0) parent[variable] = parent[above];
      variable = above;
    }
    return variable;
  }

  contract(first: number, end: number): void {
    const { parent } = this;
    for (let move = first; move < end; move++) {
      const left = this.node(this.moves.from[move]);
      const right = this.node(this.moves.to[move]);
      if (left === right) continue;
      const larger = parent[left] < parent[right] ? left : right;
      const smaller = left + right - larger;
      parent[larger] += parent[smaller];
      parent[smaller] = larger;
    }
  }

  /** Puts first the moves of the range that lie on a cycle with no priority above `ceiling`; returns where they end. */
  partition(first: number, end: number, ceiling: number): number {
    const { priorities, firstMove, nextMove, mark, component } = this;
    const { from, to } = this.moves;
    const isLow = (move: number): boolean => priorities[from[move]] <= ceiling && priorities[to[move]] <= ceiling;
    for (let move = first; move < end; move++) {
      if (!isLow(move)) continue;
      const source = this.node(from[move]);
      nextMove[move] = firstMove[source];
      firstMove[source] = move;
      mark[source] = mark[this.node(to[move])] = 0;
    }
    for (let move = first; move < end; move++) {
      const source = this.node(from[move]);
      if (firstMove[source] !== NONE) this.search(source);
    }
    let split = first;
    for (let move = first; move < end; move++) {
      const source = from[move];
      const target = to[move];
      if (!isLow(move) || component[this.node(source)] !== component[this.node(target)]) continue;
      from[move] = from[split];
      to[move] = to[split];
      from[split] = source;
      to[split++] = target;
    }
    return split;
  }

  /** Gabow's path-based search for strongly connected components. It uses up the lists of moves. */
  private search(root: number): void {
    const { firstMove, nextMove, mark, component, open, path, boundaries } = this;
    let depth = 0;
    let opened = 0;
    let bounded = 0;
    path[depth++] = open[opened++] = root;
    boundaries[bounded++] = mark[root] = opened;
    while (depth > 0) {
      this.budget.spend(1);
      const node = path[depth - 1];
      const move = firstMove[node];
      if (move !== NONE) {
        firstMove[node] = nextMove[move];
        const target = this.node(this.moves.to[move]);
        if (mark[target] === 0) {
          path[depth++] = open[opened++] = target;
          boundaries[bounded++] = mark[target] = opened;
        } else while (boundaries[bounded - 1] > mark[target]) bounded--;
        continue;
      }
      depth--;
      if (boundaries[bounded - 1] !== mark[node]) continue;
      bounded--;
      while (mark[node] !== FINISHED) {
        const member = open[--opened];
        mark[member] = FINISHED;
        component[member] = node;
      }
    }
  }
}

/**
 * A variable for which `isWrong` holds and whose priority is the highest on some cycle, or NONE. Reorders `moves`.
 *
 * Each move has a least ceiling on priorities under which it lies on a cycle. Bisection finds all these at once, and
 * every move takes part in one search per halving (Tarjan, 1983; King, Kupferman and Vardi, 2001).
 */
export function findWrongCycle(
  moves: Moves,
  priorities: Int32Array,
  isWrong: (variable: Variable) => boolean,
  budget: Budget,
): Variable {
  const graph = new ContractedGraph(moves, priorities, budget);
  const cyclic = graph.partition(0, moves.from.length, Infinity);
  // The least ceilings of a range's moves are within its bounds, and moves with lower ones are contracted already.
  const ranges = [{ first: 0, end: cyclic, low: -Infinity, high: Infinity }];
  for (let range = ranges.pop(); range; range = ranges.pop()) {
    const { first, end, low, high } = range;
    let lowestSuspect = Infinity;
    let highestSuspect = -Infinity;
    let highest = -Infinity;
    let suspect = NONE;
    for (let move = first; move < end; move++) {
      const variable = moves.from[move];
      const priority = priorities[variable];
      highest = Math.max(highest, priority);
      if (priority < low || !isWrong(variable)) continue;
      lowestSuspect = Math.min(lowestSuspect, priority);
      if (priority > highestSuspect) [highestSuspect, suspect] = [priority, variable];
    }
    budget.spend(end - first);
    if (suspect === NONE) {
      graph.contract(first, end);
      continue;
    }
    // After contraction the range is a union of cycles, so no ceiling in it is above its highest priority.
    if (highestSuspect >= Math.min(high, highest)) return suspect;
    const middle = Math.floor((lowestSuspect + highestSuspect) / 2);
    const split = graph.partition(first, end, middle);
    ranges.push({ first: split, end, low: middle + 1, high }, { first, end: split, low, high: middle });
  }
  return NONE;
}
