import { Budget } from "../base/budget.js";
import { IntList, NONE, withCapacity } from "../base/int-list.js";
import { Assignment } from "./assignment.js";
import type { DependencyGraph } from "./graph.js";
import { Heap } from "./heap.js";

/** The work allowed for each node and target expanded, before more are expanded unasked. */
const WORK_PER_TARGET = 16;

/**
 * Finds the least solution of a dependency graph, as far as it is asked for. Later questions build on earlier ones.
 *
 * Many local questions could each walk the same nodes again. So whenever the work outgrows the explored part, that part
 * is made to grow too, and once it is closed every answer is a look-up. With weights, any series of questions thus
 * costs O(m log m) for the m targets that can be reached.
 */
export class OrderedSolver<Value> {
  private readonly assignment: Assignment<Value>;
  /** By node: its value is exact if the solution's is below this. ∞ makes its value final. */
  private explored = new Float64Array(0);
  /** By node, for the question in hand: the least summed weight from the root so far, if `stamps` is `question`. */
  private distances = new Float64Array(0);
  private stamps = new Int32Array(0);
  /** By node: the last question that visited it at its present distance. */
  private visits = new Int32Array(0);
  private question = 0;
  private readonly reached = new IntList();
  private readonly nearest = new Heap();
  private readonly newest = new IntList();
  private isDiving = false;
  private walked = 0;

  constructor(
    graph: DependencyGraph<Value>,
    private readonly budget = new Budget(),
  ) {
    this.assignment = new Assignment(graph, budget, (source, slot) => {
      if (this.visits[source] === this.question) this.follow(source, slot);
    });
  }

  /** The number of nodes expanded. */
  get size(): number {
    return this.assignment.expanded;
  }

  /** The value so far, which is at most the solution's. */
  value(node: number): Value | undefined {
    return this.assignment.values[node];
  }

  /** True if the value so far is known to be the solution's. */
  isFinal(node: number): boolean {
    return this.explored[node] === Infinity;
  }

  /** Which of the node's hyperedges last raised it, counted from 0; -1 if none did. */
  reason(node: number): number {
    const { reasons, firstEdge } = this.assignment;
    return node >= reasons.length || reasons.items[node] === NONE ? NONE : reasons.items[node] - firstEdge.items[node];
  }

  /** Expands everything that the roots reach, then solves it. Gives the roots' values. */
  solveGlobally(roots: Iterable<number>): Value[] {
    const { assignment } = this;
    const nodes = [...roots];
    this.question++;
    for (const root of nodes) assignment.mention(root);
    this.expandUnasked(Infinity);
    return nodes.map((root) => assignment.values[root]);
  }

  /**
   * Explores from the root, and gives its value. `horizon` takes the root's value so far, and gives the summed weight
   * from which on nodes no longer matter: 0 once the value is good enough, ∞ to go on. It must not grow.
   * Horizons in between are for `WEIGHTS` with `heaviest`: a value below the horizon is then found exactly.
   */
  solveLocally(root: number, horizon: (value: Value) => number = () => Infinity): Value {
    const { assignment, nearest, newest } = this;
    assignment.mention(root);
    this.question++;
    this.reached.length = newest.length = nearest.size = 0;
    this.isDiving = false;
    this.reach(root, 0);
    let limit = horizon(assignment.values[root]);
    let isCut = false;
    // Turns alternate. Nearest first is fair on infinite graphs and visits a node once; a dive finds deep goals.
    for (let turn = 0; nearest.size > 0 && nearest.leastKey < limit;) {
      this.isDiving = turn % 2 === 1 || newest.length === 0;
      const node = this.isDiving && newest.length > 0 ? newest.pop() : nearest.pop();
      if (this.visits[node] === this.question) continue;
      turn++;
      if (this.explored[node] >= limit - this.distances[node]) isCut ||= !this.isFinal(node);
      else this.visit(node);
      limit = horizon(assignment.values[root]);
    }
    while (!isCut && nearest.size > 0) isCut = this.visits[nearest.pop()] !== this.question;
    this.record(isCut ? limit : Infinity);
    return assignment.values[root];
  }

  private reach(node: number, distance: number): void {
    if (node >= this.stamps.length) this.makeRoom();
    if (this.isFinal(node)) return;
    if (this.isDiving && this.visits[node] !== this.question) this.newest.push(node);
    if (this.stamps[node] !== this.question) {
      this.stamps[node] = this.question;
      this.reached.push(node);
    } else if (this.distances[node] <= distance) return;
    this.distances[node] = distance;
    this.visits[node] = 0;
    this.nearest.push(node, distance);
  }

  private follow(source: number, slot: number): void {
    const { targets, weights } = this.assignment;
    this.reach(targets.items[slot], this.distances[source] + weights[slot]);
  }

  private visit(node: number): void {
    const { assignment } = this;
    const { firstEdge, endEdge, firstSlot, usedEnd } = assignment;
    this.visits[node] = this.question;
    if (firstEdge.items[node] === NONE) {
      assignment.expand(node);
      assignment.propagate();
    } else {
      const before = this.walked++;
      for (let edge = firstEdge.items[node]; edge < endEdge.items[node]; edge++) {
        for (let slot = firstSlot.items[edge]; slot < usedEnd.items[edge]; slot++, this.walked++) {
          this.follow(node, slot);
        }
      }
      this.budget.spend(this.walked - before);
    }
    const size = assignment.targets.length + assignment.expanded;
    if (assignment.work + this.walked > WORK_PER_TARGET * size) this.expandUnasked(2 * size);
  }

  /** Expands the oldest nodes until the explored part has this size or is closed. */
  private expandUnasked(size: number): void {
    const { assignment } = this;
    let node = assignment.unexpanded();
    for (; node !== NONE && assignment.targets.length + assignment.expanded < size; node = assignment.unexpanded()) {
      assignment.expand(node);
    }
    assignment.propagate();
    if (node !== NONE) return;
    this.makeRoom();
    for (const each of assignment.takeExpanded()) this.explored[each] = Infinity;
  }

  private record(limit: number): void {
    for (let index = 0; index < this.reached.length; index++) {
      const node = this.reached.items[index];
      this.explored[node] = Math.max(this.explored[node], limit - this.distances[node]);
    }
  }

  private makeRoom(): void {
    const { length } = this.assignment.values;
    this.explored = withCapacity(this.explored, length);
    this.distances = withCapacity(this.distances, length);
    this.stamps = withCapacity(this.stamps, length);
    this.visits = withCapacity(this.visits, length);
  }
}
