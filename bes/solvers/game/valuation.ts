import type { Player } from "./game.js";

const ENDLESS = -1;
const UNSEEN = -2;

/**
 * What the play from each node is worth to Even when both players have chosen. Nodes are numbered by rising priority,
 * and node 0 ends the play. An endless play is best. Of two finite ones, the highest node on only one of them decides.
 * Finite plays form a tree, and Myers's jump pointers make a comparison logarithmic.
 */
export class Valuation {
  readonly choice: Int32Array;
  /** Whether Even lets the play enter the node. */
  private readonly resumed: Uint8Array;
  private readonly favours: Uint8Array;
  private readonly parent: Int32Array;
  private readonly depth: Int32Array;
  private readonly jump: Int32Array;
  /** The highest node from this one up to, not including, its jump. */
  private readonly highest: Int32Array;
  private readonly path: Int32Array;

  constructor(
    private readonly size: number,
    favours: (node: number) => Player,
  ) {
    this.choice = new Int32Array(size);
    this.resumed = new Uint8Array(size);
    this.favours = new Uint8Array(size);
    for (let node = 1; node < size; node++) this.favours[node] = favours(node);
    this.parent = new Int32Array(size);
    this.depth = new Int32Array(size);
    this.jump = new Int32Array(size);
    this.highest = new Int32Array(size);
    this.path = new Int32Array(size);
  }

  evaluate(): void {
    const { choice, resumed, parent, depth, jump, highest, path, size } = this;
    depth.fill(UNSEEN, 1);
    for (let first = 1; first < size; first++) {
      let length = 0;
      let above = first;
      for (; depth[above] === UNSEEN; above = parent[above]) {
        depth[above] = ENDLESS;
        parent[above] = resumed[choice[above]] ? choice[above] : 0;
        path[length++] = above;
      }
      if (depth[above] === ENDLESS) continue;
      while (length > 0) {
        const node = path[--length];
        const far = jump[above];
        const doubles = depth[above] - depth[far] === depth[far] - depth[jump[far]];
        depth[node] = depth[above] + 1;
        jump[node] = doubles ? jump[far] : above;
        highest[node] = doubles ? Math.max(node, highest[above], highest[far]) : node;
        above = node;
      }
    }
  }

  isEndless(node: number): boolean {
    return this.depth[node] === ENDLESS;
  }

  /** Even stops stopping wherever going on is better. Returns the number of such nodes. */
  resumeProfitable(): number {
    let count = 0;
    for (let node = 1; node < this.size; node++) {
      if (this.resumed[node] || this.compare(node, 0) <= 0) continue;
      this.resumed[node] = 1;
      count++;
    }
    return count;
  }

  /** 1 if Even would rather move to `left`, -1 if to `right`, else 0. */
  compareEntering(left: number, right: number): number {
    return this.compare(this.resumed[left] ? left : 0, this.resumed[right] ? right : 0);
  }

  private compare(left: number, right: number): number {
    const { parent, depth, jump, highest, favours } = this;
    if (left === right) return 0;
    if (depth[left] === ENDLESS) return depth[right] === ENDLESS ? 0 : 1;
    if (depth[right] === ENDLESS) return -1;
    let onLeft = 0;
    let onRight = 0;
    while (left !== right) {
      const gap = depth[left] - depth[right];
      const leaps =
        gap === 0
          ? jump[left] !== jump[right]
          : depth[jump[gap > 0 ? left : right]] >= Math.min(depth[left], depth[right]);
      if (gap >= 0) {
        onLeft = Math.max(onLeft, leaps ? highest[left] : left);
        left = leaps ? jump[left] : parent[left];
      }
      if (gap <= 0) {
        onRight = Math.max(onRight, leaps ? highest[right] : right);
        right = leaps ? jump[right] : parent[right];
      }
    }
    return onLeft > onRight ? 1 - 2 * favours[onLeft] : 2 * favours[onRight] - 1;
  }
}
