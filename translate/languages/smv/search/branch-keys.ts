import { IntList, NONE } from "../../../../bes/base/int-list.js";
import { PairTable } from "../../../../bes/base/pair-table.js";
import type { Slot } from "../terms/term.js";

/** With fewer branches for each slot among the keys, trying every key is faster than looking them up. */
const INDEXED_FROM = 16;

/** Finds the branches of a disjunction that may hold in a state, without trying all of a long table of steps. */
export class BranchKeys {
  private readonly found = new IntList();
  private readonly slots: readonly Slot[];
  /** The branches of one key, or of none, are a rising list. It starts at `first` and goes on through `next`. */
  private readonly lists: { readonly first: PairTable; readonly next: Int32Array } | undefined;

  /** Branch i can hold only if the closed slot keys[2i] has the value keys[2i + 1]. NONE and 0 stand for no such key. */
  constructor(private readonly keys: Int32Array) {
    const count = keys.length / 2;
    const slots = new Set<Slot>();
    for (let index = 0; index < count; index++) slots.add(keys[2 * index]);
    this.slots = [...slots];
    if (count < INDEXED_FROM * slots.size) return;
    const { first, next } = (this.lists = { first: new PairTable(), next: new Int32Array(count) });
    for (let index = count - 1; index >= 0; index--) {
      next[index] = first.get(keys[2 * index] + 1, keys[2 * index + 1]);
      first.set(keys[2 * index] + 1, keys[2 * index + 1], index);
    }
  }

  /** In rising order. The list holds until the next call. */
  candidates(values: Int32Array): IntList {
    const { found, keys, lists } = this;
    found.length = 0;
    if (!lists) {
      for (let at = 0; at < keys.length; at += 2)
        if (keys[at] === NONE || values[keys[at]] === keys[at + 1]) found.push(at >> 1);
      return found;
    }
    for (const slot of this.slots) {
      let index = lists.first.get(slot + 1, slot === NONE ? 0 : values[slot]);
      for (; index !== NONE; index = lists.next[index]) found.push(index);
    }
    if (this.slots.length > 1) found.view().sort();
    return found;
  }
}
