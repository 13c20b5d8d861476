import type { Budget } from "../../../bes/base/budget.js";
import { NONE, withCapacity } from "../../../bes/base/int-list.js";
import type { ModelPath } from "../../../translate/model/path.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { Gate, nodeOf, type Circuit, type Literal } from "../../../translate/symbolic/circuit.js";

/** One bit of the state. */
export interface Latch {
  readonly bit: Literal;
  /** Reads only latches whose first value is free, and such a latch has its own `bit` here. */
  readonly initial: Literal;
  readonly next: Literal;
}

/** The values of a machine's literals at one position of a path. */
export type Snapshot = (literal: Literal) => boolean;

/** Something that must be ruled out before a proof counts, such as a division by zero. */
export interface Hazard {
  readonly when: Literal;
  /** True if it is about finding the initial states, and reads no latch. */
  readonly isInitial?: boolean;
  /** Undefined if the machine has too few bits for the model. */
  error(snapshot: Snapshot): Error | undefined;
}

/** A name of the user's, for the exported program: `literal` says that the fact holds at a position, or of its step. */
export interface NamedLiteral {
  readonly predicate: string;
  readonly terms: readonly (string | number)[];
  readonly literal: Literal;
  readonly isOfStep: boolean;
}

/** A model as a sequential circuit, as in AIGER. Every leaf that is no latch is an input, chosen anew at each position. */
export interface Machine {
  readonly circuit: Circuit;
  readonly latches: readonly Latch[];
  /** Holds in the initial states. */
  readonly initial: Literal;
  /** Holds in every state, so induction may assume it. */
  readonly valid: Literal;
  /** The inputs give a step. */
  readonly step: Literal;
  readonly hazards: readonly Hazard[];
  /** For the atoms that the machine was made for. */
  literalOf(atom: Condition): Literal;
  /** Replays the path on the explicit semantics. For a lasso, the last snapshot's state is that at `loop`. */
  replay(snapshots: readonly Snapshot[], loop: number | undefined): ModelPath;
  names(): Iterable<NamedLiteral>;
}

/** Copies gates from one circuit to another, with other literals for the leaves. Constants then simplify the copy. */
export class Substitution {
  /** By node: its copy plus one, or 0. */
  private copies: Int32Array = new Int32Array(0);

  constructor(
    private readonly from: Circuit,
    private readonly into: Circuit,
    private readonly budget: Budget,
    private readonly leaf: (bit: Literal) => Literal = () => into.newBit(),
  ) {}

  set(bit: Literal, value: Literal): void {
    this.copies = withCapacity(this.copies, this.from.size);
    this.copies[nodeOf(bit)] = value + 1;
  }

  readonly of = (root: Literal): Literal => {
    const { from, into } = this;
    const copies = (this.copies = withCapacity(this.copies, from.size));
    copies[0] = 1;
    const copyOf = (literal: Literal): Literal =>
      copies[nodeOf(literal)] === 0 ? NONE : (copies[nodeOf(literal)] - 1) ^ (literal & 1);
    for (const stack = [nodeOf(root)]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      const kind = from.kind(node);
      const first = copyOf(from.operand(node, 0));
      const second = copyOf(from.operand(node, 1));
      const third = copyOf(from.operand(node, 2));
      if (copies[node] !== 0) stack.pop();
      else if (first === NONE) stack.push(nodeOf(from.operand(node, 0)));
      else if (second === NONE) stack.push(nodeOf(from.operand(node, 1)));
      else if (third === NONE) stack.push(nodeOf(from.operand(node, 2)));
      else if (kind === Gate.BIT) copies[node] = this.leaf(2 * node) + 1;
      else if (kind === Gate.AND) copies[node] = into.and(first, second) + 1;
      else copies[node] = (kind === Gate.XOR ? into.xor(first, second) : into.ite(first, second, third)) + 1;
      this.budget.spend(2);
    }
    return copyOf(root);
  };
}
