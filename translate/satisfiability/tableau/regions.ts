import { allNodes, ComponentFinder, hasCycle } from "../../../bes/analysis/components.js";
import type { Budget } from "../../../bes/base/budget.js";
import { edgesOf, type Closure } from "./closure.js";

/**
 * A thread follows one subformula through the tableau, and is bad if it unfolds a least fixpoint for ever. A bad thread
 * finally stays in one region: a strongly connected set of subformulas whose highest priority is odd.
 */
export interface Region {
  readonly members: ReadonlySet<number>;
  /** A thread that stays is bad if it meets priorities from this one up infinitely often. They are all odd. */
  readonly threshold: number;
  /** True if every thread that stays is bad, as for an until. */
  readonly isWeak: boolean;
}

export class Regions {
  readonly list: Region[] = [];
  /** By subformula, the indices of the regions that hold it, of which at most one is weak. */
  readonly around: number[][];

  constructor(closure: Closure, budget: Budget) {
    const edges = edgesOf(closure, ({ kind }) => kind !== "previous");
    const finder = new ComponentFinder(edges, budget);
    const isOdd = (member: number): boolean => closure[member].priority % 2 === 1;
    /** Adds the regions among `nodes`, and tells whether they have a cycle that is not bad. */
    const search = (nodes: Int32Array): boolean => {
      const parts = finder.split(nodes);
      let hasGoodCycle = false;
      for (let part = 0; part < parts.count; part++) {
        if (!hasCycle(edges, parts, part)) continue;
        const members = parts.members.subarray(parts.start[part], parts.start[part + 1]);
        const highest = (odd: boolean): number =>
          members.reduce((most, each) => (isOdd(each) === odd ? Math.max(most, closure[each].priority) : most), 0);
        const isBad = highest(true) > highest(false);
        const threshold = highest(!isBad) + 1;
        const outer = this.list.length;
        const isGoodBelow = search(members.filter((member) => closure[member].priority < threshold));
        // A weak region covers those inside it.
        if (isBad && !isGoodBelow) this.list.length = outer;
        if (isBad) this.list.push({ members: new Set(members), threshold, isWeak: !isGoodBelow });
        hasGoodCycle ||= isGoodBelow || !isBad;
      }
      return hasGoodCycle;
    };
    search(allNodes(closure.length));
    this.around = closure.map(() => []);
    this.list.forEach(({ members }, region) => members.forEach((member) => this.around[member].push(region)));
  }
}
