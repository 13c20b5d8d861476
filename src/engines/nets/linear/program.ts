import type { NetContext } from "../../../../translate/languages/petri/model.js";
import { excess, type Inequality } from "../../../../translate/languages/petri/predicate.js";
import { pollAt } from "../dependencies.js";
import { atLeast, Simplex, type Bound } from "./simplex.js";
import { gcd, Overflow } from "./tableau.js";

/** Making a row with more entries takes longer than a look at the time. */
const LONG_ROW = 64;

/**
 * The incidence matrix as a linear program. Variable t counts the firings of transition t, and the variable of a place
 * is what they add to its tokens. Firings are whole, so each bound on tokens is rounded to a count that they can make.
 */
export class FiringProgram {
  readonly simplex: Simplex;
  private readonly transitions: number;
  /** By place: its tokens change by multiples of this. */
  private readonly divisors: number[] = [];
  private readonly sums = new Map<string, number>();
  private readonly bounds = new Map<Inequality, Bound>();

  /** No place may lose more tokens than `reserve` gives it. Transitions that cannot fire are left out. */
  constructor(
    private readonly context: NetContext,
    mayFire: Uint8Array,
    reserve: (place: number) => number,
  ) {
    const { places, transitions } = context.net;
    const budget = context.budget();
    const simplex = (this.simplex = new Simplex(context.budget));
    const rows = places.map(() => ({ variables: [] as number[], factors: [] as number[] }));
    this.transitions = transitions.length;
    for (const { effect } of transitions) {
      const variable = simplex.tableau.addVariable();
      pollAt(variable, budget);
      simplex.assume(atLeast(variable, 0), 0);
      if (!mayFire[variable]) simplex.assume({ variable, sign: 1, limit: 0 }, 0);
      for (const { place, amount } of mayFire[variable] ? effect : []) {
        rows[place].variables.push(variable);
        rows[place].factors.push(amount);
      }
    }
    for (const [place, { variables, factors }] of rows.entries()) {
      if (variables.length > LONG_ROW) budget.poll();
      else pollAt(place, budget);
      const divisor = (this.divisors[place] = factors.reduce(gcd, 0));
      simplex.assume(atLeast(simplex.tableau.addSum(variables, factors), -roundedDown(reserve(place), divisor)), 0);
    }
    // The caller has paid for this.
    simplex.tableau.work = 0;
  }

  /** In the solution at hand. */
  gainOf(place: number): number {
    return this.simplex.tableau.valueOf(this.transitions + place);
  }

  /** The transitions that fire in the solution at hand, with their counts. */
  counts(): Map<number, number> {
    const counts = new Map<number, number>();
    for (let transition = 0; transition < this.transitions; transition++) {
      const count = this.simplex.tableau.valueOf(transition);
      if (count > 0) counts.set(transition, count);
    }
    return counts;
  }

  /** A variable for the firings of these transitions together. */
  firingsOf(transitions: readonly number[]): number {
    return this.sumOf(
      transitions,
      transitions.map(() => 1),
    );
  }

  /** That the marking after the firings satisfies the inequality. */
  boundOf(inequality: Inequality): Bound {
    let bound = this.bounds.get(inequality);
    if (bound) return bound;
    const { terms } = inequality;
    const sign = terms[0].amount > 0 ? 1 : -1;
    const room = -excess(inequality, this.context.net.initial);
    const steps = terms.map(({ place, amount }) => amount * this.divisors[place]);
    const limit = roundedDown(room, steps.reduce(gcd, 0));
    if (![room, limit, ...steps].every(Number.isSafeInteger)) throw new Overflow();
    const variable = this.sumOf(
      terms.map(({ place }) => this.transitions + place),
      terms.map(({ amount }) => sign * amount),
    );
    this.bounds.set(inequality, (bound = { variable, sign, limit }));
    return bound;
  }

  private sumOf(variables: readonly number[], factors: readonly number[]): number {
    if (variables.length === 1 && factors[0] === 1) return variables[0];
    const key = `${variables.join()} ${factors.join()}`;
    let sum = this.sums.get(key);
    if (sum === undefined) this.sums.set(key, (sum = this.simplex.tableau.addSum(variables, factors)));
    return sum;
  }
}

/** To a multiple of the divisor, unless that is 0. */
function roundedDown(limit: number, divisor: number): number {
  const rest = divisor > 0 ? limit % divisor : 0;
  return limit - (rest < 0 ? rest + divisor : rest);
}
