import type { Budget } from "../../../bes/base/budget.js";
import type { NetDescription } from "../../../translate/languages/petri/description.js";
import type { Transition } from "../../../translate/languages/petri/net.js";
import { inequalitiesOf, type Inequality, type Predicate } from "../../../translate/languages/petri/predicate.js";
import type { Condition } from "../../../translate/modal/condition.js";
import type { ModelPath } from "../../../translate/model/path.js";
import { Arithmetic, constantBits, resized, widthFor, type Bits } from "../../../translate/symbolic/arithmetic.js";
import { Circuit, FALSE, not, TRUE, type Literal } from "../../../translate/symbolic/circuit.js";
import type { Hazard, Latch, Machine, NamedLiteral, Snapshot } from "./machine.js";

/**
 * Which transitions may fire in one step, if they share no place: none; any, where only the last marking counts; or
 * any of which at most one changes an atom, which keeps every formula that cannot count steps (Heljanko, 2001).
 */
export type Concurrency = "none" | "any" | "invisible";

/** An exported program names each count of a place that has up to this many bits, and else each bit. */
const MOST_NAMED_BITS = 6;

/** A net with a binary counter for each place. A deadlock repeats. Overflowing a counter is a hazard. */
export class NetMachine implements Machine {
  readonly circuit = new Circuit();
  readonly latches: Latch[] = [];
  readonly initial = TRUE;
  readonly valid = TRUE;
  readonly step: Literal;
  readonly hazards: readonly Hazard[];
  private readonly arithmetic = new Arithmetic(this.circuit, (work) => this.budget.spend(work));
  private readonly tokens: readonly Bits[];
  private readonly fires: readonly Literal[];
  private readonly deadlock: Literal;
  private readonly literals = new Map<Predicate, Literal>();

  /** Each counter has at least `width` bits. */
  constructor(
    private readonly description: NetDescription,
    atoms: readonly Condition[],
    concurrency: Concurrency,
    width: number,
    private readonly budget: Budget,
  ) {
    const { circuit } = this;
    const { transitions, initial } = description.net;
    this.tokens = Array.from(initial, (count) =>
      Array.from({ length: Math.max(width, widthFor(BigInt(count))) }, () => circuit.newBit()),
    );
    const enabled = transitions.map((transition) => this.isEnabled(transition));
    this.fires = enabled.map((isEnabled) => circuit.and(isEnabled, circuit.newBit()));
    this.deadlock = not(circuit.any(enabled));

    const neighbours = this.tokens.map((): number[] => []);
    transitions.forEach(({ inputs, inhibitors, effect }, transition) => {
      budget.spend(8 * (inputs.length + effect.length));
      for (const place of new Set([...inputs, ...inhibitors, ...effect].map((arc) => arc.place)))
        neighbours[place].push(transition);
    });
    const exclusive = concurrency === "none" ? [[...transitions.keys()]] : neighbours;
    const groups = concurrency === "invisible" ? [...exclusive, this.visibleTo(atoms)] : exclusive;
    const isLegal = circuit.all(groups.map((group) => this.atMostOne(group)));
    const overflows = circuit.any(neighbours.map((group, place) => this.addCounter(place, group)));
    this.step = circuit.all([isLegal, not(overflows), circuit.or(circuit.any(this.fires), this.deadlock)]);
    this.hazards = [{ when: circuit.and(isLegal, overflows), error: () => undefined }];
  }

  literalOf(atom: Condition): Literal {
    const { description, fires } = this;
    if (atom.kind === "atom") return this.predicate(description.predicate(atom.atom));
    if (atom.kind !== "action") return this.deadlock;
    return this.circuit.any(fires.filter((_, index) => atom.matches(description.net.transitions[index].name)));
  }

  replay(snapshots: readonly Snapshot[], loop: number | undefined): ModelPath {
    const steps = snapshots
      .slice(0, -1)
      .map((snapshot) => this.fires.flatMap((fire, index) => (snapshot(fire) ? index : [])));
    const fired = steps.flat();
    const start = loop === undefined ? fired.length : steps.slice(0, loop).flat().length;
    return this.description.replay(fired, start < fired.length ? start : undefined);
  }

  *names(): Iterable<NamedLiteral> {
    const { places, transitions } = this.description.net;
    for (const [place, bits] of this.tokens.entries()) {
      if (bits.length > MOST_NAMED_BITS) {
        yield* bits.map((literal, at) => ({ predicate: "bit", terms: [places[place], at], literal, isOfStep: false }));
        continue;
      }
      for (let count = 1; count < 2 ** bits.length; count++) {
        const literal = this.arithmetic.equal(bits, constantBits(BigInt(count), bits.length));
        yield { predicate: "tokens", terms: [places[place], count], literal, isOfStep: false };
      }
    }
    yield* this.fires.map((literal, index) => ({
      predicate: "fires",
      terms: [transitions[index].name],
      literal,
      isOfStep: true,
    }));
  }

  private isBelow(bits: Bits, bound: bigint): Literal {
    if (bound <= 0n || bound >= 1n << BigInt(bits.length)) return bound <= 0n ? FALSE : TRUE;
    return this.arithmetic.less(bits, constantBits(bound, bits.length));
  }

  private isEnabled({ inputs, inhibitors }: Transition): Literal {
    this.budget.spend(8 * (inputs.length + 1));
    return this.circuit.all([
      ...inputs.map(({ place, amount }) => not(this.isBelow(this.tokens[place], BigInt(amount)))),
      ...inhibitors.map(({ place, amount }) => this.isBelow(this.tokens[place], BigInt(amount))),
    ]);
  }

  /** Sinz's sequential counter. */
  private atMostOne(transitions: readonly number[]): Literal {
    const { circuit } = this;
    let earlier = FALSE;
    const clashes = transitions.map((transition) => {
      const clash = circuit.and(earlier, this.fires[transition]);
      earlier = circuit.or(earlier, this.fires[transition]);
      return clash;
    });
    this.budget.spend(8 * clashes.length);
    return not(circuit.any(clashes));
  }

  private visibleTo(atoms: readonly Condition[]): number[] {
    const { description } = this;
    const predicates = atoms.flatMap((atom) => (atom.kind === "atom" ? description.predicate(atom.atom) : []));
    const read = new Set(inequalitiesOf(predicates).flatMap(({ terms }) => terms.map(({ place }) => place)));
    const readsAll = atoms.some(({ kind }) => kind === "deadlock");
    return description.net.transitions.flatMap(({ effect }, index) =>
      readsAll || effect.some(({ place }) => read.has(place)) ? index : [],
    );
  }

  /** Adds the place's latches, given that at most one of its neighbours fires. Returns when its counter overflows. */
  private addCounter(place: number, neighbours: readonly number[]): Literal {
    const { circuit, fires } = this;
    const { transitions, initial } = this.description.net;
    const bits = this.tokens[place];
    this.budget.spend(8 * bits.length * neighbours.length);
    const effects = neighbours.map((transition) =>
      BigInt(transitions[transition].effect.find((arc) => arc.place === place)?.amount ?? 0),
    );
    const width = widthFor(
      effects.reduce((most, effect) => (effect > most ? effect : most), 0n) + (1n << BigInt(bits.length)) - 1n,
    );
    const constants = effects.map((effect) => constantBits(effect, width));
    const change = Array.from({ length: width }, (_, at) =>
      circuit.any(
        neighbours.filter((_, index) => constants[index][at] === TRUE).map((transition) => fires[transition]),
      ),
    );
    const sum = this.arithmetic.add(resized(bits, width), change);
    const first = constantBits(BigInt(initial[place]), bits.length);
    bits.forEach((bit, at) => this.latches.push({ bit, initial: first[at], next: sum[at] }));
    return circuit.any(sum.slice(bits.length));
  }

  private predicate(predicate: Predicate): Literal {
    let literal = this.literals.get(predicate);
    if (literal !== undefined) return literal;
    if (predicate.kind === "atMost") literal = this.inequality(predicate);
    else {
      const operands = predicate.operands.map((operand) => this.predicate(operand));
      literal = predicate.kind === "and" ? this.circuit.all(operands) : this.circuit.any(operands);
    }
    this.literals.set(predicate, literal);
    return literal;
  }

  /** With the negative terms moved to the right, both sides are sums of natural numbers. */
  private inequality({ terms, bound }: Inequality): Literal {
    const { arithmetic, tokens } = this;
    const summands = (sign: number): [Bits, bigint][] => [
      ...terms.flatMap(({ place, amount }): [Bits, bigint][] =>
        sign * amount > 0 ? [[tokens[place], BigInt(sign * amount)]] : [],
      ),
      [[TRUE], BigInt(Math.max(-sign * bound, 0))],
    ];
    const sides = [summands(1), summands(-1)];
    const width = widthFor(sides.flat().reduce((sum, [bits, factor]) => sum + (factor << BigInt(bits.length)), 0n));
    const [left, right] = sides.map((side) =>
      side
        .map(([bits, factor]) => arithmetic.multiply(resized(bits, width), constantBits(factor, width)))
        .reduce((sum, term) => arithmetic.add(sum, term)),
    );
    return not(arithmetic.less(right, left));
  }
}
