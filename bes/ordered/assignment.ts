import type { Budget } from "../base/budget.js";
import { IntList, NONE, withCapacity } from "../base/int-list.js";
import type { DependencyGraph, EdgeFunction, EdgeWriter, Operands } from "./graph.js";
import { Heap } from "./heap.js";

const UNSEEN = 0;
const QUIET = 1;
const RAISED = 2;

/**
 * The explored part of a dependency graph, with values that never pass the solution. After `propagate` they are the
 * solution of that part, with every other node at bottom.
 */
export class Assignment<Value> {
  readonly values: Value[] = [];
  /** By node: its hyperedges are those from firstEdge up to endEdge; NONE before it is expanded. */
  readonly firstEdge = new IntList();
  readonly endEdge = new IntList();
  /** By node: the hyperedge that last raised it, or NONE. */
  readonly reasons = new IntList();
  /** By hyperedge: its targets fill the slots from firstSlot[edge] up to firstSlot[edge + 1]. */
  readonly firstSlot = new IntList();
  /** By hyperedge: the slots before this one are in use. A strict one stops after its first target at bottom. */
  readonly usedEnd = new IntList();
  /** By slot. */
  readonly targets = new IntList();
  weights = new Float64Array(16);
  /** Every node mentioned, in order; those before `unexpandedFrom` are expanded. */
  private readonly mentioned = new IntList();
  private unexpandedFrom = 0;
  private takenEnd = 0;
  expanded = 0;
  /** Slots read in evaluating hyperedges. */
  work = 0;

  private readonly sources = new IntList();
  private readonly functions: EdgeFunction<Value>[] = [];
  /** The slots in use that point at a node form a list: firstUse[node], then nextUse[slot]. */
  private readonly firstUse = new IntList();
  private readonly nextUse = new IntList();
  private readonly edgeOfSlot = new IntList();
  private readonly raised = new Heap();
  /** By node: UNSEEN, QUIET, or RAISED while its users have not seen its value. */
  private readonly status = new IntList();
  private readonly writer: EdgeWriter<Value>;
  private readonly operands: Operands<Value> & { first: number; length: number };

  /** `onUse` hears of each slot that comes into use. */
  constructor(
    private readonly graph: DependencyGraph<Value>,
    private readonly budget: Budget,
    private readonly onUse: (source: number, slot: number) => void,
  ) {
    this.firstSlot.push(0);
    this.writer = {
      edge: (evaluate) => {
        this.functions.push(evaluate);
        this.usedEnd.push(this.targets.length);
        this.firstSlot.push(this.targets.length);
      },
      target: (node, weight = 0) => this.addTarget(node, weight),
    };
    const operands = {
      first: 0,
      length: 0,
      value: (index: number): Value => this.values[this.targets.items[operands.first + index]],
      weight: (index: number): number => this.weights[operands.first + index],
    };
    this.operands = operands;
  }

  mention(node: number): void {
    if (!(node >= 0) || (node | 0) !== node) throw new RangeError(`a node must be a whole number, not ${node}`);
    while (this.values.length <= node) {
      this.values.push(this.graph.domain.bottom);
      this.firstEdge.push(NONE);
      this.endEdge.push(NONE);
      this.reasons.push(NONE);
      this.firstUse.push(NONE);
      this.status.push(UNSEEN);
    }
    if (this.status.items[node] !== UNSEEN) return;
    this.status.items[node] = QUIET;
    this.mentioned.push(node);
  }

  /** The node mentioned earliest that is not expanded, or NONE. */
  unexpanded(): number {
    for (; this.unexpandedFrom < this.mentioned.length; this.unexpandedFrom++) {
      const node = this.mentioned.items[this.unexpandedFrom];
      if (this.firstEdge.items[node] === NONE) return node;
    }
    return NONE;
  }

  /** The nodes that `unexpanded` has passed since the last call. */
  takeExpanded(): Int32Array {
    const from = this.takenEnd;
    return this.mentioned.items.subarray(from, (this.takenEnd = this.unexpandedFrom));
  }

  expand(node: number): void {
    const first = this.functions.length;
    this.graph.expand(node, this.writer);
    const end = this.functions.length;
    this.firstEdge.items[node] = first;
    this.endEdge.items[node] = end;
    this.budget.enforce("maxVariables", ++this.expanded);
    this.budget.spend(this.targets.length - this.firstSlot.items[first] + 1);
    for (let edge = first; edge < end; edge++) this.sources.push(node);
    for (let edge = first; edge < end; edge++) this.update(edge);
  }

  /** Where no hyperedge lowers the rank, as with weights, each node passes its value on once (Dijkstra; Knuth). */
  propagate(): void {
    while (this.raised.size > 0) {
      const node = this.raised.pop();
      if (this.status.items[node] !== RAISED) continue;
      this.status.items[node] = QUIET;
      for (let slot = this.firstUse.items[node]; slot !== NONE; slot = this.nextUse.items[slot]) {
        this.update(this.edgeOfSlot.items[slot]);
      }
    }
  }

  private addTarget(node: number, weight: number): void {
    if (!(weight >= 0)) throw new RangeError(`a weight must be 0 or more, not ${weight}`);
    this.mention(node);
    const slot = this.targets.length;
    this.weights = withCapacity(this.weights, slot + 1);
    this.weights[slot] = weight;
    this.targets.push(node);
    this.nextUse.push(NONE);
    this.edgeOfSlot.push(this.functions.length - 1);
    this.firstSlot.items[this.functions.length] = slot + 1;
  }

  private same(left: Value, right: Value): boolean {
    return left === right || (this.graph.domain.equals?.(left, right) ?? false);
  }

  private update(edge: number): void {
    const { domain, strict } = this.graph;
    const source = this.sources.items[edge];
    const first = this.firstSlot.items[edge];
    const end = this.firstSlot.items[edge + 1];
    for (let slot = this.usedEnd.items[edge]; ; slot++) {
      if (strict && slot > first && this.same(this.values[this.targets.items[slot - 1]], domain.bottom)) return;
      if (slot === end) break;
      const target = this.targets.items[slot];
      this.nextUse.items[slot] = this.firstUse.items[target];
      this.firstUse.items[target] = slot;
      this.usedEnd.items[edge] = slot + 1;
      this.onUse(source, slot);
    }
    this.operands.first = first;
    this.operands.length = end - first;
    this.work += end - first;
    this.budget.spend(end - first + 1);
    const value = domain.join(this.values[source], this.functions[edge](this.operands));
    if (this.same(value, this.values[source])) return;
    this.values[source] = value;
    this.reasons.items[source] = edge;
    this.status.items[source] = RAISED;
    this.raised.push(source, domain.rank?.(value) ?? 0);
  }
}
