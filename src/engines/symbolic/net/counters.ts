import type { Diagrams } from "../../../../bes/bdd/diagrams.js";
import type { Manager } from "../../../../bes/bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import type { Amount } from "../../../../translate/languages/petri/net.js";
import type { Point } from "../space.js";

/** The tokens of each place as a binary number, most significant bit first, each bit with its next value below it. */
export class Counters {
  readonly variables: number[] = [];
  /** By place, least significant first. */
  readonly bits: number[][] = [];

  constructor(
    private readonly manager: Manager,
    order: readonly number[],
    widths: readonly number[],
  ) {
    for (const place of order) {
      const first = manager.addGroup(2 * widths[place]);
      this.bits[place] = Array.from({ length: widths[place] }, (_, bit) => first + 2 * (widths[place] - 1 - bit));
      this.variables.push(...this.bits[place]);
    }
  }

  capacity(place: number): number {
    return 2 ** this.bits[place].length - 1;
  }

  tokens(point: Point, place: number): number {
    return this.bits[place].reduceRight((count, variable) => 2 * count + point[variable], 0);
  }

  only(marking: ArrayLike<number>): Bdd {
    const set = new Set(
      this.bits.flatMap((bits, place) => bits.filter((_, bit) => Math.floor(marking[place] / 2 ** bit) % 2 === 1)),
    );
    return this.manager.cube(this.variables, (variable) => set.has(variable));
  }

  atLeast(place: number, count: number): Bdd {
    return this.atMost([{ place, amount: -1 }], -count);
  }

  /** The markings in which the weighted sum of tokens is at most the bound. */
  atMost(terms: readonly Amount[], bound: number): Bdd {
    const weights = terms.flatMap(({ place, amount }) =>
      this.bits[place].map((variable, bit) => ({ variable, weight: BigInt(amount) << BigInt(bit) })),
    );
    return this.manager.run((table) =>
      sumAtMost(
        table,
        weights.map(({ variable, weight }) => ({ level: this.manager.order.levelOf[variable], weight })),
        BigInt(bound),
      ),
    );
  }

  /** Says that the next count is the current one plus `amount`, and fits. A ripple-carry adder. */
  adds(place: number, amount: number): Bdd {
    const { manager } = this;
    if (Math.abs(amount) > this.capacity(place)) return FALSE;
    let relation = TRUE;
    let carry = FALSE;
    this.bits[place].forEach((variable, bit) => {
      const [from, to] = (amount < 0 ? [variable + 1, variable] : [variable, variable + 1]).map((each) =>
        manager.variable(each),
      );
      const added = Math.floor(Math.abs(amount) / 2 ** bit) % 2;
      relation = manager.without(relation, manager.xor(to, manager.xor(from, carry) ^ added));
      carry = added ? manager.or(from, carry) : manager.and(from, carry);
    });
    return manager.without(relation, carry);
  }
}

/** Finds level by level what may be left of the bound, and then builds the diagram from the bottom up. */
function sumAtMost(table: Diagrams, terms: { level: number; weight: bigint }[], bound: bigint): Bdd {
  terms.sort((a, b) => a.level - b.level);
  const least = [0n];
  const most = [0n];
  for (const { weight } of terms.toReversed()) {
    least.unshift(least[0] + (weight < 0n ? weight : 0n));
    most.unshift(most[0] + (weight > 0n ? weight : 0n));
  }
  const isOpen = (at: number, left: bigint): boolean => least[at] <= left && left < most[at];
  const open = [isOpen(0, bound) ? [bound] : []];
  terms.forEach(({ weight }, at) => {
    table.budget.spend(32 * open[at].length);
    open.push([...new Set(open[at].flatMap((left) => [left, left - weight]))].filter((left) => isOpen(at + 1, left)));
  });
  let below = new Map<bigint, Bdd>();
  const diagram = (at: number, left: bigint): Bdd => below.get(left) ?? (left >= most[at] ? TRUE : FALSE);
  for (let at = terms.length - 1; at >= 0; at--) {
    const { level, weight } = terms[at];
    below = new Map(
      open[at].map((left) => [left, table.make(level, diagram(at + 1, left), diagram(at + 1, left - weight))]),
    );
  }
  return diagram(0, bound);
}
