import { IntList } from "../base/int-list.js";
import { HIGH, LINK, LOW, NODE, type Bdd, type NodeTable } from "./table.js";

/** Variables `first`, `first + 1`, … that stay next to each other, in that order. */
export interface Group {
  readonly first: number;
  readonly size: number;
}

/** Which variable stands at which level. Reordering changes all three in place. */
export interface Order {
  /** From the top down. */
  readonly groups: Group[];
  readonly levelOf: number[];
  readonly variableAt: number[];
}

/** A group goes no further in one direction once the diagrams are this much larger than at its best place. */
const MOST_GROWTH = 1.05;
/** The budget is spent only after this much work, since each interruption costs the computed table. */
const LONG_WORK = 1 << 23;
/** While sifting, LINK counts a node's references, and offset 0 holds its variable. */
const REFERENCES = LINK;

/**
 * Rudell's sifting, by groups. Nodes are rewritten in place, so that each root keeps its number and its meaning.
 * The table must hold only what the roots reach, and is of no other use until `finish`.
 */
export class Sifter {
  /** The nodes of each variable. */
  private readonly lists: IntList[];
  private readonly rewritten = new IntList();
  /** During a swap: an open-addressed unique table for the variable that moves down. */
  private slots = new Int32Array(0);
  private slotShift = 0;
  /** In the units of the budget. */
  work = 0;
  private accounted = 0;

  constructor(
    private readonly table: NodeTable,
    private readonly order: Order,
    roots: readonly Bdd[],
    marks: Uint8Array,
  ) {
    const { nodes } = table;
    this.lists = order.variableAt.map(() => new IntList());
    for (let index = 1; index < marks.length; index++) {
      if (marks[index] === 0) continue;
      const node = index * NODE;
      nodes[node] = order.variableAt[nodes[node]];
      nodes[node + REFERENCES] = 0;
      this.lists[nodes[node]].push(node);
    }
    for (const root of roots) nodes[(root & ~1) + REFERENCES]++;
    for (const list of this.lists) {
      for (const node of list.view()) {
        nodes[nodes[node + LOW] + REFERENCES]++;
        nodes[(nodes[node + HIGH] & ~1) + REFERENCES]++;
      }
    }
  }

  nodesIn({ first, size }: Group): number {
    let count = 0;
    for (let variable = first; variable < first + size; variable++) count += this.lists[variable].length;
    return count;
  }

  /** Leaves the group at the best place that it finds, also when the budget ends on the way. */
  sift(group: Group): void {
    const { table } = this;
    const { groups } = this.order;
    let place = groups.indexOf(group);
    let best = place;
    let least = table.used;
    const start = place;
    const move = (direction: number): void => {
      this.exchange(direction > 0 ? place : place - 1);
      place += direction;
    };
    const explore = (direction: number): void => {
      // Only the group's own nodes, and those of the groups that it has yet to pass, can still vanish.
      let ahead = 0;
      for (let at = place + direction; at >= 0 && at < groups.length; at += direction)
        ahead += this.nodesIn(groups[at]);
      while (ahead > 0 && table.used - ahead - this.nodesIn(group) < least) {
        ahead -= this.nodesIn(groups[place + direction]);
        move(direction);
        if (table.used < least) [best, least] = [place, table.used];
        if (this.work - this.accounted > LONG_WORK) this.account();
        if ((place - start) * direction > 0 && table.used > least * MOST_GROWTH) return;
      }
    };
    try {
      const nearer = 2 * place < groups.length ? -1 : 1;
      explore(nearer);
      explore(-nearer);
    } finally {
      while (place !== best) move(Math.sign(best - place));
    }
  }

  finish(): void {
    const { nodes } = this.table;
    this.lists.forEach((list, variable) => {
      for (const node of list.view()) nodes[node] = this.order.levelOf[variable];
    });
    nodes[LINK] = 0;
    this.table.rehash();
    this.table.forgetResults();
  }

  account(): void {
    const work = this.work - this.accounted;
    this.accounted = this.work;
    this.table.budget.spend(work);
  }

  /** Exchanges the group at `place` with the one below it. */
  private exchange(place: number): void {
    const { groups, levelOf } = this.order;
    const upper = groups[place];
    const lower = groups[place + 1];
    const top = levelOf[upper.first];
    for (let from = top + upper.size - 1; from >= top; from--) {
      for (let level = from; level < from + lower.size; level++) this.swap(level);
    }
    groups[place] = lower;
    groups[place + 1] = upper;
  }

  /** Exchanges the variable x at `level` with the variable y below it. Only nodes of x with a child of y change. */
  private swap(level: number): void {
    const { table, rewritten } = this;
    const { levelOf, variableAt } = this.order;
    const x = variableAt[level];
    const y = variableAt[level + 1];
    variableAt[(levelOf[y] = level)] = y;
    variableAt[(levelOf[x] = level + 1)] = x;
    const xs = this.lists[x];
    const ys = this.lists[y];
    this.work++;
    if (xs.length === 0 || ys.length === 0) return;
    this.work += xs.length;
    this.separate(xs, y);
    if (rewritten.length === 0) return;
    this.work += 4 * rewritten.length + ys.length;
    table.reserve(2 * rewritten.length);
    xs.reserve(2 * rewritten.length);
    this.index(xs, xs.length + 2 * rewritten.length);
    const { nodes } = table;
    for (let at = 0; at < rewritten.length; at++) {
      const node = rewritten.items[at];
      const low = nodes[node + LOW];
      const high = nodes[node + HIGH];
      const highNode = high & ~1;
      const lowTests = nodes[low] === y;
      const highTests = nodes[highNode] === y;
      const high0 = highTests ? nodes[highNode + LOW] ^ (high & 1) : high;
      const high1 = highTests ? nodes[highNode + HIGH] ^ (high & 1) : high;
      nodes[node] = y;
      nodes[node + LOW] = this.refer(x, xs, lowTests ? nodes[low + LOW] : low, high0);
      nodes[node + HIGH] = this.refer(x, xs, lowTests ? nodes[low + HIGH] : low, high1);
      nodes[low + REFERENCES]--;
      nodes[highNode + REFERENCES]--;
    }
    this.replaceDead(ys);
  }

  /** Moves the nodes with a child of variable `y` from `list` to `rewritten`. */
  private separate(list: IntList, y: number): void {
    const { nodes } = this.table;
    const { items, length } = list;
    this.rewritten.length = 0;
    this.rewritten.reserve(length);
    const moved = this.rewritten.items;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const node = items[at];
      if (nodes[nodes[node + LOW]] === y || nodes[nodes[node + HIGH] & ~1] === y) moved[at - kept] = node;
      else items[kept++] = node;
    }
    list.length = kept;
    this.rewritten.length = length - kept;
  }

  /** Frees the nodes of `list` that lost their last reference, and adds `rewritten`. Their children all live on. */
  private replaceDead(list: IntList): void {
    const { table, rewritten } = this;
    const { nodes } = table;
    list.reserve(rewritten.length);
    const { items, length } = list;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const node = items[at];
      if (nodes[node + REFERENCES] > 0) items[kept++] = node;
      else {
        nodes[nodes[node + LOW] + REFERENCES]--;
        nodes[(nodes[node + HIGH] & ~1) + REFERENCES]--;
        table.release(node);
      }
    }
    for (let at = 0; at < rewritten.length; at++) items[kept++] = rewritten.items[at];
    list.length = kept;
  }

  private index(list: IntList, capacity: number): void {
    const { nodes } = this.table;
    this.slotShift = Math.clz32(capacity + (capacity >> 1));
    const size = 1 << (32 - this.slotShift);
    if (size > this.slots.length) this.slots = new Int32Array(size);
    else if (size > 64) this.slots.fill(0, 0, size);
    else for (let slot = 0; slot < size; slot++) this.slots[slot] = 0;
    for (let at = 0; at < list.length; at++) {
      const node = list.items[at];
      this.slots[this.slotOf(nodes[node + LOW], nodes[node + HIGH])] = node;
    }
  }

  /** The slot of the node with these children, or the empty one where it belongs. */
  private slotOf(low: Bdd, high: Bdd): number {
    const { slots, slotShift } = this;
    const { nodes } = this.table;
    let slot = Math.imul((Math.imul(low, 0x9e3779b1) + high) | 0, 0x85ebca6b) >>> slotShift;
    for (let node = slots[slot]; node !== 0; node = slots[slot]) {
      if (nodes[node + LOW] === low && nodes[node + HIGH] === high) break;
      slot = (slot + 1) & (-1 >>> slotShift);
    }
    return slot;
  }

  /** As `NodeTable.make`, with one more reference to the result. */
  private refer(variable: number, list: IntList, low: Bdd, high: Bdd): Bdd {
    const { nodes } = this.table;
    if (low === high) {
      nodes[(low & ~1) + REFERENCES]++;
      return low;
    }
    const negated = low & 1;
    low ^= negated;
    high ^= negated;
    const slot = this.slotOf(low, high);
    let node = this.slots[slot];
    if (node === 0) {
      node = this.slots[slot] = list.items[list.length++] = this.table.allocate(variable, low, high);
      nodes[node + REFERENCES] = 0;
      nodes[low + REFERENCES]++;
      nodes[(high & ~1) + REFERENCES]++;
    }
    nodes[node + REFERENCES]++;
    return node | negated;
  }
}
