import type { Budget } from "../../../bes/base/budget.js";
import { InputError, type Place } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Atom } from "../../model/model.js";
import { parseWith } from "../../formula/parse.js";
import { parse } from "./atom.parser.js";
import { MAX_TOKENS, summed, type Amount, type Net } from "./net.js";
import { atLeast, atMost, complement, join, type Predicate } from "./predicate.js";

const CONSTANT = -1;
/** What making the predicate of a transition costs the budget, for itself and for each input. */
const ENABLING_COST = 8;

/** Pairs of a place, or CONSTANT, and its factor. */
export type Sum = readonly (readonly [number, bigint])[];
export type Relation = "<=" | ">=" | "<" | ">" | "=" | "!=";
type Kind = "place" | "transition";

/** A name as an atom must spell it. */
export function spelled(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`;
}

/** Gives atoms their meaning in one net. The methods from `knows` on are the actions of atom.peggy. */
export class NetAtoms {
  private names: Record<Kind, Map<string, number>> | undefined;
  private readonly resolved = new Map<string, Predicate | (() => Predicate)>();
  /** Shared between atoms: by transition, that it is enabled; and by amount and place, that so many tokens are there. */
  private readonly enabled: (Predicate | undefined)[];
  private readonly thresholds = new Map<number, Map<number, Predicate>>();
  private dead: Predicate | undefined;

  constructor(
    private readonly net: Net,
    private readonly budget: () => Budget,
  ) {
    this.enabled = new Array<Predicate | undefined>(net.transitions.length);
  }

  private get numbers(): Record<Kind, Map<string, number>> {
    if (this.names) return this.names;
    const names = { place: new Map<string, number>(), transition: new Map<string, number>() };
    this.net.places.forEach((name, place) => names.place.set(name, place));
    this.net.transitions.forEach(({ name }, transition) => names.transition.set(name, transition));
    for (const [alias, id] of this.net.aliases) {
      const numbers = names.place.has(id) ? names.place : names.transition;
      numbers.set(alias, numbers.get(id) as number);
    }
    return (this.names = names);
  }

  numberOf(kind: Kind, name: string, place?: Place): number {
    const number = this.numbers[kind].get(name);
    if (number !== undefined) return number;
    if (!this.knows(name)) {
      const known = [...this.numbers[kind].keys(), ...(kind === "place" ? ["deadlock"] : [])];
      throw new InputError(`the net has no ${kind} "${name}"${nearestHint(name, known)}`, place);
    }
    const advice = kind === "place" ? `; fireable(${spelled(name)}) says that it is enabled` : "";
    const other = kind === "place" ? "transition" : "place";
    throw new InputError(`expected a ${kind}, but "${name}" is a ${other}${advice}`, place);
  }

  resolve({ text, place }: Atom): Predicate {
    const known = this.resolved.get(text);
    if (typeof known === "object") return known;
    const predicate = known?.() ?? this.read(text, place);
    this.resolved.set(text, predicate);
    return predicate;
  }

  /** Spares parsing an atom that was written from its parts. `meaning` must be what parsing would give. */
  define(text: string, meaning: () => Predicate): void {
    this.resolved.set(text, meaning);
  }

  /** That the transition is enabled. */
  enabling(transition: number): Predicate {
    const { inputs, inhibitors } = this.net.transitions[transition];
    this.budget().spend(this.enabled[transition] ? 1 : ENABLING_COST * (1 + inputs.length));
    return (this.enabled[transition] ??= join("and", [
      ...inputs.map((input) => this.threshold(input)),
      ...inhibitors.map((inhibitor) => complement(this.threshold(inhibitor))),
    ]));
  }

  private threshold({ place, amount }: Amount): Predicate {
    let byPlace = this.thresholds.get(amount);
    if (!byPlace) this.thresholds.set(amount, (byPlace = new Map()));
    let predicate = byPlace.get(place);
    if (!predicate) byPlace.set(place, (predicate = atLeast(place, amount)));
    return predicate;
  }

  private read(text: string, place?: Place): Predicate {
    try {
      return parseWith<Predicate>(parse, new Source("", text), { atoms: this });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A name that stands alone has lost its quotes.
      if (this.knows(text)) return atLeast(this.numberOf("place", text, place), 1);
      // Only a syntax error has a place yet, and that lies within the atom's text.
      if (!error.place) throw new InputError(error.message, place);
      const hint = /[<=>(]/.test(text) ? "" : nearestHint(text, this.numbers.place.keys());
      throw new InputError(`in the atom "${text.slice(0, 80)}", ${error.message}${hint}`, place);
    }
  }

  knows(name: string): boolean {
    return this.numbers.place.has(name) || this.numbers.transition.has(name);
  }

  fireable(names: readonly string[]): Predicate {
    return join(
      "or",
      names.map((name) => this.enabling(this.numberOf("transition", name))),
    );
  }

  deadlock(): Predicate {
    return (this.dead ??= complement(
      join(
        "or",
        this.net.transitions.map((_, transition) => this.enabling(transition)),
      ),
    ));
  }

  marked(name: string): Predicate {
    return atLeast(this.numberOf("place", name), 1);
  }

  tokens(name: string): Sum {
    return [[this.numberOf("place", name), 1n]];
  }

  number(digits: string): Sum {
    return [[CONSTANT, BigInt(digits)]];
  }

  negated(sum: Sum): Sum {
    return sum.map(([place, factor]) => [place, -factor]);
  }

  multiply(left: Sum, right: Sum): Sum {
    const isConstant = (sum: Sum): boolean => sum.every(([place]) => place === CONSTANT);
    const [constant, other] = isConstant(left) ? [left, right] : [right, left];
    if (!isConstant(constant)) throw new InputError("expected a number on one side of *; places cannot be multiplied");
    const scale = constant.reduce((total, [, factor]) => total + factor, 0n);
    return other.map(([place, factor]) => [place, factor * scale]);
  }

  compare(left: Sum, relation: Relation, right: Sum): Predicate {
    if (relation === "<=") return inequality([...left, ...this.negated(right)]);
    if (relation === ">=") return this.compare(right, "<=", left);
    if (relation === "=") return join("and", [this.compare(left, "<=", right), this.compare(left, ">=", right)]);
    return complement(this.compare(left, relation === "<" ? ">=" : relation === ">" ? "<=" : "=", right));
  }
}

/** `sum <= 0`, divided by the factors' greatest common divisor, which tightens it for linear programming. */
function inequality(sum: Sum): Predicate {
  const factors = new Map<number, bigint>();
  for (const [place, factor] of sum) factors.set(place, (factors.get(place) ?? 0n) + factor);
  const bound = -(factors.get(CONSTANT) ?? 0n);
  factors.delete(CONSTANT);
  let divisor = 0n;
  for (let factor of factors.values()) while (factor !== 0n) [divisor, factor] = [factor, divisor % factor];
  divisor = (divisor < 0n ? -divisor : divisor) || 1n;
  const divided = (value: bigint): number => {
    const quotient = Number(value / divisor - (value % divisor < 0n ? 1n : 0n));
    if (Math.abs(quotient) > MAX_TOKENS) throw new InputError(`expected numbers of at most ${MAX_TOKENS} in an atom`);
    return quotient;
  };
  const terms = summed(Array.from(factors, ([place, factor]) => ({ place, amount: divided(factor) })));
  return atMost(terms, divided(bound));
}
