import { predecessors } from "../../../bes/analysis/predecessors.js";
import type { Budget } from "../../../bes/base/budget.js";
import { IntList } from "../../../bes/base/int-list.js";
import type { Edges } from "../../../bes/system.js";
import type { State } from "../../../translate/model/model.js";
import { silentEdges, type FlatJoint } from "../../../translate/equivalence/flat.js";
import { Partition } from "./partition.js";
import { Signatures, type SignatureKind } from "./signatures.js";

/** A block waits while there is other work if it has this many steps to look at for each state that was marked. */
const HEAVY = 64;

/**
 * Signature refinement that looks only at states with a successor in a new block, as Jacobs and Wißmann do. These are
 * marked. The unmarked states of a block all have one signature, which no marked state has. For the strong kind this
 * costs O(d m log n) with at most d steps a state; letting heavy blocks wait keeps d from mattering in practice.
 */
class Refiner {
  readonly partition: Partition;
  private readonly signatures: Signatures;
  private readonly sources: Edges;
  private readonly silentSources?: Edges;
  private queue = new IntList();
  private waiting = new IntList();
  private readonly ends = new IntList();
  private readonly scratch: Int32Array;

  constructor(
    private readonly joint: FlatJoint,
    kind: SignatureKind,
    private readonly budget: Budget,
  ) {
    this.partition = new Partition(joint.size);
    this.signatures = new Signatures(joint, this.partition.blockOf, kind, budget);
    this.sources = predecessors(joint.table, budget);
    if (kind !== "strong") this.silentSources = predecessors(silentEdges(joint), budget);
    this.scratch = new Int32Array(joint.size);
  }

  run(untilApart: boolean): void {
    const { joint, partition } = this;
    const { observations } = joint;
    this.divideBy(0, observations, observations.reduce((most, each) => Math.max(most, each), 0) + 1);
    for (let state = 0; state < joint.size; state++) this.mark(state);
    const period = joint.left.length + joint.right.length;
    for (let steps = 0; this.queue.length + this.waiting.length > 0;) {
      const forced = this.queue.length === 0;
      const round = forced ? this.waiting : this.queue;
      this[forced ? "waiting" : "queue"] = new IntList();
      for (let next = 0; next < round.length; next++) {
        if (untilApart && steps++ % period === 0 && !sidesAgree(joint, partition)) return;
        const block = round.items[next];
        if (this.spreadMarks(block, forced ? Infinity : HEAVY * partition.marked[block])) this.split(block);
        else this.waiting.push(block);
      }
    }
  }

  private mark(state: State): void {
    const { partition } = this;
    if (partition.isMarked[state] === 0 && partition.mark(state)) this.queue.push(partition.blockOf[state]);
  }

  /** Marks what reaches a marked state by inert steps. Gives up once the marked states have too many steps. */
  private spreadMarks(block: number, mostCost: number): boolean {
    const { members, first, marked, blockOf } = this.partition;
    const { start } = this.joint.table;
    const silent = this.silentSources;
    let cost = 0;
    for (let at = first[block]; at < first[block] + marked[block]; at++) {
      const state = members[at];
      cost += start[state + 1] - start[state];
      if (cost > mostCost) return false;
      if (!silent) continue;
      for (let edge = silent.start[state]; edge < silent.start[state + 1]; edge++) {
        if (blockOf[silent.targets[edge]] === block) this.mark(silent.targets[edge]);
      }
      this.budget.spend(silent.start[state + 1] - silent.start[state]);
    }
    return true;
  }

  private split(whole: number): void {
    const { partition, signatures, ends } = this;
    const { members } = partition;
    const oldCount = partition.count;
    const from = partition.first[whole];
    const to = from + partition.marked[whole];
    partition.unmark(whole);
    if (to < partition.end[whole]) {
      ends.length = 0;
      ends.push(to);
      ends.push(partition.end[whole]);
      partition.divide(whole, ends);
    }
    if (to - from > 1) {
      const block = partition.blockOf[members[from]];
      if (this.silentSources)
        members
          .subarray(from, to)
          .sort()
          .forEach((state, index) => partition.place(state, from + index));
      signatures.begin(block);
      for (let at = from; at < to; at++) signatures.add(members[at]);
      if (signatures.count > 1) this.divideBy(block, signatures.numbers, signatures.count);
    }
    this.announce(oldCount);
  }

  /** A counting sort of the block by `numbers`, which lie below `count`. */
  private divideBy(block: number, numbers: Int32Array, count: number): void {
    const { partition, ends, scratch } = this;
    const from = partition.first[block];
    const to = partition.end[block];
    ends.length = 0;
    ends.reserve(count + 1);
    const next = ends.items.fill(0, 0, count + 1);
    for (let at = from; at < to; at++) next[numbers[(scratch[at] = partition.members[at])] + 1]++;
    next[0] = from;
    for (let number = 1; number < count; number++) next[number] += next[number - 1];
    for (let at = from; at < to; at++) partition.place(scratch[at], next[numbers[scratch[at]]]++);
    for (let number = 0, last = from; number < count; number++)
      if (next[number] > last) ends.push((last = next[number]));
    partition.divide(block, ends);
  }

  /** Marks the states whose signatures mention a block from `oldCount` on. */
  private announce(oldCount: number): void {
    const { partition, scratch } = this;
    const { members, first, end, isMarked } = partition;
    const { start, targets } = this.sources;
    // Marking reorders members, so they are copied first.
    let moved = 0;
    for (let block = oldCount; block < partition.count; block++) {
      for (let at = first[block]; at < end[block]; at++) scratch[moved++] = members[at];
    }
    for (let index = 0; index < moved; index++) {
      const state = scratch[index];
      // Its tau steps to the old block are no longer inert.
      if (this.silentSources) this.mark(state);
      const last = start[state + 1];
      for (let edge = start[state]; edge < last; edge++) if (isMarked[targets[edge]] === 0) this.mark(targets[edge]);
      this.budget.spend(last - start[state] + 1);
    }
  }
}

/** Do the initial states of both sides lie in the same blocks? */
export function sidesAgree({ left, right }: FlatJoint, { blockOf }: Partition): boolean {
  if (left.length === 1 && right.length === 1) return blockOf[left[0]] === blockOf[right[0]];
  const [one, two] = [left, right].map((states) => new Set(states.map((state) => blockOf[state])));
  return one.size === two.size && [...one].every((block) => two.has(block));
}

/**
 * The classes of strong or branching bisimilarity. The latter needs a system from `withoutSilentCycles`. With
 * `untilApart`, refinement stops once the two sides differ.
 */
export function refine(joint: FlatJoint, kind: SignatureKind, untilApart: boolean, budget: Budget): Partition {
  const refiner = new Refiner(joint, kind, budget);
  refiner.run(untilApart);
  return refiner.partition;
}
