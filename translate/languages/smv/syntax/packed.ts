import { withCapacity } from "../../../../bes/base/int-list.js";
import type { Expression, Operator, Selector } from "./tree.js";

/** Stands for a node of a PackedTrees. 0 is none. */
export type Node = number;

/** A "field" is a selector `.name`. The children of a chain are operand, "operator", operand, … */
const KINDS = [
  "reference",
  "number",
  "field",
  "word",
  "operator",
  "chain",
  "apply",
  "boolean",
  "case",
  "set",
  "array",
] as const;
/** The text of the first so many kinds stands in the source, at the node's own offset. */
const VERBATIM_KINDS = 4;
type Kind = (typeof KINDS)[number];

/**
 * The fields of a node, which is known by the index of its first. TEXT holds the kind in its low four bits, then
 * HAS_CHILD, and from TEXT_SHIFT on the length of a verbatim text or the number of a symbol. A leaf has no FIRST_CHILD.
 */
const [TEXT, AT, SIBLING, FIRST_CHILD] = [0, 1, 2, 3];
const [HAS_CHILD, TEXT_SHIFT] = [16, 5];
const NO_CHILDREN: readonly never[] = [];

/** The expressions of one text, at 12 or 16 bytes a node. As objects, those of a large file would take ten times as much. */
export class PackedTrees {
  private nodes: Int32Array;
  private length = 1;
  private readonly symbols = [""];
  private readonly symbolNumbers = new Map<string, number>();

  /** Room that is never written takes no memory, so this reserves enough for most texts of that length. */
  constructor(private readonly source: string) {
    this.nodes = new Int32Array(64 + 2 * source.length);
  }

  /** The children are `first` and those linked after it. */
  add(kind: Kind, text: string, at: number, first: Node = 0): Node {
    let number = text === "" ? 0 : this.symbolNumbers.get(text);
    if (number === undefined) this.symbolNumbers.set(text, (number = this.symbols.push(text) - 1));
    return this.push(kind, number, at, first);
  }

  /** For the kinds whose text stands in the source, from `at` to `end`. */
  addVerbatim(kind: Kind, at: number, end: number, first: Node = 0): Node {
    return this.push(kind, end - at, at, first);
  }

  private push(kind: Kind, text: number, at: number, first: Node): Node {
    let code = 0;
    while (KINDS[code] !== kind) code++;
    const node = this.length;
    if (node + FIRST_CHILD >= this.nodes.length) this.nodes = withCapacity(this.nodes, node + FIRST_CHILD + 1);
    const { nodes } = this;
    nodes[node + TEXT] = (text << TEXT_SHIFT) | (first === 0 ? 0 : HAS_CHILD) | code;
    nodes[node + AT] = at;
    nodes[node + FIRST_CHILD] = first;
    this.length += first === 0 ? FIRST_CHILD : FIRST_CHILD + 1;
    return node;
  }

  /** Makes `next` the sibling after `node`, if there is one, and gives `next`. */
  link(node: Node, next: Node): Node {
    if (node !== 0) this.nodes[node + SIBLING] = next;
    return next;
  }

  /** Links the nodes, and gives the first. */
  list(nodes: readonly Node[]): Node {
    nodes.reduce((last, next) => this.link(last, next), 0);
    return nodes[0] ?? 0;
  }

  kind(node: Node): Kind {
    return KINDS[this.nodes[node + TEXT] & 15];
  }

  text(node: Node): string {
    const field = this.nodes[node + TEXT];
    return (field & 15) < VERBATIM_KINDS
      ? this.source.slice(this.at(node), this.at(node) + (field >>> TEXT_SHIFT))
      : this.symbols[field >>> TEXT_SHIFT];
  }

  at(node: Node): number {
    return this.nodes[node + AT];
  }

  /** A node like this one, with copies of its first so many children. The copies share theirs. */
  truncated(node: Node, count: number): Node {
    const copy = (original: Node, first: Node): Node =>
      this.push(this.kind(original), this.nodes[original + TEXT] >>> TEXT_SHIFT, this.at(original), first);
    const children = this.children(node, (child) => child).slice(0, count);
    return copy(node, this.list(children.map((child) => copy(child, this.firstChild(child)))));
  }

  /** The value of a number. */
  number(node: Node): number {
    const from = this.at(node);
    const end = from + (this.nodes[node + TEXT] >>> TEXT_SHIFT);
    let value = 0;
    for (let at = from; at < end; at++) value = 10 * value + this.source.charCodeAt(at) - /* 0 */ 0x30;
    return value;
  }

  firstChild(node: Node): Node {
    return this.nodes[node + TEXT] & HAS_CHILD ? this.nodes[node + FIRST_CHILD] : 0;
  }

  sibling(node: Node): Node {
    return this.nodes[node + SIBLING];
  }

  /** What `make` gives for each child, leaving out undefined. */
  children<Child>(node: Node, make: (child: Node) => Child | undefined): readonly Child[] {
    let child = this.firstChild(node);
    if (child === 0) return NO_CHILDREN;
    const found: Child[] = [];
    for (; child !== 0; child = this.sibling(child)) {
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
    readonly node: Node,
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
  get count(): number {
    let count = 0;
    for (let child = this.trees.firstChild(this.node); child !== 0; child = this.trees.sibling(child)) count++;
    return count;
  }
  get first(): Expression | undefined {
    const node = this.trees.firstChild(this.node);
    return node === 0 ? undefined : this.trees.expression(node);
  }
  get next(): Expression | undefined {
    const { trees } = this;
    const node = trees.sibling(this.node);
    return node === 0 ? undefined : trees.expression(trees.kind(node) === "operator" ? trees.sibling(node) : node);
  }
  get operator(): Operator | undefined {
    const node = this.trees.sibling(this.node);
    return node === 0 ? undefined : new Unpacked(this.trees, node);
  }
  get selectors(): readonly Selector[] {
    const { trees } = this;
    if (trees.firstChild(this.node) === 0) return NO_CHILDREN;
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
  head(count: number): Expression {
    return this.trees.expression(this.trees.truncated(this.node, 2 * count - 1));
  }
  get operators(): readonly Operator[] {
    const { trees } = this;
    return trees.children(this.node, (child) =>
      trees.kind(child) === "operator" ? new Unpacked(trees, child) : undefined,
    );
  }
}
