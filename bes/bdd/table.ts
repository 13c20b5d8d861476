import type { Budget } from "../base/budget.js";
import { LimitError } from "../base/errors.js";
import { NONE } from "../base/int-list.js";

/** A Boolean function: its root's offset in `nodes`, plus 1 if it is negated. Equal functions are equal numbers. */
export type Bdd = number;
export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

/** A node is four integers: its level at offset 0, then these. The node at offset 0 is the constant. */
export const LOW = 1;
export const HIGH = 2;
/** The next node in the same bucket, or in the list of free nodes; 0 ends both. */
export const LINK = 3;
export const NODE = 4;

/** The constant lies below all variables. */
const BOTTOM = 0x3fffffff;
const FREE = -1;

/** What an entry of the computed table is the result of. */
export const Operation = { and: 0, ite: 1, product: 2, rename: 3, simplify: 4, fire: 5, unfire: 6, events: 7 } as const;

/** An entry is two operands, then the third operand with the operation in its low bits, then the result. */
const ENTRY = 4;
const OPERATION_BITS = 3;
const FIRST_BITS = 6;
const MOST_CACHE_BITS = 22;
const MOST_NODES = 2 ** 25;
const MISSES_PER_CHECK = 64;
/** In the units of `Budget.spend`. */
export const MISS_COST = 8;

function hash(a: number, b: number, c: number): number {
  return Math.imul((Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x7feb352d) + c) | 0, 0x85ebca6b);
}

/**
 * The nodes of reduced ordered binary decision diagrams (Bryant) with complement edges, a unique table and a computed
 * table (Brace, Rudell and Bryant). It starts at a few kilobytes. An operation that a throw interrupts leaves it valid.
 */
export class NodeTable {
  /** Replaced as it grows, so read it anew after making a node. */
  nodes = new Int32Array(NODE << FIRST_BITS);
  /** The nodes in use, whether anything still refers to them or not. */
  used = 0;
  /** Results computed so far: a measure of work that repeats from run to run. */
  misses = 0;
  /** `overflow` is called before `used` passes this. */
  limit = MOST_NODES;
  /** The offset past the last node ever used. */
  private end = NODE;
  private free = 0;
  private buckets = new Int32Array(1 << FIRST_BITS);
  private bucketShift = 32 - FIRST_BITS;
  private cache = new Int32Array(ENTRY << FIRST_BITS);
  private cacheShift = 32 - FIRST_BITS;
  private untilCheck = MISSES_PER_CHECK;
  private lastTag = 0;

  /** `overflow` must throw. */
  constructor(
    public budget: Budget,
    private readonly overflow: () => never = () => {
      throw new LimitError(`more than ${this.limit} nodes in decision diagrams`);
    },
  ) {
    this.nodes[0] = BOTTOM;
  }

  /** "If the variable at `level` then `high` else `low`", where both lie below it. A stored low edge is never negated. */
  make(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const negated = low & 1;
    low ^= negated;
    high ^= negated;
    const { nodes, buckets } = this;
    const bucket = hash(low, high, level) >>> this.bucketShift;
    for (let node = buckets[bucket]; node !== 0; node = nodes[node + LINK]) {
      if (nodes[node + LOW] === low && nodes[node + HIGH] === high && nodes[node] === level) return node | negated;
    }
    if (this.used >= this.limit) this.overflow();
    if (this.free === 0 && this.end === nodes.length) {
      this.reserve(1);
      this.rehash();
      return this.make(level, low, high) | negated;
    }
    const node = this.allocate(level, low, high);
    nodes[node + LINK] = buckets[bucket];
    buckets[bucket] = node;
    return node | negated;
  }

  /** A remembered result, or NONE. Each operand is a diagram or a `tag`, and the first is no constant. */
  recall(operation: number, a: number, b: number, c: number): Bdd {
    const { cache } = this;
    const key = (c << OPERATION_BITS) | operation;
    const at = (hash(a, b, key) >>> this.cacheShift) * ENTRY;
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === key ? cache[at + 3] : NONE;
  }

  /** Returns `result`. This is where operations spend the budget. */
  remember(operation: number, a: number, b: number, c: number, result: Bdd): Bdd {
    const { cache } = this;
    const key = (c << OPERATION_BITS) | operation;
    const at = (hash(a, b, key) >>> this.cacheShift) * ENTRY;
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = key;
    cache[at + 3] = result;
    if (--this.untilCheck === 0) this.account();
    return result;
  }

  /** A new number that no diagram has, to stand for something else in the computed table. */
  tag(): number {
    return --this.lastTag;
  }

  /** By offset / NODE: 1 for each node that a root reaches. `count` leaves out the constant. */
  mark(roots: Iterable<Bdd>): { marks: Uint8Array; count: number } {
    const { nodes } = this;
    const marks = new Uint8Array(this.end / NODE);
    const stack = [...roots];
    let count = 0;
    marks[0] = 1;
    while (stack.length > 0) {
      for (let node = (stack.pop() as Bdd) & ~1; marks[node >> 2] === 0; node = nodes[node + LOW]) {
        marks[node >> 2] = 1;
        count++;
        stack.push(nodes[node + HIGH]);
      }
    }
    return { marks, count };
  }

  /** Frees the nodes without a mark, and forgets the results that mention one. */
  sweep(marks: Uint8Array): void {
    const { cache } = this;
    this.free = 0;
    this.used = this.end / NODE - 1;
    for (let node = this.end - NODE; node > 0; node -= NODE) if (marks[node >> 2] === 0) this.release(node);
    const isDead = (operand: number): boolean => operand > 0 && marks[operand >> 2] === 0;
    for (let at = 0; at < cache.length; at += ENTRY) {
      if (cache[at] === 0) continue;
      const third = cache[at + 2] >> OPERATION_BITS;
      if (isDead(cache[at]) || isDead(cache[at + 1]) || isDead(third) || isDead(cache[at + 3])) cache[at] = 0;
    }
    this.rehash();
  }

  // The rest serves reordering, which rewrites nodes in place and then calls `rehash` and `forgetResults`.

  /** There must be room. The node is in no bucket yet. */
  allocate(level: number, low: Bdd, high: Bdd): number {
    const { nodes } = this;
    let node = this.free;
    if (node !== 0) this.free = nodes[node + LINK];
    else this.end = (node = this.end) + NODE;
    nodes[node] = level;
    nodes[node + LOW] = low;
    nodes[node + HIGH] = high;
    this.used++;
    return node;
  }

  release(node: number): void {
    this.nodes[node] = FREE;
    this.nodes[node + LINK] = this.free;
    this.free = node;
    this.used--;
  }

  /** Makes room for `count` more nodes. */
  reserve(count: number): void {
    let { length } = this.nodes;
    while (length < (this.used + 1 + count) * NODE) length *= 2;
    if (length === this.nodes.length) return;
    const grown = new Int32Array(length);
    grown.set(this.nodes);
    this.nodes = grown;
  }

  rehash(): void {
    const { nodes, end } = this;
    const size = nodes.length / NODE;
    const buckets = size === this.buckets.length ? this.buckets.fill(0) : new Int32Array(size);
    const shift = Math.clz32(size) + 1;
    for (let node = NODE; node < end; node += NODE) {
      if (nodes[node] === FREE) continue;
      const bucket = hash(nodes[node + LOW], nodes[node + HIGH], nodes[node]) >>> shift;
      nodes[node + LINK] = buckets[bucket];
      buckets[bucket] = node;
    }
    this.buckets = buckets;
    this.bucketShift = shift;
  }

  forgetResults(): void {
    this.cache.fill(0);
  }

  /** The computed table grows with the work done, up to a few entries for each node that there is room for. */
  private account(): void {
    this.untilCheck = MISSES_PER_CHECK;
    this.misses += MISSES_PER_CHECK;
    const old = this.cache;
    const entries = old.length / ENTRY;
    if (this.misses > 2 * entries && entries < Math.min(2 * this.buckets.length, 1 << MOST_CACHE_BITS)) {
      const cache = new Int32Array(2 * old.length);
      const shift = this.cacheShift - 1;
      for (let from = 0; from < old.length; from += ENTRY) {
        if (old[from] === 0) continue;
        const to = (hash(old[from], old[from + 1], old[from + 2]) >>> shift) * ENTRY;
        for (let field = 0; field < ENTRY; field++) cache[to + field] = old[from + field];
      }
      this.cache = cache;
      this.cacheShift = shift;
    }
    this.budget.spend(MISSES_PER_CHECK * MISS_COST);
  }
}
