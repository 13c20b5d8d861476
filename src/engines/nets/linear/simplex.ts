import type { Budget } from "../../../../bes/base/budget.js";
import { Overflow, Tableau, type Row } from "./tableau.js";

/** Entries of the tableau that are handled in a unit of the budget. */
const ENTRIES_PER_UNIT = 5;
/** A tableau that fills beyond this takes hundreds of megabytes, and its pivots are too slow to be of use. */
const MAX_ENTRIES = 5_000_000;
/** No limit can interrupt a pivot, and one that touches more entries takes over some hundredths of a second. */
const MAX_PIVOT_ENTRIES = 1_000_000;
/** Choosing for sparseness may cycle. After this many pivots for each variable, Bland's rule makes sure of an end. */
const FREE_PIVOTS = 2;

/** `sign * variable <= limit`, for a whole limit. */
export interface Bound {
  readonly variable: number;
  readonly sign: 1 | -1;
  readonly limit: number;
}

/** The levels of the bounds that cannot hold together. */
export type Conflict = Set<number>;

export const atLeast = (variable: number, count: number): Bound => ({ variable, sign: -1, limit: -count });
export const atMost = (variable: number, count: number): Bound => ({ variable, sign: 1, limit: count });

/**
 * The simplex method for bounds that come and go (Dutertre and de Moura). It computes in whole numbers, so no rounding
 * can make a proof; where they would be inexact, it throws an Overflow.
 */
export class Simplex {
  readonly tableau = new Tableau();
  /** At 2v, the limit on variable v, and at 2v + 1, that on its negative; with the level that set it. */
  private readonly limits: number[] = [];
  private readonly levels: number[] = [];
  /** The bounds above level 0, with what each has replaced. */
  private readonly trail: { slot: number; limit: number; level: number }[] = [];

  constructor(private readonly budget: () => Budget) {}

  /** Marks the bounds so far, for `retractTo`. */
  get height(): number {
    return this.trail.length;
  }

  /** A bound of level 0 stays for good, and must be the first on its variable. */
  assume(bound: Bound, level: number): Conflict | undefined {
    const { variable, sign, limit } = bound;
    const { limits, levels, tableau } = this;
    const slot = slotOf(variable, sign);
    const opposing = this.opposes(bound);
    if (opposing !== undefined) return new Set([level, opposing]);
    if (limit >= limits[slot]) return undefined;
    if (level > 0) this.trail.push({ slot, limit: limits[slot], level: levels[slot] });
    limits[slot] = limit;
    levels[slot] = level;
    const row = tableau.rowOf[variable];
    if (row) tableau.changed.add(row);
    else if (sign * tableau.values[variable] > limit) tableau.assign(variable, sign * limit + 0);
    return undefined;
  }

  /** The level of a bound on the same variable that rules this one out. */
  opposes({ variable, sign, limit }: Bound): number | undefined {
    this.makeSlots();
    const opposite = slotOf(variable, sign) ^ 1;
    return limit < -this.limits[opposite] ? this.levels[opposite] : undefined;
  }

  retractTo(height: number): void {
    for (const { slot, limit, level } of this.trail.splice(height).reverse()) {
      this.limits[slot] = limit;
      this.levels[slot] = level;
    }
  }

  /** Undefined if the bounds have a solution in fractions. The tableau then holds one. */
  solve(): Conflict | undefined {
    const { tableau, limits } = this;
    this.makeSlots();
    for (let pivots = 0; ; pivots++) {
      const units = 1 + Math.floor(tableau.work / ENTRIES_PER_UNIT);
      tableau.work = 0;
      this.budget().spend(units);
      if (tableau.entries > MAX_ENTRIES) throw new Overflow();
      const isBland = pivots > FREE_PIVOTS * tableau.values.length;
      const row = this.violatedRow(isBland);
      if (!row) return undefined;
      const sign = row.total > row.scale * limits[2 * row.basic] ? 1 : -1;
      const { variables, factors } = row;
      /** The bound that stops the variable at this position from mending the row. */
      const stopping = (at: number): number => slotOf(variables[at], factors[at] * sign > 0 ? -1 : 1);
      let entering: number | undefined;
      for (let at = 0; at < variables.length; at++) {
        const slot = stopping(at);
        const variable = variables[at];
        if ((slot & 1 ? -1 : 1) * tableau.values[variable] >= limits[slot]) continue;
        if (entering === undefined || (!isBland && tableau.occurrences[variable] < tableau.occurrences[entering]))
          entering = variable;
      }
      const violated = slotOf(row.basic, sign);
      tableau.work += 2 * variables.length;
      if (entering === undefined)
        return new Set([violated, ...variables.map((_, at) => stopping(at))].map((slot) => this.levels[slot]));
      if (tableau.occurrences[entering] * variables.length > MAX_PIVOT_ENTRIES) throw new Overflow();
      tableau.pivot(row, entering, sign * limits[violated] + 0);
    }
  }

  /** The shortest, which is the likeliest to be a conflict; under Bland's rule, that of the least variable. */
  private violatedRow(isBland: boolean): Row | undefined {
    const { tableau, limits } = this;
    let best: Row | undefined;
    tableau.work += 3 * tableau.changed.size;
    for (const row of tableau.changed) {
      const { basic, scale, total } = row;
      if (total <= scale * limits[2 * basic] && -total <= scale * limits[2 * basic + 1]) tableau.changed.delete(row);
      else if (!best || (isBland ? basic < best.basic : row.variables.length < best.variables.length)) best = row;
    }
    return best;
  }

  private makeSlots(): void {
    while (this.limits.length < 2 * this.tableau.values.length) {
      this.limits.push(Infinity);
      this.levels.push(0);
    }
  }
}

const slotOf = (variable: number, sign: number): number => 2 * variable + (sign < 0 ? 1 : 0);
