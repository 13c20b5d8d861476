import { NONE } from "../../../bes/base/int-list.js";
import { remembered, type StateTest } from "../../modal/tests.js";
import type { State } from "../../model/model.js";
import { SequenceTable } from "../../model/sequence-table.js";
import type { StateSets } from "./state-sets.js";

/**
 * What matters of the paths from a state at depth 0, 1, 2, … (Chatterjee and Doyen). Positions are numbered as they are
 * found, and each has at most one successor, so they form a lasso or come to an end.
 */
export interface Lasso {
  readonly size: number;
  start(state: State): number;
  isGoal(position: number): boolean;
  /** NONE where no later depth can be a goal. */
  next(position: number): number;
}

/** For UA and GFA, a position is the set of states at that depth. A path that has ended meets no others. */
export function everyPathLasso(sets: StateSets, left: StateTest, right: StateTest): Lasso {
  const mayGoOn = remembered((set) => sets.members(set).every(left) && !sets.hasEnd(set));
  return {
    get size() {
      return sets.size;
    },
    start: (state) => sets.singleton(state),
    isGoal: remembered((set) => sets.members(set).every(right)),
    next: (set) => (mayGoOn(set) ? sets.after(set) : NONE),
  };
}

/**
 * For UE, a position is the set of states at that depth, then for each earlier depth the part of it that is reached
 * through a state with `left` there. Each of these sets must meet `right`. Equal parts are kept once.
 */
export function somePathLasso(sets: StateSets, left: StateTest, right: StateTest): Lasso {
  const positions = new SequenceTable();
  const meetsRight = remembered((set) => sets.members(set).some(right));
  const empty = sets.of(new Int32Array(0));
  return {
    get size() {
      return positions.size;
    },
    start: (state) => positions.intern(Int32Array.of(sets.singleton(state))),
    isGoal: (position) => positions.view(position).every(meetsRight),
    next(position) {
      const now = positions.view(position);
      sets.budget.spend(now.length);
      const all = sets.after(now[0]);
      const parts = new Set(now.subarray(1).map((part) => sets.after(part)));
      parts.add(sets.after(sets.of(sets.members(now[0]).filter(left))));
      if (parts.has(empty)) return NONE;
      parts.delete(all);
      const later = new Int32Array(parts.size + 1);
      later.set([...parts], 1);
      later.subarray(1).sort();
      later[0] = all;
      const before = positions.size;
      const next = positions.intern(later);
      if (next === before) sets.charge(later.length);
      return next;
    },
  };
}
