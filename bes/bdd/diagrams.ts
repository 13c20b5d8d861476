import { NONE } from "../base/int-list.js";
import { FALSE, HIGH, LOW, NodeTable, Operation, TRUE, type Bdd } from "./table.js";

/**
 * Boolean operations on decision diagrams. A variable is known here by its level, and lower levels are tested first.
 * Nothing is collected or reordered unless a `Manager` does it. Recursion is as deep as a diagram has levels.
 */
export class Diagrams extends NodeTable {
  variable(level: number): Bdd {
    return this.make(level, FALSE, TRUE);
  }

  /** The first level that `f` tests; BOTTOM for a constant. */
  top(f: Bdd): number {
    return this.nodes[f & ~1];
  }

  /** `f` where the variable at `level`, which is not below its top, is false. */
  low(f: Bdd, level: number): Bdd {
    const node = f & ~1;
    return this.nodes[node] === level ? this.nodes[node + LOW] ^ (f & 1) : f;
  }

  high(f: Bdd, level: number): Bdd {
    const node = f & ~1;
    return this.nodes[node] === level ? this.nodes[node + HIGH] ^ (f & 1) : f;
  }

  and(f: Bdd, g: Bdd): Bdd {
    if (f > g) {
      const first = g;
      g = f;
      f = first;
    }
    if (f <= TRUE) return f === TRUE ? g : FALSE;
    if ((f ^ g) <= 1) return f === g ? f : FALSE;
    const known = this.recall(Operation.and, f, g, 0);
    if (known !== NONE) return known;
    // The hottest code of all: `low` and `high` are written out, so that each node is read once.
    const { nodes } = this;
    const fLevel = nodes[f & ~1];
    const gLevel = nodes[g & ~1];
    let f0 = f;
    let f1 = f;
    let g0 = g;
    let g1 = g;
    if (fLevel <= gLevel) {
      f0 = nodes[(f & ~1) + LOW] ^ (f & 1);
      f1 = nodes[(f & ~1) + HIGH] ^ (f & 1);
    }
    if (gLevel <= fLevel) {
      g0 = nodes[(g & ~1) + LOW] ^ (g & 1);
      g1 = nodes[(g & ~1) + HIGH] ^ (g & 1);
    }
    const low = this.and(f0, g0);
    const high = this.and(f1, g1);
    let result: Bdd;
    if (low === f0 && high === f1) result = f;
    else if (low === g0 && high === g1) result = g;
    else result = this.make(fLevel < gLevel ? fLevel : gLevel, low, high);
    return this.remember(Operation.and, f, g, 0, result);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  /** If `f` then `g` else `h`. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f <= TRUE) return f === TRUE ? g : h;
    if ((f ^ g) <= 1) g = f === g ? TRUE : FALSE;
    if ((f ^ h) <= 1) h = f === h ? FALSE : TRUE;
    if (g === h) return g;
    if (g <= TRUE) return g === TRUE ? this.or(f, h) : this.and(f ^ 1, h);
    if (h <= TRUE) return h === TRUE ? this.or(f ^ 1, g) : this.and(f, g);
    if (f & 1) return this.ite(f ^ 1, h, g);
    if (g & 1) return this.ite(f, g ^ 1, h ^ 1) ^ 1;
    const known = this.recall(Operation.ite, f, g, h);
    if (known !== NONE) return known;
    const level = Math.min(this.top(f), this.top(g), this.top(h));
    const low = this.ite(this.low(f, level), this.low(g, level), this.low(h, level));
    const high = this.ite(this.high(f, level), this.high(g, level), this.high(h, level));
    return this.remember(Operation.ite, f, g, h, this.make(level, low, high));
  }

  /** The offsets of the nodes of `f`, without the constant. */
  nodesOf(f: Bdd): number[] {
    const { nodes } = this;
    const found: number[] = [];
    // A visited node has its level inverted until the end.
    const visit = (node: number): void => {
      if (node === 0 || nodes[node] < 0) return;
      nodes[node] = ~nodes[node];
      found.push(node);
    };
    visit(f & ~1);
    for (let at = 0; at < found.length; at++) {
      visit(nodes[found[at] + LOW]);
      visit(nodes[found[at] + HIGH] & ~1);
    }
    for (const node of found) nodes[node] = ~nodes[node];
    this.budget.spend(found.length);
    return found;
  }

  /** The levels that `f` depends on, in order. */
  support(f: Bdd): number[] {
    const levels = new Set<number>();
    for (const node of this.nodesOf(f)) levels.add(this.nodes[node]);
    return [...levels].sort((a, b) => a - b);
  }
}
