import type { Budget } from "../../../bes/base/budget.js";
import { LimitError } from "../../../bes/base/errors.js";
import { NONE, withCapacity } from "../../../bes/base/int-list.js";
import type { Atom, Label, Model, Proposition, State, Steps } from "../../model/model.js";
import { StateStore } from "../../model/state-store.js";
import type { NetAtoms } from "./atoms.js";
import type { FiringRule } from "./firing.js";
import { MAX_TOKENS, type Marking, type Net } from "./net.js";
import { Packing, Unpacker } from "./packing.js";
import { holdsIn, type Predicate } from "./predicate.js";

/** Successors are looked up together, which no limit can interrupt, only up to this many words. */
const MAX_BATCH_WORDS = 1 << 18;

/** What all explorations of one net have in common. */
export interface NetContext {
  readonly net: Net;
  readonly atoms: NetAtoms;
  readonly rule: FiringRule;
  readonly names: Required<Pick<Model, "labels" | "alphabet" | "propositionNames">>;
  /** That of the formula in hand. */
  budget(): Budget;
}

/** A net's reachable markings, generated on demand. Label t is transition t. Steps are not kept. */
export class NetModel implements Model {
  readonly onDemand = true;
  readonly declaresActions = true;
  readonly initial: readonly State[];
  /** The marking of the state last given to `load`. */
  readonly marking: Marking;
  /** The transitions enabled there, as many as `load` returned. */
  readonly enabled: Int32Array;

  private readonly store: StateStore;
  private readonly rule: FiringRule;
  /** Of the loaded state, and of the one last tested. */
  private readonly current: Unpacker;
  private readonly tested: Unpacker;
  private readonly targets: Int32Array;
  private packing: Packing;
  private loaded: State = NONE;
  private vector: Int32Array;
  private vectors: Int32Array = new Int32Array(0);

  constructor(
    readonly context: NetContext,
    starts: readonly Marking[] = [context.net.initial],
  ) {
    const { places, transitions } = context.net;
    this.rule = context.rule;
    this.current = new Unpacker(places.length);
    this.tested = new Unpacker(places.length);
    this.marking = this.current.marking;
    this.enabled = new Int32Array(transitions.length);
    this.targets = new Int32Array(transitions.length);
    this.packing = Packing.guess(context.net);
    this.store = new StateStore(this.packing.words, context.budget);
    this.vector = new Int32Array(this.packing.words);
    this.initial = starts.map((marking) => this.stateOf(marking));
  }

  get labels(): readonly Label[] {
    return this.context.names.labels;
  }

  get alphabet(): readonly string[] {
    return this.context.names.alphabet;
  }

  get propositionNames(): readonly string[] {
    return this.context.names.propositionNames;
  }

  /** The memory that the markings take. */
  get bytes(): number {
    return this.store.bytes;
  }

  /** About how many steps can be visited in the time of firing one transition and storing the marking. */
  get fireCost(): number {
    return 1 + (this.store.words >> 2);
  }

  get stateCount(): number {
    return this.store.count;
  }

  /** About how many steps can be visited in the time of one `load`. */
  get loadCost(): number {
    return 2 + ((this.marking.length + this.enabled.length) >> 5);
  }

  steps(state: State, window: Steps): void {
    const count = this.load(state);
    this.context.budget().spend(this.loadCost + count * this.fireCost);
    this.fireAll(this.enabled, count, window);
  }

  /** A transition that leads from one state to the other. There must be one. */
  transitionBetween(source: State, target: State): number {
    const goal = this.markingOf(target);
    const count = this.load(source);
    this.context.budget().spend(this.loadCost + count);
    const changed = goal.reduce((sum, tokens, place) => sum + Number(tokens !== this.marking[place]), 0);
    const fitting = this.enabled.subarray(0, count).find((transition) => {
      const { effect } = this.context.net.transitions[transition];
      return (
        effect.length === changed && effect.every(({ place, amount }) => this.marking[place] + amount === goal[place])
      );
    });
    if (fitting === undefined) throw new Error("a trace takes a step that the net does not have");
    return fitting;
  }

  /** Fills `marking` and `enabled`, and gives the number of enabled transitions. The caller spends `loadCost`. */
  load(state: State): number {
    const { store } = this;
    this.loaded = state;
    this.current.read(this.packing, store.data, state * store.words);
    return this.rule.enabledIn(this.marking, this.enabled);
  }

  /** Points the window at the steps of the first `count` transitions, which are enabled in the loaded state. */
  fireAll(transitions: Int32Array, count: number, window: Steps): void {
    const { targets } = this;
    const { words } = this.store;
    const batch = Math.min(count, Math.ceil(MAX_BATCH_WORDS / words));
    const vectors = (this.vectors = withCapacity(this.vectors, batch * words));
    let packed = 0;
    while (
      packed < batch &&
      this.packSuccessor(this.loaded, this.marking, transitions[packed], vectors, packed * words)
    )
      packed++;
    this.store.internAll(vectors, packed, targets);
    for (let at = packed; at < count; at++) {
      if (at > 0 && at % batch === 0) this.context.budget().poll();
      targets[at] = this.fire(transitions[at]);
    }
    window.labels = transitions;
    window.targets = targets;
    window.first = 0;
    window.end = count;
  }

  /** The state that an enabled transition leads to from a state, which has the marking. */
  fire(transition: number, state = this.loaded, marking = this.marking): State {
    const { vector } = this;
    return this.packSuccessor(state, marking, transition, vector, 0)
      ? this.store.intern(vector)
      : this.fireUnpacked(marking, transition);
  }

  /** Numbers a marking, and widens the packing if it must. */
  stateOf(marking: Marking): State {
    if (!this.packing.fits(marking)) this.widen(marking);
    this.packing.pack(marking, this.vector, 0);
    return this.store.intern(this.vector);
  }

  markingOf(state: State): Marking {
    const marking = new Float64Array(this.marking.length);
    this.packing.unpack(this.store.data, state * this.store.words, marking);
    return marking;
  }

  stateName(state: State): string {
    const { places } = this.context.net;
    const parts = [...this.markingOf(state)].flatMap((count, place) =>
      count === 0 ? [] : `${/[,={}"]/.test(places[place]) ? JSON.stringify(places[place]) : places[place]}=${count}`,
    );
    return `{${parts.join(",")}}`;
  }

  facts(state: State): string[] {
    return Array.from(this.markingOf(state), (count, place) => `${this.context.net.places[place]} = ${count}`);
  }

  proposition(atom: Atom): Proposition {
    return { about: "state", holds: this.testOf(this.context.atoms.resolve(atom)) };
  }

  testOf(predicate: Predicate): (state: State) => boolean {
    // Most tests are settled by a small part of their terms.
    const cost = predicate.size >> 3;
    return (state) => {
      const { store, tested } = this;
      if (cost > 0) this.context.budget().spend(cost);
      tested.read(this.packing, store.data, state * store.words);
      return holdsIn(predicate, tested.marking);
    };
  }

  /** Writes what the transition makes of the state. False if adding to the packed words cannot do that. */
  private packSuccessor(state: State, marking: Marking, transition: number, into: Int32Array, from: number): boolean {
    const { capacity, word, shift, split } = this.packing;
    const { start, places, amounts } = this.rule.effects;
    if (split) return false;
    this.store.read(state, into, from);
    for (let at = start[transition], end = start[transition + 1]; at < end; at++) {
      const place = places[at];
      if (marking[place] + amounts[at] > capacity[place]) return false;
      into[from + word[place]] += amounts[at] << shift[place];
    }
    return true;
  }

  private fireUnpacked(marking: Marking, transition: number): State {
    const next = marking.slice();
    for (const { place, amount } of this.context.net.transitions[transition].effect) next[place] += amount;
    return this.stateOf(next);
  }

  private widen(marking: Marking): void {
    const overflowing = marking.findIndex((count) => count > MAX_TOKENS);
    if (overflowing >= 0) {
      const name = this.context.net.places[overflowing];
      throw new LimitError(`more than ${MAX_TOKENS} tokens on place "${name}"; no option raises this limit`);
    }
    const [narrow, wide] = [this.packing, this.packing.widened(marking)];
    const scratch = new Float64Array(marking.length);
    this.store.repack(wide.words, (old, from, fresh, to) => {
      this.context.budget().spend(this.loadCost);
      narrow.unpack(old, from, scratch);
      wide.pack(scratch, fresh, to);
    });
    this.packing = wide;
    this.vector = new Int32Array(wide.words);
  }
}
