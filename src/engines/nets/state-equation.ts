import type { NetContext } from "../../../translate/languages/petri/model.js";
import { isEnabled, MAX_TOKENS, type Marking, type Net } from "../../../translate/languages/petri/net.js";
import {
  ALWAYS,
  complement,
  excess,
  fireable,
  holdsIn,
  join,
  NEVER,
  type Inequality,
  type Predicate,
} from "../../../translate/languages/petri/predicate.js";
import { isInfeasible, type Row } from "./simplex.js";

/** The tableau is dense. Nets with more places times transitions go without it. */
const MAX_CELLS = 4_000_000;
const PROGRAMS_PER_PREDICATE = 200;
/** What handling one part of a predicate costs, in operations on the tableau. */
const CLAUSE_COST = 20;
/** Operations on the tableau are simpler than the visit of a step, which is the unit of the budget. */
const OPERATIONS_PER_UNIT = 32;
const SAMPLES = 200;
const STEPS_BETWEEN_SAMPLES = 7;

/**
 * Proves predicates constant by the state equation: each reachable marking is `initial + effects · x` for some x >= 0.
 * The use of it on queries follows Bønneland, Dyhr, Jensen, Johannsen and Srba.
 */
export class StateEquation {
  /** By place: its tokens, as a row over the numbers of firings. Empty if the net is too large. */
  private readonly tokens: Row[] = [];
  /** Reachable markings, which show cheaply that most predicates are not constant. */
  private readonly samples: Marking[] = [];
  private readonly simplified = new Map<string, Predicate>();
  private readonly unrepeatable = new Map<string, boolean>();
  private deadlock: Predicate | undefined;
  private workLeft = 0;
  private programs = 0;

  constructor(private readonly context: NetContext) {
    const { initial, transitions } = context.net;
    if (initial.length * transitions.length > MAX_CELLS) return;
    this.tokens = Array.from(initial, (count) => new Float64Array(transitions.length + 1).fill(count, 0, 1));
    for (const [column, { effect }] of transitions.entries()) {
      for (const { place, amount } of effect) this.tokens[place][column + 1] = amount;
    }
    this.samples = randomWalk(context.net);
  }

  /** True if a proof has been given up because its slice of the budget ended. */
  get hasGivenUp(): boolean {
    return this.workLeft <= 0;
  }

  /** Starts afresh, with so much work for all proofs together. */
  allow(work: number): void {
    this.workLeft = work;
    this.simplified.clear();
    this.unrepeatable.clear();
  }

  /** Replaces the parts that are proved constant. */
  simplify(predicate: Predicate): Predicate {
    if (this.tokens.length === 0) return predicate;
    let result = this.simplified.get(predicate.key);
    if (result) return result;
    result = predicate;
    if (predicate.kind !== "atMost") {
      const operands = predicate.operands.map((operand) => this.simplify(operand));
      result = join(predicate.kind, operands);
    }
    if (result !== ALWAYS && result !== NEVER) result = this.sliced(this.constantFor.bind(this, result)) ?? result;
    this.simplified.set(predicate.key, result).set(result.key, result);
    return result;
  }

  private constantFor(predicate: Predicate): Predicate | undefined {
    const value = holdsIn(predicate, this.context.net.initial);
    const differs = (marking: Marking): boolean => {
      this.spend(predicate.key.length);
      return holdsIn(predicate, marking) !== value;
    };
    if (this.samples.some(differs)) return undefined;
    if (!this.rulesOut([value ? complement(predicate) : predicate])) return undefined;
    return value ? ALWAYS : NEVER;
  }

  /**
   * True if it is proved that no path from a reachable marking stays `within` a predicate, and is either infinite or
   * stops in a deadlock that satisfies `atEnd`. An infinite one would repeat firings that are possible there and
   * together take no token away (Dickson's lemma).
   */
  isTransient(within: Predicate, atEnd: Predicate): boolean {
    return this.tokens.length > 0 && this.sliced(() => this.provesTransient(within, atEnd)) === true;
  }

  private provesTransient(within: Predicate, atEnd: Predicate): boolean {
    const { net, atoms } = this.context;
    this.spend(SAMPLES * (within.key.length + net.transitions.length));
    const inside = this.samples.filter((marking) => holdsIn(within, marking));
    const seen = net.transitions.map((transition) => inside.some((marking) => isEnabled(transition, marking)));
    if (!this.cannotRepeat(seen) || !this.rulesOut([atEnd, this.simplify((this.deadlock ??= atoms.deadlock()))]))
      return false;
    return this.cannotRepeat(net.transitions.map((each, at) => seen[at] || !this.rulesOut([within, fireable([each])])));
  }

  /** True if firing only the allowed transitions, at least once in all, must lower the tokens on some place. */
  private cannotRepeat(allowed: readonly boolean[]): boolean {
    const key = allowed.map(Number).join("");
    let result = this.unrepeatable.get(key);
    if (result !== undefined) return result;
    this.spend(this.tokens.length * allowed.length);
    const columns = allowed.flatMap((isAllowed, transition) => (isAllowed ? transition + 1 : []));
    const gains = this.tokens.map((row) => Float64Array.from([0, ...columns.map((column) => row[column])]));
    const someFiring = new Float64Array(columns.length + 1).fill(1).fill(-1, 0, 1);
    result = isInfeasible([...gains, someFiring], this.spend);
    this.unrepeatable.set(key, result);
    return result;
  }

  /** True if it is proved that no reachable marking satisfies all the conjuncts. */
  private rulesOut(conjuncts: readonly Predicate[]): boolean {
    this.programs = PROGRAMS_PER_PREDICATE;
    return this.refutes(this.tokens, new Set(), conjuncts);
  }

  /** `denied` has the keys of the complements of `known` rows. Branches on the shortest disjunction first. */
  private refutes(known: readonly Row[], denied: ReadonlySet<string>, conjuncts: readonly Predicate[]): boolean {
    const parts = conjuncts.flatMap(conjunctsOf);
    if (this.programs-- <= 0) return false;
    this.spend(CLAUSE_COST * (parts.length + denied.size));
    const inequalities = parts.filter((part) => part.kind === "atMost");
    const nowDenied = new Set([...denied, ...inequalities.map((part) => complement(part).key)]);
    const isOpen = (part: Predicate): boolean => !conjunctsOf(part).some(({ key }) => nowDenied.has(key));
    const choices = parts
      .flatMap((part) => (part.kind === "atMost" ? [] : [part.operands.filter(isOpen)]))
      .sort((a, b) => a.length - b.length);
    if (choices[0]?.length === 0 || !inequalities.every(isOpen)) return true;
    const rows = [...known, ...inequalities.flatMap((part) => this.rowOf(part) ?? [])];
    if (rows.length > known.length && isInfeasible(rows, this.spend)) return true;
    const rest = choices.slice(1).map((operands): Predicate => ({ kind: "or", key: "", operands }));
    return choices.length > 0 && choices[0].every((operand) => this.refutes(rows, nowDenied, [operand, ...rest]));
  }

  /** Undefined where it cannot be had exactly. Leaving a row out only weakens the system. */
  private rowOf(inequality: Inequality): Row | undefined {
    const width = this.tokens[0].length;
    this.spend(width * inequality.terms.length);
    const row = new Float64Array(width);
    let magnitude = Math.abs((row[0] = -excess(inequality, this.context.net.initial)));
    for (const { place, amount } of inequality.terms) {
      for (let column = 1; column < width; column++) {
        row[column] -= amount * this.tokens[place][column];
        magnitude += Math.abs(amount * this.tokens[place][column]);
      }
    }
    return magnitude <= MAX_TOKENS ? row : undefined;
  }

  private sliced<T>(proof: () => T): T | undefined {
    const budget = this.context.budget();
    const { workLeft: work } = this;
    const { spent } = budget;
    const result = work > 0 ? budget.slice({ work }, proof) : undefined;
    this.workLeft = work - (budget.spent - spent);
    return result;
  }

  private readonly spend = (operations: number): void => {
    this.context.budget().spend(Math.ceil(operations / OPERATIONS_PER_UNIT));
  };
}

function conjunctsOf(predicate: Predicate): readonly Predicate[] {
  return predicate.kind === "and" ? predicate.operands : [predicate];
}

/** The same walk every time. It starts again at a deadlock. */
function randomWalk({ initial, transitions }: Net): Marking[] {
  const samples: Marking[] = [];
  const marking = initial.slice();
  let seed = 1;
  for (let step = 0; samples.length < SAMPLES; step++) {
    if (step % STEPS_BETWEEN_SAMPLES === 0) samples.push(marking.slice());
    const enabled = transitions.filter((transition) => isEnabled(transition, marking));
    seed = (seed * 48271) % 0x7fffffff;
    const effect = enabled.length > 0 ? enabled[seed % enabled.length].effect : undefined;
    if (!effect || effect.some(({ place, amount }) => marking[place] + amount > MAX_TOKENS)) marking.set(initial);
    else for (const { place, amount } of effect) marking[place] += amount;
  }
  return samples;
}
