import type { Budget } from "../../../bes/base/budget.js";
import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import type { Guard } from "../../automata/guards.js";
import { Steps, type Atom, type LabelId, type Model, type Proposition, type State } from "../../model/model.js";
import { DescribedModel } from "../../model/stored.js";
import type { LetterMeanings } from "../path/linear/letters.js";
import type { Satellite } from "./satellite.js";

/** The guards on the edges that leave a set, and the set that follows each outcome of them. */
interface Transitions {
  readonly guards: readonly Guard[];
  readonly readsStep: boolean;
  readonly byOutcome: Map<number | string, number>;
}

const BITS_IN_KEY = 50;

/** A model times a satellite: each state also holds the satellite's set before that state is read. */
export class HistoryModel extends DescribedModel {
  readonly onDemand = true;
  readonly innerStates = new IntList();
  readonly sets = new IntList();
  /** An open-addressed table of pairs, by their hash. It holds a state's number plus one. */
  private slots = new Int32Array(1024);
  private readonly roots: readonly State[];
  private readonly transitions: Transitions[] = [];
  private readonly window = new Steps();
  private targets = new Int32Array(16);

  constructor(
    private readonly inner: Model,
    private readonly satellite: Satellite,
    private readonly letters: LetterMeanings,
    /** Puts a set of the satellite into words. */
    private readonly describe: (set: number) => string,
    private readonly budget: Budget,
  ) {
    super(inner);
    this.roots = inner.initial.map((state) => this.entry(state));
  }

  get stateCount(): number {
    return this.sets.length;
  }
  override get initial(): readonly State[] {
    return this.roots;
  }
  override get origin(): Model["origin"] {
    return {
      model: this.inner,
      state: (state) => this.innerStates.items[state],
      memory: (state) => this.describe(this.sets.items[state]),
    };
  }

  /** The state with no history. */
  entry(state: State): State {
    return this.number(state, 0);
  }

  steps(state: State, window: Steps): void {
    const [source, set] = [this.innerStates.items[state], this.sets.items[state]];
    const inner = this.window;
    this.inner.steps(source, inner);
    const count = inner.end - inner.first;
    this.targets = withCapacity(this.targets, count);
    const transitions = (this.transitions[set] ??= this.transitionsOf(set));
    let next = NONE;
    for (let index = 0; index < count; index++) {
      if (index === 0 || transitions.readsStep) next = this.next(set, source, inner.labels[inner.first + index]);
      this.targets[index] = this.number(inner.targets[inner.first + index], next);
    }
    window.labels = inner.labels.subarray(inner.first, inner.end);
    window.targets = this.targets;
    window.first = 0;
    window.end = count;
  }

  override stateName(state: State): string {
    return this.inner.stateName(this.innerStates.items[state]) + this.satellite.print(this.sets.items[state]);
  }

  override facts(state: State): readonly string[] {
    return this.inner.facts(this.innerStates.items[state]);
  }

  override proposition(atom: Atom): Proposition | undefined {
    const own = this.inner.proposition(atom);
    const { innerStates } = this;
    if (own?.about === "step")
      return { about: "step", holds: (state, label) => own.holds(innerStates.items[state], label) };
    return own && { about: "state", holds: (state) => own.holds(innerStates.items[state]) };
  }

  private transitionsOf(set: number): Transitions {
    const guards = [...new Set(this.satellite.edges(set).map(({ guard }) => guard))];
    return { guards, readsStep: guards.some((guard) => this.letters.isAboutStep(guard)), byOutcome: new Map() };
  }

  private next(set: number, state: State, label: LabelId): number {
    const { guards, byOutcome } = this.transitions[set];
    const holds = (guard: Guard): boolean => this.letters.holds(guard, state, label);
    const outcome =
      guards.length <= BITS_IN_KEY
        ? guards.reduce((bits, guard) => 2 * bits + Number(holds(guard)), 0)
        : guards.filter(holds).join();
    let next = byOutcome.get(outcome);
    if (next === undefined) {
      const enabled = this.satellite.edges(set).filter(({ guard }) => holds(guard));
      byOutcome.set(outcome, (next = this.satellite.number(enabled.map(({ target }) => target))));
    }
    return next;
  }

  private slotOf(state: State, set: number): number {
    const mask = this.slots.length - 1;
    const hash = Math.imul(state, 0x9e3779b1) + Math.imul(set, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const found = this.slots[slot] - 1;
      if (found === NONE || (this.innerStates.items[found] === state && this.sets.items[found] === set)) return slot;
    }
  }

  private number(state: State, set: number): State {
    const slot = this.slotOf(state, set);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.innerStates.push(state);
    this.sets.push(set);
    const count = (this.slots[slot] = this.sets.length);
    this.budget.enforce("maxStates", count);
    if (2 * count > this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (let old = 0; old < count; old++)
        this.slots[this.slotOf(this.innerStates.items[old], this.sets.items[old])] = old + 1;
    }
    return count - 1;
  }
}
