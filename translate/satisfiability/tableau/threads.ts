import { NONE } from "../../../bes/base/int-list.js";
import { SequenceTable } from "../../model/sequence-table.js";
import { GREATEST, LEAST } from "../formulas/graph.js";
import type { Regions } from "./regions.js";

/** Where a thread is kept: a region that it may stay in, and the node of the tree that holds it. */
export interface Mark {
  readonly region: number;
  readonly holder: number;
  /** True if it has met the region's threshold during this step. */
  readonly isAccepted: boolean;
}

export interface Thread extends Mark {
  readonly subformula: number;
}

/** Holds every thread that no other node holds. It is neither stored nor ever marked. */
export const ROOT = -1;

/** In place of its parent, the focus has `FOCUS - region`. */
const FOCUS = -2;

/** A state of the automaton, and the priority of the step into it. */
export interface Tracked {
  readonly tree: number;
  readonly threads: readonly Thread[];
  readonly priority: number;
}

/**
 * A deterministic parity automaton that accepts if no thread is bad. Its trees are Safra's, with nodes numbered by age
 * (Piterman) and acceptance on steps (Schewe). Weak regions need no tree: one node, the focus, holds the threads of one
 * such region until all have left it (Miyano and Hayashi), and then takes the next region in turn.
 */
export class ThreadAutomaton {
  /** For each node, oldest first, its parent. */
  private readonly trees = new SequenceTable();
  private readonly ranks: Int32Array[] = [];
  /** No tree has more nodes. 1 if all regions are weak. */
  private readonly mostNodes: number;
  readonly emptyTree = this.trees.intern(new Int32Array(0));

  constructor(private readonly regions: Regions) {
    this.mostNodes = regions.list.reduce((sum, { isWeak, members }) => sum + (isWeak ? 0 : members.size), 1);
  }

  /** `arriving` are the threads that the tree held, or that were accepted, after a step to the given obligations. */
  step(tree: number, arriving: readonly Thread[], obligations: readonly number[]): Tracked {
    const parents = this.trees.view(tree);
    const { length } = parents;
    const placed = this.place(tree, arriving);
    // Each node n, and the root, may get a new child, which for now has the number length + 1 + n.
    const parentOf = (node: number): number => (node < length ? parents[node] : node - length - 1);
    const total = 2 * length + 1;
    const holdsOwn = new Array<boolean>(total).fill(false);
    for (const { holder } of placed) holdsOwn[holder] = true;
    const isAlive = holdsOwn.slice();
    for (let node = total - 1; node >= 0; node--)
      if (isAlive[node] && parentOf(node) >= 0) isAlive[parentOf(node)] = true;

    // A node whose threads have all moved to its children is marked, and takes them back.
    const renamed = new Array<number>(total).fill(NONE);
    const takesBack = new Array<boolean>(total).fill(false);
    const next: number[] = [];
    let priority: number | undefined;
    let lastFocus = NONE;
    let keepsFocus = false;
    for (let node = 0; node < total; node++) {
      const parent = parentOf(node);
      if (parent <= FOCUS) [lastFocus, keepsFocus] = [FOCUS - parent, isAlive[node]];
      if (!isAlive[node]) {
        if (node < length) priority ??= this.priorityOf(node, false);
      } else if (parent >= 0 && takesBack[parent]) {
        takesBack[node] = true;
        renamed[node] = renamed[parent];
      } else {
        renamed[node] = next.push(parent >= 0 ? renamed[parent] : parent) - 1;
        takesBack[node] = !holdsOwn[node];
        if (takesBack[node] || parent <= FOCUS) priority ??= this.priorityOf(node, true);
      }
    }
    const threads = placed.map(({ subformula, region, holder }) => held(subformula, region, renamed[holder]));
    const focus = keepsFocus ? NONE : this.nextFocus(lastFocus, obligations);
    if (focus !== NONE) {
      const holder = next.push(FOCUS - focus) - 1;
      const { members } = this.regions.list[focus];
      for (const each of obligations) if (members.has(each)) threads.push(held(each, focus, holder));
    }
    return {
      tree: this.trees.intern(Int32Array.from(next)),
      threads: threads.sort(compare),
      priority: priority ?? GREATEST,
    };
  }

  /** The oldest node that is marked or removed decides. A node that stays, and is marked for ever, shows a bad thread. */
  private priorityOf(node: number, isMarked: boolean): number {
    const above = this.mostNodes === 1 ? 0 : 2 * (this.mostNodes - node);
    return above + (isMarked ? LEAST : GREATEST);
  }

  /** Accepted threads go to a new child. Of threads that meet, the one whose node comes first in postorder is kept. */
  private place(tree: number, arriving: readonly Thread[]): Thread[] {
    const length = this.trees.end(tree) - this.trees.start(tree);
    const rank = (this.ranks[tree] ??= postorder(this.trees.view(tree)));
    return arriving
      .map((each) => (each.isAccepted ? held(each.subformula, each.region, length + 1 + each.holder) : each))
      .sort((a, b) => compare(a, b) || rank[a.holder] - rank[b.holder])
      .filter((thread, index, all) => index === 0 || compare(thread, all[index - 1]) !== 0);
  }

  /** The first weak region after `last`, in cyclic order, that holds an obligation. */
  private nextFocus(last: number, obligations: readonly number[]): number {
    const { list, around } = this.regions;
    const distance = (region: number): number => (region > last ? region : region + list.length);
    let best = NONE;
    for (const obligation of obligations) {
      for (const region of around[obligation]) {
        if (list[region].isWeak && (best === NONE || distance(region) < distance(best))) best = region;
      }
    }
    return best;
  }
}

export const held = (subformula: number, region: number, holder: number): Thread => ({
  subformula,
  region,
  holder,
  isAccepted: false,
});

const compare = (a: Thread, b: Thread): number => a.subformula - b.subformula || a.region - b.region;

/** The rank of each node and new child: children before their parent, and older siblings first. */
function postorder(parents: Int32Array): Int32Array {
  const ranks = new Int32Array(2 * parents.length + 1);
  let count = 0;
  const visit = (node: number): void => {
    parents.forEach((parent, child) => parent === node && visit(child));
    ranks[parents.length + 1 + node] = count++;
    if (node !== ROOT) ranks[node] = count++;
  };
  visit(ROOT);
  return ranks;
}
