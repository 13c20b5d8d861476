import type { Budget } from "../base/budget.js";
import { LimitError } from "../base/errors.js";
import { NONE } from "../base/int-list.js";
import { Diagrams } from "./diagrams.js";
import { count, product, rename, simplify } from "./relational.js";
import { Sifter, type Group, type Order } from "./sifting.js";
import { FALSE, MISS_COST, TRUE, type Bdd } from "./table.js";

/** Anything that keeps diagrams from one `scope` to the next. Negative numbers among its roots are ignored. */
export interface Holder {
  roots(): Iterable<Bdd>;
}

/** Gives the variable that takes the place of each. */
export type Renaming = (variable: number) => number;

/** Thrown within an operation that has filled its room, to the `run` that began it. */
const CROWDED = Symbol("crowded");

/** Dead nodes often come back to life in a fixpoint iteration (Yang and others), so a small table is not swept. */
const FIRST_SWEEP = 1 << 19;
const FIRST_SIFT = 4000;
/** Sifting may take this part of the work that other operations do, */
const SIFTING_SHARE = 0.3;
/** and this much for each node that it saves. */
const CREDIT_PER_NODE_SAVED = 200;
/** For each live node: the credit that is worth clearing the computed table for, and that growth alone is granted. */
const CREDIT_TO_BEGIN = 100;
const CREDIT_ON_GROWTH = 20;
/** Enough for a few passes over small diagrams, where a better order saves the most later. */
const FIRST_CREDIT = 3_000_000;

/**
 * Decision diagrams with garbage collection and dynamic reordering, either of which any operation may set off.
 * A diagram stays valid while one of `holders` has it, and a result also until the `scope` round its operation ends.
 * A throw from the budget leaves all of them valid.
 */
export class Manager {
  readonly table: Diagrams;
  readonly order: Order = { groups: [], levelOf: [], variableAt: [] };
  readonly holders = new Set<Holder>();
  private readonly counts = { peakNodes: 0, collections: 0, reorderings: 0 };
  isReordering = true;
  /** Changes whenever levels may have changed. */
  orderVersion = 0;
  private readonly results: Bdd[] = [];
  private readonly renamings = new WeakMap<Renaming, { targets: Int32Array; tag: number; version: number }>();
  /** The live nodes are next counted when the table holds this many. */
  private nextCount = FIRST_SIFT;
  /** Or when it has computed this many results. */
  private missesAtCount = Infinity;
  private nextSweep = FIRST_SWEEP;
  private nextSift = FIRST_SIFT;
  /** The groups that the current pass has yet to sift. */
  private unsifted: Group[] = [];
  /** By what factor the current pass has shrunk the diagrams. Before the first, one is taken to be worth making. */
  private shrinkage = 0;
  /** The work that sifting may still do, as of `missesAtSift`. */
  private credit = FIRST_CREDIT;
  private missesAtSift = 0;

  constructor(
    budget: Budget,
    private readonly mostNodes = 30_000_000,
  ) {
    this.table = new Diagrams(budget, () => {
      throw CROWDED;
    });
  }

  get budget(): Budget {
    return this.table.budget;
  }

  /** Adds `size` variables below all others, and returns the first. Reordering keeps them together. */
  addGroup(size: number): number {
    const { groups, levelOf, variableAt } = this.order;
    const first = levelOf.length;
    groups.push({ first, size });
    for (let variable = first; variable < first + size; variable++) levelOf[variable] = variableAt[variable] = variable;
    this.orderVersion++;
    return first;
  }

  /** Lets go of the results of all operations in `task`. What must outlive it goes to a holder, or to `keep`. */
  scope<T>(task: () => T): T {
    const { length } = this.results;
    try {
      return task();
    } finally {
      this.results.length = length;
    }
  }

  /** Keeps `f` until the innermost open scope ends. */
  keep(f: Bdd): Bdd {
    this.results.push(f);
    return f;
  }

  /** Runs an operation on `table`. It is begun again if it needs so many nodes that room must be made first. NONE if it makes more than `most`. */
  run(operation: (table: Diagrams) => Bdd, most = Infinity): Bdd {
    const { table } = this;
    if (table.used >= this.nextCount || table.misses >= this.missesAtCount) this.maintain(0);
    for (let room = 4 * this.nextCount, isLast = false; ; room *= 4) {
      const before = table.used;
      table.limit = Math.min(before + room, before + most, this.mostNodes);
      try {
        return this.keep(operation(table));
      } catch (thrown) {
        if (thrown instanceof RangeError && /call stack/.test(thrown.message)) {
          throw new LimitError("the decision diagrams have too many levels for the stack");
        }
        if (thrown !== CROWDED) throw thrown;
        if (table.used - before >= most) return NONE;
        const isFull = table.used >= this.mostNodes;
        if (isFull && isLast) throw new LimitError(`more than ${this.mostNodes} nodes in decision diagrams`);
        if (isFull) this.collect();
        isLast = isFull;
        this.maintain(table.used - before);
      }
    }
  }

  variable(variable: number): Bdd {
    return this.run((table) => table.variable(this.order.levelOf[variable]));
  }

  and(f: Bdd, g: Bdd): Bdd {
    return this.run((table) => table.and(f, g));
  }

  or(f: Bdd, g: Bdd): Bdd {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  without(f: Bdd, g: Bdd): Bdd {
    return this.and(f, g ^ 1);
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, g ^ 1, g);
  }

  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    return this.run((table) => table.ite(f, g, h));
  }

  /** The conjunction that gives each variable its value: true, unless `valueOf` says otherwise. */
  cube(variables: Iterable<number>, valueOf: (variable: number) => boolean = () => true): Bdd {
    const { levelOf } = this.order;
    const sorted = [...new Set(variables)];
    return this.run((table) =>
      sorted
        .sort((a, b) => levelOf[b] - levelOf[a])
        .reduce(
          (rest, v) => (valueOf(v) ? table.make(levelOf[v], FALSE, rest) : table.make(levelOf[v], rest, FALSE)),
          TRUE,
        ),
    );
  }

  /** `f & g` with the variables of `cube` quantified existentially. */
  product(f: Bdd, g: Bdd, cube: Bdd): Bdd {
    return this.run((table) => product(table, f, g, cube));
  }

  exists(f: Bdd, cube: Bdd): Bdd {
    return this.product(f, TRUE, cube);
  }

  /** Results are remembered for as long as the same function is passed. */
  rename(f: Bdd, renaming: Renaming): Bdd {
    const { levelOf, variableAt } = this.order;
    return this.run((table) => {
      let known = this.renamings.get(renaming);
      if (known?.version !== this.orderVersion) {
        known = {
          targets: Int32Array.from(variableAt, (variable) => levelOf[renaming(variable)]),
          tag: table.tag(),
          version: this.orderVersion,
        };
        this.renamings.set(renaming, known);
      }
      return rename(table, f, known.targets, known.tag);
    });
  }

  /** Agrees with `f` wherever `care` holds, and is no larger. */
  simplify(f: Bdd, care: Bdd): Bdd {
    const simpler = this.run((table) => simplify(table, f, care));
    return simpler === f || this.size(simpler) < this.size(f) ? simpler : f;
  }

  size(f: Bdd): number {
    return this.table.nodesOf(f).length;
  }

  support(f: Bdd): number[] {
    return this.table.support(f).map((level) => this.order.variableAt[level]);
  }

  /** How many assignments to `variables`, which include all that `f` depends on, satisfy it. */
  count(f: Bdd, variables: readonly number[]): bigint {
    const levels = variables.map((variable) => this.order.levelOf[variable]).sort((a, b) => a - b);
    return count(this.table, f, levels);
  }

  /** By variable, an assignment that satisfies `f`, which is not FALSE. It departs from `wanted` only where it must. */
  pick(f: Bdd, wanted?: Uint8Array): Uint8Array {
    const { table } = this;
    const values = new Uint8Array(this.order.levelOf.length);
    if (wanted) values.set(wanted);
    while (f > TRUE) {
      const level = table.top(f);
      const variable = this.order.variableAt[level];
      const branches = [table.low(f, level), table.high(f, level)];
      if (branches[values[variable]] === FALSE) values[variable] ^= 1;
      f = branches[values[variable]];
    }
    return values;
  }

  evaluate(f: Bdd, values: Uint8Array): boolean {
    const { table } = this;
    while (f > TRUE) {
      const level = table.top(f);
      f = values[this.order.variableAt[level]] ? table.high(f, level) : table.low(f, level);
    }
    return f === TRUE;
  }

  collect(marks = this.table.mark(this.roots()).marks): void {
    this.table.sweep(marks);
    this.counts.collections++;
    this.nextSweep = Math.max(FIRST_SWEEP, 3 * this.table.used);
  }

  /** Goes on with the pass that sifts each group once, largest first, for as long as the credit lasts. */
  reorder(credit = Infinity): void {
    const { table, order } = this;
    const roots = this.roots();
    const { marks, count: before } = table.mark(roots);
    this.collect(marks);
    const sifter = new Sifter(table, order, roots, marks);
    const left = (): number => credit + CREDIT_PER_NODE_SAVED * (before - table.used) - sifter.work;
    try {
      if (this.unsifted.length === 0) {
        this.counts.reorderings++;
        this.shrinkage = 1;
        this.unsifted = order.groups.filter((group) => sifter.nodesIn(group) > 0);
      }
      this.unsifted.sort((a, b) => sifter.nodesIn(a) - sifter.nodesIn(b));
      for (let group; left() > 0 && (group = this.unsifted.pop());) sifter.sift(group);
      sifter.account();
    } finally {
      sifter.finish();
      this.orderVersion++;
      this.shrinkage *= table.used / (before || 1);
      this.credit = Math.max(Math.min(left(), FIRST_CREDIT), 0);
      this.missesAtSift = table.misses;
      this.nextSift = Math.max(this.nextSift, 2 * table.used);
      this.nextCount = table.used + Math.max(FIRST_SIFT, table.used);
    }
  }

  /** `peakNodes` is the most that were seen alive at once. `operations` counts the results that had to be computed. */
  figures(): { nodes: number; peakNodes: number; operations: number; collections: number; reorderings: number } {
    const nodes = this.table.mark(this.roots()).count;
    return { nodes, ...this.counts, peakNodes: Math.max(nodes, this.counts.peakNodes), operations: this.table.misses };
  }

  private roots(): Bdd[] {
    const roots = [...this.results];
    for (const holder of this.holders) for (const root of holder.roots()) if (root > TRUE) roots.push(root);
    return roots;
  }

  /** `wanted` nodes were made by an operation that did not finish. */
  private maintain(wanted: number): void {
    const { table, counts } = this;
    const { marks, count: live } = table.mark(this.roots());
    counts.peakNodes = Math.max(counts.peakNodes, live);
    this.missesAtCount = table.misses + Math.max(table.used, FIRST_SIFT);
    const credit = this.credit + SIFTING_SHARE * MISS_COST * (table.misses - this.missesAtSift);
    const hasGrown = live + wanted >= this.nextSift;
    const mayGain = this.unsifted.length > 0 || this.shrinkage < 0.8;
    if (this.isReordering && (hasGrown || (mayGain && live >= FIRST_SIFT / 2 && credit >= CREDIT_TO_BEGIN * live))) {
      return this.reorder(Math.max(credit, CREDIT_ON_GROWTH * live));
    }
    if (table.used >= this.nextSweep) this.collect(marks);
    this.nextCount = table.used + Math.max(FIRST_SIFT, live, table.used >> 2);
  }
}
