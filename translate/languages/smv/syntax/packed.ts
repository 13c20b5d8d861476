import { withCapacity } from "../../../../bes/base/int-list.js";
import type { Expression, Operator, Selector } from "./tree.js";

/** Stands for a node of a PackedTrees. 0 is none. */
export type Node = number;

/** A "field" is a selector `.name`. The children of a chain are operand, "operator", operand, … */
const KINDS = [
  "boolean",
  "number",
  "word",
  "reference",
  "apply",
  "chain",
  "case",
  "set",
  "array",
  "field",
  "operator",
] as const;
type Kind = (typeof KINDS)[number];

/** The fields of a node. TEXT holds the kind in its low four bits, and above them the number of its name or symbol. */
const [TEXT, AT, FIRST_CHILD, SIBLING, NODE] = [0, 1, 2, 3, 4];
const NO_CHILDREN: readonly never[] = [];

/** The expressions of one text, at 16 bytes a node. As objects, those of a large file would take ten times as much. */
export class PackedTrees {
  private nodes: Int32Array;
  private count = 1;
  private readonly texts = [""];
  private readonly numbers = new Map<string, number>();

  /** Room that is never written takes no memory, so this reserves enough for most texts of that length. */
  constructor(textLength: number) {
    this.nodes = new Int32Array(NODE * (16 + (textLength >> 1)));
  }

  /** A number has no children, and keeps its value in their place. One beyond 32 bits keeps its text. */
  addNumber(digits: string, at: number): Node {
    const value = Number(digits);
    return value === (value | 0) ? this.add("number", "", at, value) : this.add("number", digits, at);
  }

  number(node: Node): number {
    return Number(this.text(node) || this.nodes[node * NODE + FIRST_CHILD]);
  }

  /** Lets go of what only adding needs. */
  finish(): void {
    this.numbers.clear();
  }

  /** The children are `first` and those linked after it. */
  add(kind: Kind, text: string, at: number, first: Node = 0): Node {
    let number = text === "" ? 0 : this.numbers.get(text);
    if (number === undefined) this.numbers.set(text, (number = this.texts.push(text) - 1));
    const start = this.count * NODE;
    const nodes = (this.nodes = withCapacity(this.nodes, start + NODE));
    nodes[start + TEXT] = (number << 4) | KINDS.indexOf(kind);
    nodes[start + AT] = at;
    nodes[start + FIRST_CHILD] = first;
    return this.count++;
  }

  /** Makes `next` the sibling after `node`, if there is one, and gives `next`. */
  link(node: Node, next: Node): Node {
    if (node !== 0) this.nodes[node * NODE + SIBLING] = next;
    return next;
  }

  /** Links the nodes, and gives the first. */
  list(nodes: readonly Node[]): Node {
    nodes.reduce((last, next) => this.link(last, next), 0);
    return nodes[0] ?? 0;
  }

  kind(node: Node): Kind {
    return KINDS[this.nodes[node * NODE + TEXT] & 15];
  }

  text(node: Node): string {
    return this.texts[this.nodes[node * NODE + TEXT] >>> 4];
  }

  at(node: Node): number {
    return this.nodes[node * NODE + AT];
  }

  /** What `make` gives for each child, leaving out undefined. */
  children<Child>(node: Node, make: (child: Node) => Child | undefined): readonly Child[] {
    let child = this.nodes[node * NODE + FIRST_CHILD];
    if (child === 0 || this.kind(node) === "number") return NO_CHILDREN;
    const found: Child[] = [];
    for (; child !== 0; child = this.nodes[child * NODE + SIBLING]) {
      const made = make(child);
      if (made !== undefined) found.push(made);
    }
    return found;
  }

  expression(node: Node): Expression {
    return new Unpacked(this, node) as Expression;
  }
}

/** Has the properties of every kind of Expression. Each read of a list makes it anew. */
class Unpacked {
  constructor(
    private readonly trees: PackedTrees,
    private readonly node: Node,
  ) {}

  get kind(): Kind {
    return this.trees.kind(this.node);
  }
  get at(): number {
    return this.trees.at(this.node);
  }
  get name(): string {
    return this.trees.text(this.node);
  }
  get symbol(): string {
    return this.name;
  }
  get value(): boolean | number {
    return this.kind === "boolean" ? this.name === "TRUE" : this.trees.number(this.node);
  }
  get selectors(): readonly Selector[] {
    const { trees } = this;
    return trees.children(this.node, (child) =>
      trees.kind(child) === "field" ? trees.text(child) : trees.expression(child),
    );
  }
  get operands(): readonly Expression[] {
    const { trees } = this;
    return trees.children(this.node, (child) =>
      trees.kind(child) === "operator" ? undefined : trees.expression(child),
    );
  }
  get operators(): readonly Operator[] {
    const { trees } = this;
    return trees.children(this.node, (child) =>
      trees.kind(child) === "operator" ? new Unpacked(trees, child) : undefined,
    );
  }
}
