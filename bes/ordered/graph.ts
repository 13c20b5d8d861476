/** Values rise from `bottom` by `join`. No value may rise for ever. */
export interface OrderedDomain<Value> {
  readonly bottom: Value;
  /** The least upper bound. */
  join(left: Value, right: Value): Value;
  /** Needed where `===` does not tell. */
  equals?(left: Value, right: Value): boolean;
  /** Of the values waiting to be passed on, the one of least rank goes first. */
  rank?(value: Value): number;
}

/** The targets of one hyperedge, in order. It holds only during the call that it is given to. */
export interface Operands<Value> {
  readonly length: number;
  value(index: number): Value;
  weight(index: number): number;
}

/** Must be monotone: a higher operand never gives a lower result. */
export type EdgeFunction<Value> = (operands: Operands<Value>) => Value;

export interface EdgeWriter<Value> {
  /** Begins a hyperedge. Without targets it is a constant. */
  edge(evaluate: EdgeFunction<Value>): void;
  /** Adds a target to the hyperedge begun last. The weight, 0 by default, is not negative. */
  target(node: number, weight?: number): void;
}

/**
 * An abstract dependency graph (Enevoldsen, Larsen and Srba). Nodes are small whole numbers. The value of a node is the
 * join of its hyperedges' values, and the solution is the least such assignment.
 */
export interface DependencyGraph<Value> {
  readonly domain: OrderedDomain<Value>;
  /** True if a hyperedge is `bottom` as long as one of its targets is. They are then explored one at a time. */
  readonly strict?: boolean;
  /** Writes the hyperedges of a node. Called once for each node reached. */
  expand(node: number, edges: EdgeWriter<Value>): void;
}
