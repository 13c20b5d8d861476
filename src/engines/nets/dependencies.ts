import type { Net } from "../../../translate/languages/petri/net.js";
import { inequalitiesOf, type Inequality, type Predicate } from "../../../translate/languages/petri/predicate.js";

/** Which transitions bear on which places. The first three lists are by place. */
export class Dependencies {
  readonly consumers: number[][];
  readonly increasers: number[][];
  readonly decreasers: number[][];
  private readonly changers: { transition: number; amount: bigint }[][];

  constructor(readonly net: Net) {
    const byPlace = <T>(): T[][] => net.places.map(() => []);
    this.consumers = byPlace();
    this.increasers = byPlace();
    this.decreasers = byPlace();
    this.changers = byPlace();
    for (const [transition, { inputs, effect }] of net.transitions.entries()) {
      for (const { place } of inputs) this.consumers[place].push(transition);
      for (const { place, amount } of effect) {
        (amount > 0 ? this.increasers : this.decreasers)[place].push(transition);
        this.changers[place].push({ transition, amount: BigInt(amount) });
      }
    }
  }

  /** The transitions that raise the inequality's sum, or that lower it. */
  moving({ terms }: Inequality, direction: "up" | "down"): number[] {
    const changes = new Map<number, bigint>();
    for (const term of terms) {
      for (const { transition, amount } of this.changers[term.place]) {
        changes.set(transition, (changes.get(transition) ?? 0n) + BigInt(term.amount) * amount);
      }
    }
    return [...changes]
      .filter(([, sum]) => (direction === "up" ? sum > 0n : sum < 0n))
      .map(([transition]) => transition);
  }

  /** By transition: 1 if it may make one of the predicates false. */
  harmfulTo(predicates: readonly Predicate[]): Uint8Array {
    const harmful = new Uint8Array(this.net.transitions.length);
    const distinct = new Map(predicates.flatMap(inequalitiesOf).map((each) => [each.key, each]));
    for (const each of distinct.values()) for (const transition of this.moving(each, "up")) harmful[transition] = 1;
    return harmful;
  }
}
