import type { Holder, Manager } from "../../../../bes/bdd/manager.js";
import { FALSE, type Bdd } from "../../../../bes/bdd/table.js";
import { Gate, isNegated, nodeOf, TRUE, type Circuit, type Literal } from "../../../../translate/symbolic/circuit.js";

/** The operands of the conjunction that the literals make, as far down as AND gates go. */
export function conjunctsOf(circuit: Circuit, literals: readonly Literal[]): Literal[] {
  const found = new Set<Literal>([TRUE]);
  const conjuncts: Literal[] = [];
  for (let pending = literals.toReversed(), literal; (literal = pending.pop()) !== undefined;) {
    if (found.has(literal)) continue;
    found.add(literal);
    if (isNegated(literal) || circuit.kind(nodeOf(literal)) !== Gate.AND) conjuncts.push(literal);
    else pending.push(circuit.operand(nodeOf(literal), 1), circuit.operand(nodeOf(literal), 0));
  }
  return conjuncts;
}

/** Makes the diagrams of some literals, gate by gate. It lets go of a gate's diagram once all its readers have theirs. */
export class GateDiagrams implements Holder {
  private readonly nodes: Int32Array;
  private readonly diagrams = new Map<number, Bdd>([[0, FALSE]]);
  private readonly readersLeft = new Map<number, number>([[0, Infinity]]);
  private done = 0;

  /** `variableOf` gives the variable of a leaf. The caller must hold this object. */
  constructor(
    private readonly manager: Manager,
    private readonly circuit: Circuit,
    private readonly variableOf: (leaf: Literal) => number,
    literals: readonly Literal[],
  ) {
    this.nodes = circuit.nodesUnder(literals);
    for (const literal of literals) this.addReaders(literal, 1);
    for (const node of this.nodes) for (const operand of this.operandsOf(node)) this.addReaders(operand, 1);
  }

  roots(): Iterable<Bdd> {
    return this.diagrams.values();
  }

  /** Of one of the literals. After an interruption, the next call goes on from the last finished gate. */
  diagram(literal: Literal): Bdd {
    for (; this.done < this.nodes.length; this.done++) {
      const node = this.nodes[this.done];
      this.diagrams.set(
        node,
        this.manager.scope(() => this.build(node)),
      );
      for (const operand of this.operandsOf(node)) this.addReaders(operand, -1);
    }
    return this.known(literal);
  }

  private known(literal: Literal): Bdd {
    return (this.diagrams.get(nodeOf(literal)) as Bdd) ^ Number(isNegated(literal));
  }

  private operandsOf(node: number): Literal[] {
    return [this.circuit.operand(node, 0), this.circuit.operand(node, 1), this.circuit.operand(node, 2)];
  }

  private addReaders(literal: Literal, change: number): void {
    const left = (this.readersLeft.get(nodeOf(literal)) ?? 0) + change;
    this.readersLeft.set(nodeOf(literal), left);
    if (left === 0) this.diagrams.delete(nodeOf(literal));
  }

  private build(node: number): Bdd {
    const { manager } = this;
    const kind = this.circuit.kind(node);
    if (kind === Gate.BIT) return manager.variable(this.variableOf(2 * node));
    const [first, second, third] = this.operandsOf(node).map((operand) => this.known(operand));
    if (kind === Gate.ITE) return manager.ite(first, second, third);
    return kind === Gate.AND ? manager.and(first, second) : manager.xor(first, second);
  }
}
