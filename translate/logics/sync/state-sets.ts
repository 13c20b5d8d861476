import type { Budget } from "../../../bes/base/budget.js";
import { IntList, withCapacity } from "../../../bes/base/int-list.js";
import { Steps, type Model, type State } from "../../model/model.js";
import { SequenceTable } from "../../model/sequence-table.js";

export type StateSet = number;

/** A long list counts towards the limit once more for each this many members, which bounds the memory. */
const MEMBERS_PER_SET = 128;

/** Numbered sets of states, each with the set of its successors. */
export class StateSets {
  private readonly table = new SequenceTable();
  /** By set: its successor set plus 1, or 0. */
  private successors = new Int32Array(0);
  private ends = new Uint8Array(0);
  private marks = new Uint8Array(0);
  private readonly found = new IntList();
  private readonly window = new Steps();
  private charged = 0;

  constructor(
    readonly model: Model,
    readonly budget: Budget,
  ) {}

  get size(): number {
    return this.table.size;
  }

  /** Counts a new list of this length towards `maxLasso`. Lists of one are no more than the model's states. */
  charge(length: number): void {
    if (length > 1) this.budget.enforce("maxLasso", (this.charged += 1 + Math.floor(length / MEMBERS_PER_SET)));
  }

  members(set: StateSet): Int32Array {
    const members = this.table.view(set);
    this.budget.spend(members.length + 1);
    return members;
  }

  /** `members` rise strictly. */
  of(members: Int32Array): StateSet {
    const before = this.table.size;
    const set = this.table.intern(members);
    if (set === before) this.charge(members.length);
    return set;
  }

  singleton(state: State): StateSet {
    return this.of(Int32Array.of(state));
  }

  /** True if a member has no step. */
  hasEnd(set: StateSet): boolean {
    this.after(set);
    return this.ends[set] === 1;
  }

  after(set: StateSet): StateSet {
    if (set < this.successors.length && this.successors[set] > 0) return this.successors[set] - 1;
    const { found, window } = this;
    this.successors = withCapacity(this.successors, set + 1);
    this.ends = withCapacity(this.ends, set + 1);
    found.length = 0;
    for (const state of this.members(set)) {
      this.model.steps(state, window);
      this.budget.spend(window.end - window.first);
      if (window.first === window.end) this.ends[set] = 1;
      const marks = (this.marks = withCapacity(this.marks, this.model.stateCount));
      for (let step = window.first; step < window.end; step++) {
        const target = window.targets[step];
        if (marks[target] === 0) found.push(target);
        marks[target] = 1;
      }
    }
    for (let index = 0; index < found.length; index++) this.marks[found.items[index]] = 0;
    const next = this.of(found.view().sort());
    this.successors[set] = next + 1;
    return next;
  }
}
