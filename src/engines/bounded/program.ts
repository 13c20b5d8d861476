import type { Budget } from "../../../bes/base/budget.js";
import { IntList } from "../../../bes/base/int-list.js";
import type { AspifWriter } from "../../../lp/ground/aspif.js";
import {
  FALSE,
  Gate,
  isNegated,
  nodeOf,
  not,
  type Circuit,
  type Literal,
} from "../../../translate/symbolic/circuit.js";

/** `head :- guard, premise`. The head and the premise are leaves; the guard does not depend on the head. */
export interface RecursiveRule {
  readonly head: Literal;
  readonly guard: Literal;
  readonly premise?: Literal;
}

/** Is there a choice of the leaves, other than the rules' heads, under which all of `required` hold? */
export interface CircuitProblem {
  readonly circuit: Circuit;
  readonly required: readonly Literal[];
  readonly rules?: readonly RecursiveRule[];
}

export type RuleWriter = Pick<AspifWriter, "newAtom" | "choose" | "define" | "forbid">;

/**
 * The logic program of a circuit: a choice for each leaf, and an atom for each gate that the problem depends on. A
 * conjunction that only one other reads becomes part of that one's body.
 */
export class CircuitProgram {
  /** The leaves that the program chooses. */
  readonly choices: Literal[] = [];
  /** By node; 0 if it has none. */
  private readonly atoms: Int32Array;
  /** By node: 1 if a single conjunction reads it, without negation; 2 if it is read in any other way. */
  private readonly readers: Uint8Array;
  private readonly rulesOf = new Map<number, RecursiveRule[]>();
  private readonly circuit: Circuit;
  private readonly body = new IntList();

  /** The literals in `kept` get atoms too. */
  constructor(
    { circuit, required, rules = [] }: CircuitProblem,
    private readonly writer: RuleWriter,
    private readonly budget: Budget,
    kept: readonly Literal[] = [],
  ) {
    this.circuit = circuit;
    this.atoms = new Int32Array(circuit.size);
    this.readers = new Uint8Array(circuit.size);
    for (const rule of rules) {
      const known = this.rulesOf.get(nodeOf(rule.head)) ?? [];
      this.rulesOf.set(nodeOf(rule.head), known);
      if (rule.guard !== FALSE) known.push(rule);
    }
    const nogoods = this.nogoodsOf(required);
    this.countReaders([...nogoods.flat(), ...kept]);
    const nodes = this.readers.reduce((list, readers, node) => (readers > 1 && list.push(node), list), [] as number[]);
    for (const node of nodes) {
      const isChosen = circuit.kind(node) === Gate.BIT && !this.rulesOf.has(node);
      this.atoms[node] = isChosen ? writer.choose(1) : writer.newAtom();
      if (isChosen) this.choices.push(2 * node);
    }
    for (const node of nodes) this.define(node);
    for (const nogood of nogoods) writer.forbid(...nogood.map((literal) => this.literal(literal)));
  }

  /** The program's literal; 0 if the problem does not depend on it. The constant false is an atom without rules. */
  literal(literal: Literal): number {
    return isNegated(literal) ? -this.atoms[nodeOf(literal)] : this.atoms[nodeOf(literal)];
  }

  /** A conjunction is required part by part, and a negated one is a single constraint. Neither needs an atom. */
  private nogoodsOf(required: readonly Literal[]): Literal[][] {
    const { circuit } = this;
    const nogoods: Literal[][] = [];
    const pending = new Set(required);
    for (const literal of pending) {
      const node = nodeOf(literal);
      const operands = [circuit.operand(node, 0), circuit.operand(node, 1)];
      if (circuit.kind(node) !== Gate.AND) nogoods.push([not(literal)]);
      else if (isNegated(literal)) nogoods.push(operands);
      else for (const operand of operands) pending.add(operand);
    }
    return nogoods;
  }

  private countReaders(roots: readonly Literal[]): void {
    const { circuit, readers } = this;
    const pending = new IntList();
    const read = (literal: Literal, byConjunction = false): void => {
      const node = nodeOf(literal);
      if (readers[node] === 0) pending.push(node);
      const mayMerge = byConjunction && !isNegated(literal) && circuit.kind(node) === Gate.AND;
      readers[node] = readers[node] === 0 && mayMerge ? 1 : 2;
    };
    for (const root of roots) read(root);
    while (pending.length > 0) {
      const node = pending.pop();
      const kind = circuit.kind(node);
      this.budget.spend(4);
      for (const { guard, premise = guard } of this.rulesOf.get(node) ?? [])
        [guard, premise].forEach((each) => read(each));
      if (kind === Gate.BIT || kind === Gate.CONSTANT) continue;
      read(circuit.operand(node, 0), kind === Gate.AND);
      read(circuit.operand(node, 1), kind === Gate.AND);
      if (kind === Gate.ITE) read(circuit.operand(node, 2));
    }
  }

  private define(node: number): void {
    const { circuit } = this;
    const [first, second] = [circuit.operand(node, 0), circuit.operand(node, 1)];
    const kind = circuit.kind(node);
    if (kind === Gate.AND) this.rule(node, [first, second]);
    else if (kind === Gate.BIT) {
      for (const { guard, premise } of this.rulesOf.get(node) ?? [])
        this.rule(node, premise ? [guard, premise] : [guard]);
    } else if (kind !== Gate.CONSTANT) {
      this.rule(node, [first, kind === Gate.XOR ? not(second) : second]);
      this.rule(node, [not(first), kind === Gate.XOR ? second : circuit.operand(node, 2)]);
    }
  }

  private rule(node: number, conjuncts: Literal[]): void {
    const { circuit, body } = this;
    body.length = 0;
    for (const literal of conjuncts) {
      const part = nodeOf(literal);
      if (this.readers[part] === 1) conjuncts.push(circuit.operand(part, 0), circuit.operand(part, 1));
      else body.push(this.literal(literal));
    }
    this.writer.define(this.atoms[node], true, body);
  }
}
