import type { Budget } from "../../../bes/base/budget.js";
import type { Net } from "../../../translate/languages/petri/net.js";
import {
  complement,
  inequalitiesOf,
  type Inequality,
  type Predicate,
} from "../../../translate/languages/petri/predicate.js";

/** Set-up is paid for in advance, and must only heed the time. It looks at that once in so many transitions. */
const POLLING_PERIOD = 1 << 11;

/** For the loops of set-up. */
export function pollAt(index: number, budget: Budget | undefined): void {
  if (index % POLLING_PERIOD === POLLING_PERIOD - 1) budget?.poll();
}

/** Places, transitions and arcs together. */
export function sizeOf({ places, transitions }: Pick<Net, "places" | "transitions">): number {
  let size = places.length;
  for (const { inputs, inhibitors, effect } of transitions)
    size += 1 + inputs.length + inhibitors.length + effect.length;
  return size;
}

/** Which transitions bear on which places. The lists are by place. */
export class Dependencies {
  readonly consumers: number[][];
  readonly inhibited: number[][];
  readonly increasers: number[][];
  readonly decreasers: number[][];
  readonly size: number;
  private readonly lowerers = new Map<string, readonly number[]>();

  constructor(
    readonly net: Pick<Net, "places" | "transitions">,
    budget?: Budget,
  ) {
    const byPlace = (): number[][] =>
      net.places.map((_, place) => {
        pollAt(place, budget);
        return [];
      });
    this.consumers = byPlace();
    this.inhibited = byPlace();
    this.increasers = byPlace();
    this.decreasers = byPlace();
    this.size = sizeOf(net);
    net.transitions.forEach(({ inputs, inhibitors, effect }, transition) => {
      for (const { place } of inputs) this.consumers[place].push(transition);
      for (const { place } of inhibitors) this.inhibited[place].push(transition);
      for (const { place, amount } of effect) (amount > 0 ? this.increasers : this.decreasers)[place].push(transition);
      pollAt(transition, budget);
    });
  }

  /** The transitions that work against an obstacle, as `FiringRule` numbers them. */
  removing(obstacle: number): readonly number[] {
    return (obstacle & 1 ? this.decreasers : this.increasers)[obstacle >> 1];
  }

  /** The transitions that lower the inequality's sum, and so may make it true. */
  lowering({ terms, key }: Inequality): readonly number[] {
    if (terms.length === 1) return (terms[0].amount > 0 ? this.decreasers : this.increasers)[terms[0].place];
    let found = this.lowerers.get(key);
    if (found) return found;
    const factors = new Map(terms.map(({ place, amount }) => [place, amount]));
    const suspects = new Set<number>();
    for (const { place, amount } of terms)
      for (const transition of (amount > 0 ? this.decreasers : this.increasers)[place]) suspects.add(transition);
    found = [...suspects].filter((transition) => {
      let [change, magnitude] = [0, 0];
      for (const { place, amount } of this.net.transitions[transition].effect) {
        const product = amount * (factors.get(place) ?? 0);
        change += product;
        magnitude += Math.abs(product);
      }
      // Where the sum may be rounded, the transition stays in.
      return change < 0 || magnitude > Number.MAX_SAFE_INTEGER;
    });
    this.lowerers.set(key, found);
    return found;
  }

  /** By transition: 1 if it may make one of the predicates false. */
  harmfulTo(predicates: readonly Predicate[]): Uint8Array {
    const harmful = new Uint8Array(this.net.transitions.length);
    for (const each of inequalitiesOf(predicates.map(complement)))
      for (const transition of this.lowering(each)) harmful[transition] = 1;
    return harmful;
  }
}
