import { UNKNOWN } from "../../bes/solver.js";
import { IntList, NONE, withCapacity } from "../../bes/base/int-list.js";
import type { Variable } from "../../bes/system.js";
import type { Node } from "../../translate/modal/modal-system.js";
import { optionally } from "./optional.js";
import type { Proof } from "./proof.js";

/** Variables that a local solver left open are expanded anew, but no more than this many in one search. */
const MAX_EXPANSIONS = 1_000_000;

export interface Goal {
  /** The further steps that ending at the variable costs (0 or 1), or NONE if the path may not end there. */
  cost(variable: Variable, operandCount: number): number;
  /** The path may not pass a variable of higher priority. */
  readonly maxPriority?: number;
  /** The path has at least one edge, and may return to where it began. */
  readonly leaves?: boolean;
  /** Only a path of fewer steps is wanted. */
  readonly shorterThan: number;
  readonly maxVisits: number;
}

/**
 * Breadth-first search, by steps of the model, along edges that the winner can force: any operand where the winner
 * chooses, and the only operand where the opponent does. Such a path, followed by a proof of its end, is a proof.
 */
export class PathSearch {
  /** The variable that each was reached from, plus one. All zero between searches. */
  private parents = new Int32Array(0);
  private readonly operands = new IntList();
  private readonly hereNodes = new Map<Node, Set<Node>>();
  private expansions = 0;

  constructor(private readonly proof: Proof) {}

  /** 1 if the edge stands for a step of the model. */
  stepsBetween(from: Variable, to: Variable): number {
    const { product } = this.proof;
    const state = product.stateOf(from);
    if (state === NONE) return 0;
    if (state !== product.stateOf(to)) return 1;
    const node = product.nodeOf(from);
    let nodes = this.hereNodes.get(node);
    if (!nodes) {
      nodes = new Set(product.equation(node).terms.flatMap((term) => ("node" in term ? [term.node] : [])));
      this.hereNodes.set(node, nodes);
    }
    return nodes.has(product.nodeOf(to)) ? 0 : 1;
  }

  shortest(from: Variable, goal: Goal): Variable[] | undefined {
    const visited = new IntList();
    this.expansions = 0;
    const end = this.search(from, goal, visited);
    let path: Variable[] | undefined;
    if (end) {
      path = [end.variable];
      for (let at = end.parent; at !== NONE; at = at === from ? NONE : this.parents[at] - 1) path.push(at);
    }
    for (const variable of visited.view()) this.parents[variable] = 0;
    return path?.reverse();
  }

  private search(from: Variable, goal: Goal, visited: IntList): { variable: Variable; parent: Variable } | undefined {
    const { product, values, value, budget } = this.proof;
    const { operands } = this;
    const maxPriority = goal.maxPriority ?? Infinity;
    let best: { variable: Variable; parent: Variable } | undefined;
    let bound = goal.shorterThan;
    // Each layer holds pairs of a variable and its parent. A variable counts as visited when it is taken out.
    let layer = new IntList();
    let nextLayer = new IntList();
    layer.push(from);
    layer.push(NONE);
    for (let depth = 0; layer.length > 0; depth++) {
      for (let at = 0; at < layer.length; at += 2) {
        if (depth >= bound || visited.length > goal.maxVisits || this.expansions > MAX_EXPANSIONS) return best;
        const variable = layer.items[at];
        const parent = layer.items[at + 1];
        if (variable >= this.parents.length) this.parents = withCapacity(this.parents, product.size);
        const isNew = this.parents[variable] === 0;
        if (!isNew && !(goal.leaves && variable === from)) continue;
        const isForced = this.readOperands(variable);
        const cost = goal.leaves && parent === NONE ? NONE : goal.cost(variable, isForced ? operands.length : Infinity);
        if (cost !== NONE && depth + cost < bound) [best, bound] = [{ variable, parent }, depth + cost];
        if (!isNew) continue;
        this.parents[variable] = (parent === NONE ? variable : parent) + 1;
        visited.push(variable);
        budget.spend(operands.length + 1);
        for (let index = 0; isForced && index < operands.length; index++) {
          const operand = operands.items[index];
          if (values[operand] === 1 - value || (this.parents[operand] > 0 && operand !== from)) continue;
          if (maxPriority !== Infinity && product.priority(operand) > maxPriority) continue;
          const queue = this.stepsBetween(variable, operand) === 0 ? layer : nextLayer;
          queue.push(operand);
          queue.push(variable);
        }
      }
      [layer, nextLayer] = [nextLayer, layer];
      nextLayer.length = 0;
    }
    return best;
  }

  /** Fills `operands`, and tells whether the winner can force each of them, or has won if there are none. */
  private readOperands(variable: Variable): boolean {
    const { product, system, values, chooser } = this.proof;
    const { operands } = this;
    operands.length = 0;
    let operator: number | undefined;
    if (variable < system.size && values[variable] !== UNKNOWN) {
      operator = system.operators[variable];
      for (let edge = system.start[variable]; edge < system.start[variable + 1]; edge++)
        operands.push(system.targets[edge]);
    } else {
      operator = optionally(() => product.expand(variable, operands));
      this.expansions += operator === undefined ? Infinity : 1;
      if (operator === undefined) return false;
    }
    if (operator === chooser) return operands.length > 0;
    for (let index = 1; index < operands.length; index++) if (operands.items[index] !== operands.items[0]) return false;
    return true;
  }
}
