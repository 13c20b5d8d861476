import { NONE } from "../base/int-list.js";
import type { Diagrams } from "./diagrams.js";
import { FALSE, HIGH, LOW, Operation, TRUE, type Bdd } from "./table.js";

/** The relational product: `f & g`, with the variables of `cube`, a conjunction of them, quantified existentially. */
export function product(table: Diagrams, f: Bdd, g: Bdd, cube: Bdd): Bdd {
  if (f < g) {
    const first = g;
    g = f;
    f = first;
  }
  if (g === FALSE || (f ^ g) === 1) return FALSE;
  if (f === TRUE) return TRUE;
  if (f === g) g = TRUE;
  const { nodes } = table;
  const fLevel = nodes[f & ~1];
  const gLevel = nodes[g & ~1];
  const level = fLevel < gLevel ? fLevel : gLevel;
  while (nodes[cube & ~1] < level) cube = nodes[cube + HIGH];
  if (cube === TRUE) return table.and(f, g);
  const known = table.recall(Operation.product, f, g, cube);
  if (known !== NONE) return known;
  let f0 = f;
  let f1 = f;
  let g0 = g;
  let g1 = g;
  if (fLevel === level) {
    f0 = nodes[(f & ~1) + LOW] ^ (f & 1);
    f1 = nodes[(f & ~1) + HIGH] ^ (f & 1);
  }
  if (gLevel === level) {
    g0 = nodes[(g & ~1) + LOW] ^ (g & 1);
    g1 = nodes[(g & ~1) + HIGH] ^ (g & 1);
  }
  let result: Bdd;
  if (nodes[cube] === level) {
    const rest = nodes[cube + HIGH];
    result = product(table, f0, g0, rest);
    // The other half lies within each of its operands, so it can add nothing to one of them.
    if (result !== TRUE && result !== f1 && result !== g1) result = table.or(result, product(table, f1, g1, rest));
  } else {
    const low = product(table, f0, g0, cube);
    result = table.make(level, low, product(table, f1, g1, cube));
  }
  return table.remember(Operation.product, f, g, cube, result);
}

/** `f` with level `targets[l]` in place of each level l. `tag` names `targets`. Linear if the order is kept. */
export function rename(table: Diagrams, f: Bdd, targets: Int32Array, tag: number): Bdd {
  if (f <= TRUE) return f;
  const node = f & ~1;
  let result = table.recall(Operation.rename, node, tag, 0);
  if (result === NONE) {
    const level = targets[table.nodes[node]];
    const low = rename(table, table.nodes[node + LOW], targets, tag);
    const high = rename(table, table.nodes[node + HIGH], targets, tag);
    const isAbove = level < table.top(low) && level < table.top(high);
    result = isAbove ? table.make(level, low, high) : table.ite(table.variable(level), high, low);
    table.remember(Operation.rename, node, tag, 0, result);
  }
  return result ^ (f & 1);
}

/** A function that agrees with `f` wherever `care` holds, and is mostly smaller: "restrict" of Coudert and Madre. */
export function simplify(table: Diagrams, f: Bdd, care: Bdd): Bdd {
  if (f <= TRUE || care <= TRUE) return f;
  if ((f ^ care) <= 1) return f === care ? TRUE : FALSE;
  const node = f & ~1;
  let result = table.recall(Operation.simplify, node, care, 0);
  if (result === NONE) {
    const level = Math.min(table.top(node), table.top(care));
    const care0 = table.low(care, level);
    const care1 = table.high(care, level);
    if (level < table.top(node)) result = simplify(table, node, table.or(care0, care1));
    else if (care0 === FALSE) result = simplify(table, table.high(node, level), care1);
    else if (care1 === FALSE) result = simplify(table, table.low(node, level), care0);
    else {
      const low = simplify(table, table.low(node, level), care0);
      result = table.make(level, low, simplify(table, table.high(node, level), care1));
    }
    table.remember(Operation.simplify, node, care, 0, result);
  }
  return result ^ (f & 1);
}

/** How many assignments to `levels`, which are in order and include all that `f` tests, satisfy it. */
export function count(table: Diagrams, f: Bdd, levels: readonly number[]): bigint {
  const { nodes } = table;
  const rank = new Map(levels.map((level, index) => [level, index]));
  const rankOf = (g: Bdd): number => (g <= TRUE ? levels.length : (rank.get(table.top(g)) as number));
  /** By node: its assignments to the levels from its own on. */
  const counts = new Map<number, bigint>([[FALSE, 0n]]);
  const countFrom = (first: number, g: Bdd): bigint => {
    const plain = (counts.get(g & ~1) as bigint) << BigInt(rankOf(g) - first);
    return g & 1 ? (1n << BigInt(levels.length - first)) - plain : plain;
  };
  for (const node of table.nodesOf(f).sort((a, b) => nodes[b] - nodes[a])) {
    table.budget.spend(16);
    const below = rankOf(node) + 1;
    counts.set(node, countFrom(below, nodes[node + LOW]) + countFrom(below, nodes[node + HIGH]));
  }
  return countFrom(0, f);
}
