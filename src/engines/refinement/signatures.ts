import type { Budget } from "../../../bes/base/budget.js";
import { LimitError } from "../../../bes/base/errors.js";
import type { State } from "../../../translate/model/model.js";
import { SequenceTable } from "../../../translate/model/sequence-table.js";
import { TAU } from "../../../translate/equivalence/joint.js";
import type { FlatJoint } from "../../../translate/equivalence/flat.js";
import { MOST_ACTIONS, moveOf, MoveSet } from "../../../translate/equivalence/move-set.js";

/**
 * What a state can do, in terms of blocks. A tau step within a block is inert.
 * - "strong": its own moves.
 * - "gathered": the moves of all that it reaches by inert steps (Blom and Orzan). One modal operator tells any two such
 *   signatures apart, but together they may take quadratic room.
 * - "inductive": its own moves, with the signatures after its inert steps, unless one of those covers it all (Martens
 *   and Laveaux). This gives branching bisimilarity in linear room.
 */
export type SignatureKind = "strong" | "gathered" | "inductive";

/** A table of this many signatures still fits the processor's cache. */
const RENEW_AT = 1 << 12;

/** Numbers the signatures in one block at a time, from 0. */
export class Signatures {
  /** By state, for the block in hand. */
  readonly numbers: Int32Array;
  private table = new SequenceTable();
  private stored: Float64Array = new Float64Array(0);
  private base = 0;
  private block = 0;
  /** The last move of every signature, which sets this block's apart from earlier ones in the table. */
  private stamp = 2 ** 53;
  private readonly set = new MoveSet();

  constructor(
    private readonly joint: FlatJoint,
    private readonly blockOf: Int32Array,
    private readonly kind: SignatureKind,
    private readonly budget: Budget,
  ) {
    this.numbers = new Int32Array(joint.size);
    const { labels } = joint.table;
    for (let step = 0; step < labels.length; step++) {
      if (labels[step] >= MOST_ACTIONS) throw new LimitError(`more than ${MOST_ACTIONS} actions; use --solver local`);
    }
  }

  get count(): number {
    return this.table.size - this.base;
  }

  begin(block: number): void {
    if (this.table.size > RENEW_AT) this.table = new SequenceTable();
    this.base = this.table.size;
    this.block = block;
    this.stamp += 2;
  }

  /** But for the strong kind, states must come in ascending order, which puts each after its inert successors. */
  add(state: State): void {
    const { set, blockOf, numbers, block } = this;
    const { start, labels, targets } = this.joint.table;
    const abstract = this.kind !== "strong";
    let highest = -1;
    set.length = 0;
    for (let step = start[state], end = start[state + 1]; step < end; step++) {
      const target = targets[step];
      if (abstract && labels[step] === TAU && blockOf[target] === block) {
        highest = Math.max(highest, numbers[target]);
        if (this.kind === "inductive") set.add(-1 - numbers[target]);
        else for (const move of this.movesOf(numbers[target])) set.add(move);
      } else set.add(moveOf(labels[step], blockOf[target]));
    }
    this.budget.spend(set.length + 1);
    set.settle();
    if (highest >= 0 && this.kind === "inductive" && this.isCoveredBy(highest)) {
      numbers[state] = highest;
      return;
    }
    set.add(this.stamp);
    numbers[state] = this.table.intern(set.words, 2 * set.length) - this.base;
    if (highest >= 0) this.budget.enforce("maxVariables", this.table.end(this.table.size - 1));
  }

  private movesOf(number: number): Float64Array {
    const { table } = this;
    if (this.stored.buffer !== table.items.buffer)
      this.stored = new Float64Array(table.items.buffer, 0, table.items.length >> 1);
    return this.stored.subarray(table.start(this.base + number) / 2, table.end(this.base + number) / 2 - 1);
  }

  /** The set's first move is the inert step to `number`. Are all its others in that signature? */
  private isCoveredBy(number: number): boolean {
    const { set } = this;
    if (set.length === 1) return true;
    const moves = this.movesOf(number);
    for (let index = 1, low = 0; index < set.length; index++) {
      for (let high = moves.length; low < high;) {
        const middle = (low + high) >> 1;
        if (moves[middle] < set.moves[index]) low = middle + 1;
        else high = middle;
      }
      if (moves[low] !== set.moves[index]) return false;
    }
    return true;
  }
}
