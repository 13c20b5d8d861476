/** A formula of a `FormulaGraph`. The lowest bit negates it, so that negation costs nothing. */
export type GraphNode = number;
export const FALSE_FORMULA: GraphNode = 0;
export const TRUE_FORMULA: GraphNode = 1;

export const not = (node: GraphNode): GraphNode => node ^ 1;
export const isNegated = (node: GraphNode): boolean => (node & 1) === 1;

/** A set of labels, one bit for each. */
export type LabelSet = bigint;

/** As in an equation system, even is ν and odd is μ. */
export const LEAST = 1;
export const GREATEST = 2;
/** For a node that decides no cycle: each cycle through it has a higher priority, or goes into the past. */
export const NO_PRIORITY = 0;

export type Definition =
  | { readonly kind: "letter"; readonly letter: number }
  | { readonly kind: "or"; readonly operands: readonly GraphNode[] }
  | { readonly kind: "diamond"; readonly labels: LabelSet; readonly operand: GraphNode }
  /** The operand held one step ago. False at the root. */
  | { readonly kind: "previous"; readonly operand: GraphNode }
  | { readonly kind: "fixpoint"; readonly priority: number; operand: GraphNode };

/**
 * The mu-calculus with a past operator, as a graph in which a variable is an edge back to its fixpoint. Every logic is
 * translated to this. The highest priority on a cycle tells whether it may be unfolded for ever.
 */
export class FormulaGraph {
  private readonly definitions: Definition[] = [];
  private readonly interned = new Map<string, GraphNode>();

  constructor(readonly allLabels: LabelSet = 1n) {
    this.intern("or", { kind: "or", operands: [] });
  }

  /** Of the node without its negation. */
  definition(node: GraphNode): Definition {
    return this.definitions[node >> 1];
  }

  letter(letter: number): GraphNode {
    return this.intern(`letter ${letter}`, { kind: "letter", letter });
  }

  disjuncts(node: GraphNode): readonly GraphNode[] {
    const definition = this.definition(node);
    return definition.kind === "or" && !isNegated(node) ? definition.operands : [node];
  }

  or(parts: readonly GraphNode[]): GraphNode {
    const distinct = new Set(parts.flatMap((part) => this.disjuncts(part)));
    const operands = [...distinct].sort((a, b) => a - b);
    if (distinct.has(TRUE_FORMULA) || operands.some((operand) => distinct.has(not(operand)))) return TRUE_FORMULA;
    if (operands.length <= 1) return operands[0] ?? FALSE_FORMULA;
    return this.intern(`or ${operands.join()}`, { kind: "or", operands });
  }

  and(parts: readonly GraphNode[]): GraphNode {
    return not(this.or(parts.map(not)));
  }

  diamond(operand: GraphNode, labels = this.allLabels): GraphNode {
    if (operand === FALSE_FORMULA || labels === 0n) return FALSE_FORMULA;
    return this.intern(`diamond ${labels} ${operand}`, { kind: "diamond", labels, operand });
  }

  previous(operand: GraphNode, atRoot = false): GraphNode {
    if (atRoot) return not(this.previous(not(operand)));
    return operand === FALSE_FORMULA ? operand : this.intern(`previous ${operand}`, { kind: "previous", operand });
  }

  /** A fixpoint whose body `define` gives later. */
  declare(priority: number): GraphNode {
    return 2 * (this.definitions.push({ kind: "fixpoint", priority, operand: FALSE_FORMULA }) - 1);
  }

  define(fixpoint: GraphNode, body: GraphNode): GraphNode {
    Object.assign(this.definition(fixpoint), { operand: body });
    return fixpoint;
  }

  /** Fixpoints with the same key are one node. */
  fixpoint(key: string, priority: number, body: (self: GraphNode) => GraphNode): GraphNode {
    const known = this.interned.get(key);
    if (known !== undefined) return known;
    const self = this.declare(priority);
    this.interned.set(key, self);
    return this.define(self, body(self));
  }

  private intern(key: string, definition: Definition): GraphNode {
    let node = this.interned.get(key);
    if (node === undefined) this.interned.set(key, (node = 2 * (this.definitions.push(definition) - 1)));
    return node;
  }
}
