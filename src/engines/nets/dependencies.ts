import { amountOn, type Net } from "../../../translate/languages/petri/net.js";
import {
  complement,
  inequalitiesOf,
  type Inequality,
  type Predicate,
} from "../../../translate/languages/petri/predicate.js";

/** Which transitions bear on which places. The lists are by place. */
export class Dependencies {
  readonly consumers: number[][];
  readonly inhibited: number[][];
  readonly increasers: number[][];
  readonly decreasers: number[][];
  /** Places, transitions and arcs together. */
  readonly size: number;
  private readonly lowerers = new Map<string, readonly number[]>();

  constructor(readonly net: Pick<Net, "places" | "transitions">) {
    const byPlace = (): number[][] => net.places.map(() => []);
    this.consumers = byPlace();
    this.inhibited = byPlace();
    this.increasers = byPlace();
    this.decreasers = byPlace();
    let size = net.places.length;
    net.transitions.forEach(({ inputs, inhibitors, effect }, transition) => {
      for (const { place } of inputs) this.consumers[place].push(transition);
      for (const { place } of inhibitors) this.inhibited[place].push(transition);
      for (const { place, amount } of effect) (amount > 0 ? this.increasers : this.decreasers)[place].push(transition);
      size += 1 + inputs.length + inhibitors.length + effect.length;
    });
    this.size = size;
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
    const changes = new Map<number, bigint>();
    for (const { place, amount } of terms) {
      for (const transition of [...this.increasers[place], ...this.decreasers[place]]) {
        const change = BigInt(amount) * BigInt(amountOn(this.net.transitions[transition].effect, place));
        changes.set(transition, (changes.get(transition) ?? 0n) + change);
      }
    }
    found = [...changes.keys()].filter((transition) => (changes.get(transition) ?? 0n) < 0n);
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
