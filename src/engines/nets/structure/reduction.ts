import { NONE } from "../../../../bes/base/int-list.js";
import { NetDescription } from "../../../../translate/languages/petri/description.js";
import { isEnabled, type Amount, type Marking, type Net } from "../../../../translate/languages/petri/net.js";
import {
  atMost,
  complement,
  inequalitiesOf,
  join,
  type Predicate,
} from "../../../../translate/languages/petri/predicate.js";
import { Dependencies, pollAt } from "../dependencies.js";
import { goalOf, isQuantified, node, partsOf, predicateOf, recurrentIn, test, type Query } from "../query.js";
import type { Firings } from "../traces.js";
import { RULES, type Macro, type Preserved, type Sequence } from "./rules.js";

/** The rules go round again while they leave at most this part of the net. */
const WORTH_REPEATING = 0.98;
/** A net that keeps more of its transitions is not worth giving up what other queries have learnt about the whole. */
const WORTH_USING = 0.9;
/** What a rule costs the budget for each place, transition and arc. */
const RULE_COST = 3;

/** A smaller net, and a query that has the same truth on it. */
export interface ReducedNet {
  readonly description: NetDescription;
  readonly query: Query;
  /** The same trace in the given net. Undefined for a lasso along which a removed place fills. */
  lift(trace: Firings): Firings | undefined;
}

/** Structural reduction of a net for one quantified query. It goes on where the last slice ended. */
export class Reduction {
  private readonly isVisible: Uint8Array;
  private readonly isAboutDeadlock: boolean;
  private readonly preserved: Preserved;
  private transitions: readonly Macro[] | undefined;
  private nextRule = 0;
  private sizeBefore = Infinity;

  /** False for a query with X, since fused transitions take fewer steps. */
  static suits(query: Query): boolean {
    return !partsOf(query).some(({ kind }) => kind === "X");
  }

  constructor(
    private readonly query: Query,
    private readonly given: NetDescription,
    private dependencies: Dependencies,
  ) {
    const [path] = query.operands;
    const goal = goalOf(query);
    this.isAboutDeadlock =
      goal !== undefined && goal.size >= given.net.transitions.length && goal.key === given.atoms.deadlock().key;
    const inner = recurrentIn(query);
    const isBranching = partsOf(path).some(isQuantified) && !(inner && goalOf(inner));
    this.preserved = goal && !this.isAboutDeadlock ? "reachability" : isBranching ? "branching" : "paths";
    this.isVisible = new Uint8Array(given.net.places.length);
    const tests = this.isAboutDeadlock ? [] : partsOf(query).flatMap((part) => predicateOf(part) ?? []);
    for (const { terms } of inequalitiesOf(tests)) for (const { place } of terms) this.isVisible[place] = 1;
  }

  /** Undefined if the net stays about as large. */
  run(): ReducedNet | undefined {
    const { net, budget } = this.given;
    const { isVisible, preserved } = this;
    this.transitions ??= net.transitions.map(({ name, inputs, inhibitors, effect }, sequence) => ({
      name,
      inputs,
      inhibitors,
      effect,
      sequence,
    }));
    for (;;) {
      const { dependencies } = this;
      const transitions: readonly Macro[] = this.transitions;
      const size = dependencies.size - net.places.length;
      if (this.nextRule === 0 && size >= WORTH_REPEATING * this.sizeBefore) break;
      budget().spend(RULE_COST * dependencies.size);
      const next = RULES[this.nextRule]({
        transitions,
        dependencies,
        initial: net.initial,
        isVisible,
        preserved,
        budget: budget(),
      });
      if (next !== transitions)
        this.dependencies = new Dependencies({ places: net.places, transitions: next }, budget());
      this.transitions = next;
      if (this.nextRule === 0) this.sizeBefore = size;
      this.nextRule = (this.nextRule + 1) % RULES.length;
    }
    return this.transitions.length < WORTH_USING * net.transitions.length ? this.finish(this.transitions) : undefined;
  }

  private finish(macros: readonly Macro[]): ReducedNet {
    const { net, budget } = this.given;
    const { consumers, inhibited, increasers } = this.dependencies;
    const kept = Array.from(net.places.keys()).filter(
      (place) => this.isVisible[place] || [consumers, inhibited, increasers].some((lists) => lists[place].length > 0),
    );
    const numbers = new Int32Array(net.places.length).fill(NONE);
    kept.forEach((place, at) => (numbers[place] = at));
    const moved = (amounts: readonly Amount[]): Amount[] =>
      amounts.map(({ place, amount }) => ({ place: numbers[place], amount }));
    const reduced: Net = {
      places: kept.map((place) => net.places[place]),
      initial: Float64Array.from(kept, (place) => net.initial[place]),
      transitions: macros.map(({ name, inputs, inhibitors, effect }, at) => {
        pollAt(at, budget());
        return { name, inputs: moved(inputs), inhibitors: moved(inhibitors), effect: moved(effect) };
      }),
      aliases: new Map(),
    };
    const description = new NetDescription(reduced, budget);
    const made = new Map<string, Predicate>();
    const movedPredicate = (predicate: Predicate): Predicate => {
      const opposite = predicate.negated && made.get(predicate.negated.key);
      const result =
        made.get(predicate.key) ??
        (opposite && complement(opposite)) ??
        (predicate.kind === "atMost"
          ? atMost(moved(predicate.terms), predicate.bound)
          : join(predicate.kind, predicate.operands.map(movedPredicate)));
      made.set(predicate.key, result);
      return result;
    };
    if (this.isAboutDeadlock) made.set(this.given.atoms.deadlock().key, description.atoms.deadlock());
    const movedQuery = (part: Query): Query =>
      part.kind === "test" ? test(movedPredicate(part.predicate)) : node(part.kind, part.operands.map(movedQuery));
    return { description, query: movedQuery(this.query), lift: (trace) => this.lift(trace, macros, reduced) };
  }

  private lift(trace: Firings, macros: readonly Macro[], reduced: Net): Firings | undefined {
    const { net } = this.given;
    const expanded = (fired: readonly number[]): number[] =>
      fired.flatMap((macro) => flattened(macros[macro].sequence));
    const fired = expanded(trace.fired);
    const last = markingAfter(net, fired);
    if (trace.loop !== undefined) {
      const stem = expanded(trace.fired.slice(0, trace.loop));
      return markingAfter(net, stem).every((count, place) => count === last[place])
        ? { fired, loop: stem.length }
        : undefined;
    }
    const end = markingAfter(reduced, trace.fired);
    if (this.preserved === "reachability" || reduced.transitions.some((each) => isEnabled(each, end))) return { fired };
    // In a deadlock of the reduced net, the given one may still have delayed transitions to fire.
    for (let isDead = false; !isDead;) {
      isDead = true;
      for (const [at, transition] of net.transitions.entries()) {
        this.given.budget().spend(1);
        if (!isEnabled(transition, last)) continue;
        for (const { place, amount } of transition.effect) last[place] += amount;
        fired.push(at);
        isDead = false;
      }
    }
    return { fired };
  }
}

function markingAfter({ initial, transitions }: Net, fired: readonly number[]): Marking {
  const marking = initial.slice();
  for (const at of fired) for (const { place, amount } of transitions[at].effect) marking[place] += amount;
  return marking;
}

function flattened(sequence: Sequence): number[] {
  const fired: number[] = [];
  for (const pending = [sequence]; pending.length > 0;) {
    const next = pending.pop() as Sequence;
    if (typeof next === "number") fired.push(next);
    else pending.push(next[1], next[0]);
  }
  return fired;
}
