import type { Budget } from "../../../../bes/base/budget.js";
import {
  Steps,
  type Atom,
  type Label,
  type LabelId,
  type Model,
  type Proposition,
  type State,
} from "../../../model/model.js";
import { StateStore } from "../../../model/state-store.js";
import { chainOperands, subformulas } from "../../../logics/path/structure.js";
import type { PathFormula } from "../../../logics/path/tree.js";
import { StepList } from "../step-list.js";
import type { History, Register } from "./history.js";

/** A truth value at the position that was last moved to. */
type Test = () => boolean;

interface Tester {
  /** False if its value depends on the state alone. */
  readonly readsStep: boolean;
  /** Its value now, and what the next position remembers. */
  readonly value: Test;
  readonly remembered: Test;
  /** Z, H and T start as if they had always been true. Their bits are stored inverted, so every path starts at 0. */
  readonly startsTrue: boolean;
}

/**
 * A model together with what its paths remember. A state is a state of `inner` and one bit for each register. With g
 * guesses, label l stands for the inner label l >> g, and its low bits are the guesses.
 */
export class HistoryModel implements Model {
  readonly onDemand = true;
  readonly initial: readonly State[];
  readonly origin: NonNullable<Model["origin"]>;
  readonly labels: Label[] = [];
  private readonly store: StateStore;
  private readonly vector: Int32Array;
  private readonly guesses: readonly string[];
  private readonly testers = new Map<string, Tester>();
  private readonly found = new StepList();
  private readonly innerSteps = new Steps();
  private state: State = 0;
  private label: LabelId = 0;

  constructor(
    private readonly inner: Model,
    history: History,
    private readonly budget: Budget,
  ) {
    this.guesses = [...history.guesses.keys()];
    budget.enforce("maxAutomaton", 2 ** this.guesses.length);
    this.vector = new Int32Array(1 + Math.ceil(history.registers.size / 32));
    this.store = new StateStore(this.vector.length, () => budget);
    this.origin = { model: inner, state: (state) => this.innerState(state) };
    for (const [text, register] of history.registers) this.testers.set(text, this.tester(register));
    this.initial = inner.initial.map((state) => this.entry(state));
    this.copyLabels();
  }

  get stateCount(): number {
    return this.store.count;
  }
  get propositionNames(): readonly string[] {
    return this.inner.propositionNames;
  }
  get pathRules(): Model["pathRules"] {
    return this.inner.pathRules;
  }

  /** The state at the start of a path. */
  entry(state: State): State {
    this.vector.fill(0)[0] = state;
    return this.store.intern(this.vector);
  }

  steps(state: State, window: Steps): void {
    const { innerSteps, vector, found } = this;
    const guessBits = this.guesses.length;
    this.inner.steps(this.innerState(state), innerSteps);
    this.copyLabels();
    found.clear();
    for (let guess = 0; guess < 1 << guessBits; guess++) {
      for (let step = innerSteps.first, previous = -1; step < innerSteps.end; step++) {
        const label = (innerSteps.labels[step] << guessBits) | guess;
        if (label !== previous) this.remember(state, (previous = label));
        vector[0] = innerSteps.targets[step];
        found.add(label, this.store.intern(vector));
      }
    }
    this.budget.spend(found.length);
    found.show(window);
  }

  stateName(state: State): string {
    const bits = Array.from(this.testers.values(), ({ startsTrue }, index) =>
      Number(this.bit(state, index) !== startsTrue),
    );
    return `${this.inner.stateName(this.innerState(state))}/${bits.join("")}`;
  }

  facts(state: State): readonly string[] {
    return this.inner.facts(this.innerState(state));
  }

  proposition(atom: Atom): Proposition {
    const { value, readsStep } = this.atomTest(atom);
    const holds = (state: State, label: LabelId = 0): boolean => {
      this.moveTo(state, label);
      return value();
    };
    return { about: readsStep ? "step" : "state", holds };
  }

  private innerState(state: State): State {
    return this.store.data[state * this.store.words];
  }

  private bit(state: State, index: number): boolean {
    return ((this.store.data[state * this.store.words + 1 + (index >> 5)] >>> (index & 31)) & 1) === 1;
  }

  private copyLabels(): void {
    const { labels, inner, guesses } = this;
    this.budget.enforce("maxStates", inner.labels.length * 2 ** guesses.length);
    while (labels.length >> guesses.length < inner.labels.length)
      labels.push(inner.labels[labels.length >> guesses.length]);
  }

  private moveTo(state: State, label: LabelId): void {
    this.state = state;
    this.label = label;
  }

  /** Writes the memory after a step into `vector`. */
  private remember(state: State, label: LabelId): void {
    this.moveTo(state, label);
    this.vector.fill(0);
    let index = 0;
    for (const { remembered, startsTrue } of this.testers.values()) {
      if (remembered() !== startsTrue) this.vector[1 + (index >> 5)] |= 1 << (index & 31);
      index++;
    }
  }

  private tester({ symbol, operands }: Register): Tester {
    const index = this.testers.size;
    const startsTrue = "ZHT".includes(symbol);
    const before: Test = () => this.bit(this.state, index) !== startsTrue;
    const [first, second] = operands.map((operand) => this.test(operand));
    if (symbol === "Y" || symbol === "Z") return { value: before, remembered: first, startsTrue, readsStep: false };
    const values: Record<string, Test> = {
      O: () => before() || first(),
      H: () => before() && first(),
      S: () => second() || (before() && first()),
      T: () => second() && (before() || first()),
    };
    const parts = operands.flatMap((operand) => [...subformulas(operand)]);
    const readsStep = parts.some((part) => part.kind === "atom" && this.atomTest(part).readsStep);
    return { value: values[symbol], remembered: values[symbol], startsTrue, readsStep };
  }

  private atomTest(atom: Atom): Pick<Tester, "value" | "readsStep"> {
    const tester = this.testers.get(atom.text);
    if (tester) return tester;
    const guess = this.guesses.indexOf(atom.text);
    if (guess >= 0) return { value: () => ((this.label >> guess) & 1) === 1, readsStep: true };
    // An SMV model knows every atom, or throws.
    const proposition = this.inner.proposition(atom) as Proposition;
    const value = (): boolean => proposition.holds(this.innerState(this.state), this.label >> this.guesses.length);
    return { value, readsStep: proposition.about === "step" };
  }

  private test(tree: PathFormula): Test {
    switch (tree.kind) {
      case "constant":
        return () => tree.value;
      case "atom":
        return this.atomTest(tree).value;
      case "not": {
        const operand = this.test(tree.operand);
        return () => !operand();
      }
      case "and":
      case "or": {
        const parts = chainOperands(tree).map((part) => this.test(part));
        return tree.kind === "and" ? () => parts.every((part) => part()) : () => parts.some((part) => part());
      }
      case "implies":
      case "iff": {
        const [left, right] = [this.test(tree.left), this.test(tree.right)];
        return tree.kind === "iff" ? () => left() === right() : () => !left() || right();
      }
      default:
        throw new Error(`${tree.kind} stands under a past operator without a guess`);
    }
  }
}
