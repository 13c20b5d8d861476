import { withCapacity } from "../../bes/base/int-list.js";

/** Twice the number of a node, plus one if it is negated, as in AIGER. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export const not = (literal: Literal): Literal => literal ^ 1;
export const nodeOf = (literal: Literal): number => literal >> 1;
export const isNegated = (literal: Literal): boolean => (literal & 1) === 1;

/** The kinds of node. Node 0 is the only CONSTANT, and is false. A BIT is a leaf. */
export const Gate = { CONSTANT: 0, BIT: 1, AND: 2, XOR: 3, ITE: 4 } as const;
export type Gate = (typeof Gate)[keyof typeof Gate];

/** A node is its kind and three operands, of which those that it lacks are FALSE. */
const NODE = 4;

/**
 * A Boolean circuit that only grows. Its constructors simplify, and equal gates are one node. Operands have smaller
 * numbers than their gate, so a loop over rising nodes needs no recursion.
 */
export class Circuit {
  /** The number of nodes. */
  size = 1;
  private nodes = new Int32Array(64 * NODE);
  /** The gates, by open addressing and at most half full. 0 marks a free slot. */
  private table = new Int32Array(128);
  private scratch: Int32Array = new Int32Array(0);

  kind(node: number): Gate {
    return this.nodes[node * NODE] as Gate;
  }

  /** AND and XOR have operands 0 and 1. ITE has the condition, then the value if it holds, then the other. */
  operand(node: number, index: 0 | 1 | 2): Literal {
    return this.nodes[node * NODE + 1 + index];
  }

  newBit(): Literal {
    return 2 * this.append(Gate.BIT, FALSE, FALSE, FALSE);
  }

  and(left: Literal, right: Literal): Literal {
    if (left > right) return this.and(right, left);
    if (left === FALSE || left === not(right)) return FALSE;
    if (left === TRUE || left === right) return right;
    const node = nodeOf(right);
    if (this.kind(node) === Gate.AND) {
      const first = this.operand(node, 0);
      const second = this.operand(node, 1);
      if (first === not(left) || second === not(left)) return isNegated(right) ? left : FALSE;
      if (first === left || second === left)
        return isNegated(right) ? this.and(left, not(first === left ? second : first)) : right;
    }
    return this.gate(Gate.AND, left, right, FALSE);
  }

  or(left: Literal, right: Literal): Literal {
    return not(this.and(not(left), not(right)));
  }

  xor(left: Literal, right: Literal): Literal {
    if (left > right) return this.xor(right, left);
    if (left <= TRUE) return right ^ left;
    const sign = (left ^ right) & 1;
    return nodeOf(left) === nodeOf(right) ? sign : this.gate(Gate.XOR, left & ~1, right & ~1, FALSE) ^ sign;
  }

  iff(left: Literal, right: Literal): Literal {
    return not(this.xor(left, right));
  }

  ite(condition: Literal, then: Literal, otherwise: Literal): Literal {
    if (isNegated(condition)) return this.ite(not(condition), otherwise, then);
    if (condition === FALSE || then === otherwise) return otherwise;
    if (then === TRUE || then === condition) return this.or(condition, otherwise);
    if (then === FALSE || then === not(condition)) return this.and(not(condition), otherwise);
    if (otherwise === FALSE || otherwise === condition) return this.and(condition, then);
    if (otherwise === TRUE || otherwise === not(condition)) return this.or(not(condition), then);
    if (then === not(otherwise)) return this.xor(condition, otherwise);
    const sign = then & 1;
    return this.gate(Gate.ITE, condition, then ^ sign, otherwise ^ sign) ^ sign;
  }

  /** The conjunction, as a balanced tree. */
  all(literals: readonly Literal[], from = 0, to = literals.length): Literal {
    if (to - from <= 1) return to === from ? TRUE : literals[from];
    const middle = (from + to) >> 1;
    return this.and(this.all(literals, from, middle), this.all(literals, middle, to));
  }

  any(literals: readonly Literal[]): Literal {
    return not(this.all(literals.map(not)));
  }

  /** The nodes that the roots depend on, with their own and without node 0, in rising order. */
  nodesUnder(roots: Iterable<Literal>): Int32Array {
    const found = new Set<number>();
    for (const root of roots) found.add(nodeOf(root));
    for (const node of found) for (let at = 1; at < NODE; at++) found.add(nodeOf(this.nodes[node * NODE + at]));
    found.delete(0);
    return Int32Array.from(found).sort();
  }

  /** The values of the roots, where `valueOf` gives those of the bits. */
  evaluate(roots: readonly Literal[], valueOf: (bit: Literal) => boolean): boolean[] {
    const lanes = this.lanes();
    const nodes = this.nodesUnder(roots);
    for (const node of nodes) if (this.kind(node) === Gate.BIT) lanes[node] = valueOf(2 * node) ? -1 : 0;
    this.simulate(nodes, lanes);
    return roots.map((root) => (lanes[nodeOf(root)] !== 0) !== isNegated(root));
  }

  /** An array for `simulate`, which all callers share. */
  lanes(): Int32Array {
    return (this.scratch = withCapacity(this.scratch, this.size));
  }

  /** Evaluates 32 valuations at once: sets lanes[node] for the gates among `nodes`, from those of the bits. */
  simulate(nodes: Int32Array, lanes: Int32Array): void {
    const value = (literal: Literal): number => lanes[literal >> 1] ^ -(literal & 1);
    for (const node of nodes) {
      const kind = this.kind(node);
      const first = value(this.operand(node, 0));
      const second = value(this.operand(node, 1));
      if (kind === Gate.AND) lanes[node] = first & second;
      else if (kind === Gate.XOR) lanes[node] = first ^ second;
      else if (kind === Gate.ITE) lanes[node] = (first & second) | (~first & value(this.operand(node, 2)));
    }
  }

  private gate(kind: Gate, first: Literal, second: Literal, third: Literal): Literal {
    if (2 * this.size >= this.table.length) this.grow();
    const slot = this.find(kind, first, second, third);
    return 2 * (this.table[slot] ||= this.append(kind, first, second, third));
  }

  private append(kind: Gate, first: Literal, second: Literal, third: Literal): number {
    const at = this.size * NODE;
    const nodes = (this.nodes = withCapacity(this.nodes, at + NODE));
    nodes[at] = kind;
    nodes[at + 1] = first;
    nodes[at + 2] = second;
    nodes[at + 3] = third;
    return this.size++;
  }

  private find(kind: Gate, first: Literal, second: Literal, third: Literal): number {
    const { nodes, table } = this;
    const mask = table.length - 1;
    let hash = Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca6b) ^ Math.imul(third + kind, 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    for (let slot = (hash ^ (hash >>> 14)) & mask; ; slot = (slot + 1) & mask) {
      const at = table[slot] * NODE;
      if (at === 0) return slot;
      if (nodes[at] === kind && nodes[at + 1] === first && nodes[at + 2] === second && nodes[at + 3] === third)
        return slot;
    }
  }

  private grow(): void {
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(3 * this.size)));
    for (let node = 1; node < this.size; node++) {
      const kind = this.kind(node);
      if (kind === Gate.BIT) continue;
      this.table[this.find(kind, this.operand(node, 0), this.operand(node, 1), this.operand(node, 2))] = node;
    }
  }
}
