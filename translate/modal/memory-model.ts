import type { Budget } from "../../bes/base/budget.js";
import { NONE, withCapacity } from "../../bes/base/int-list.js";
import { PairTable } from "../../bes/base/pair-table.js";
import { Steps, type LabelId, type Model, type State } from "../model/model.js";
import { SequenceTable } from "../model/sequence-table.js";
import { StateStore } from "../model/state-store.js";
import { ModelView } from "../model/view.js";
import { dependenceOf, partsOf, subconditions, type Condition } from "./condition.js";
import type { Memory } from "./query.js";
import { ConditionTests, remembered, type StateTest, type StepTest } from "./tests.js";

/** An update is remembered by the values of its inputs if they fit in one word. */
const MOST_INPUTS_IN_KEY = 31;

/** What the updates of a memory read, other than its own registers: the largest such parts, and the letters of guards. */
function inputsOf(updates: readonly Condition[], memory: number): Condition[] {
  const known = new Map<Condition, boolean>();
  const isInput = (condition: Condition): boolean => {
    if (condition.kind === "register") return condition.memory !== memory;
    let result = known.get(condition);
    if (result === undefined)
      known.set(condition, (result = condition.kind !== "decision" && partsOf(condition).every(isInput)));
    return result;
  };
  return subconditions(updates, (part) => !isInput(part)).filter((part) => isInput(part) && part.kind !== "constant");
}

/** Numbers the values that one memory takes. A value is the list of the registers that are set; 0 is the initial one. */
class MemoryValues {
  readonly readsStep: boolean;
  private readonly table = new SequenceTable();
  private readonly successors = new PairTable();
  private updates: readonly StepTest[] = [];
  private inputs: readonly StepTest[] = [];

  constructor(
    readonly memory: Memory,
    private readonly budget: Budget,
  ) {
    const { registers, onTheFly } = memory;
    this.readsStep = subconditions(onTheFly?.inputs ?? registers.map(({ next }) => next)).some(
      (part) => partsOf(part).length === 0 && dependenceOf(part).step,
    );
    this.number(onTheFly ? [0] : registers.flatMap(({ initial }, register) => (initial ? register : [])));
  }

  /** `index` is the memory's number in its query. */
  compile(tests: ConditionTests, index: number): void {
    const updates = this.memory.registers.map(({ next }) => next);
    this.updates = updates.map((update) => tests.ofStep(update));
    this.inputs = (this.memory.onTheFly?.inputs ?? inputsOf(updates, index)).map((input) => tests.letter(input));
  }

  setOf(value: number): number[] {
    return [...this.table.view(value)];
  }

  isSet(value: number, first: number, count: number): boolean {
    return this.table.view(value).some((register) => register >= first && register < first + count);
  }

  /** The value after a step from `state`, in which the memory has `value`. */
  after(value: number, state: State, label: LabelId): number {
    const { inputs } = this;
    if (inputs.length > MOST_INPUTS_IN_KEY) return this.update(value, state, label);
    let key = 0;
    for (let index = 0; index < inputs.length; index++) if (inputs[index](state, label, NONE)) key |= 1 << index;
    let next = this.successors.get(value, key);
    if (next === NONE) this.successors.set(value, key, (next = this.update(value, state, label)));
    return next;
  }

  private update(value: number, state: State, label: LabelId): number {
    const { updates, inputs, memory } = this;
    this.budget.spend(4 * (updates.length + inputs.length));
    const set = memory.onTheFly?.next(
      this.setOf(value),
      inputs.map((input) => input(state, label, NONE)),
    );
    return this.number(set ?? updates.flatMap((update, register) => (update(state, label, NONE) ? register : [])));
  }

  private number(set: readonly number[]): number {
    const { size } = this.table;
    const value = this.table.intern(Int32Array.from(set));
    if (value === size) this.memory.onGrowth?.(size + 1);
    return value;
  }
}

/** A model times some memories. A state is the inner state, then the value of each memory before that state is read. */
export class MemoryModel extends ModelView {
  private readonly store: StateStore;
  private readonly values: readonly MemoryValues[];
  private readonly readsStep: boolean;
  private readonly roots: readonly State[];
  private readonly vector: Int32Array;
  private readonly window = new Steps();
  private labelList = new Int32Array(16);
  private targets = new Int32Array(16);

  /** `first` is the number of memories[0] in its query. `nodeTest` is over the states of `inner`. */
  constructor(
    inner: Model,
    memories: readonly Memory[],
    private readonly first: number,
    nodeTest: (node: number) => StateTest,
    budget: Budget,
  ) {
    super(inner);
    this.vector = new Int32Array(1 + memories.length);
    this.store = new StateStore(this.vector.length, () => budget);
    this.values = memories.map((memory) => new MemoryValues(memory, budget));
    this.readsStep = this.values.some(({ readsStep }) => readsStep);
    const tests = new ConditionTests(this, (node) => {
      const test = nodeTest(node);
      return (state) => test(this.innerState(state));
    });
    this.values.forEach((values, index) => values.compile(tests, first + index));
    this.roots = inner.initial.map((state) => this.entry(state));
  }

  override get onDemand(): boolean {
    return true;
  }
  override get stateCount(): number {
    return this.store.count;
  }
  override get initial(): readonly State[] {
    return this.roots;
  }
  override get origin(): Model["origin"] {
    const memory = (state: State): string[] =>
      this.values
        .flatMap((values, index) => values.memory.describe?.(values.setOf(this.valueIn(state, index))) ?? [])
        .reverse();
    return { model: this.inner, state: (state) => this.innerState(state), memory };
  }

  /** The state at the start of a path. */
  entry(state: State): State {
    this.vector.fill(0)[0] = state;
    return this.store.intern(this.vector);
  }

  override steps(state: State, window: Steps): void {
    const { vector, values } = this;
    this.inner.steps(this.innerState(state), this.window);
    const { labels, targets, first, end } = this.window;
    this.labelList = withCapacity(this.labelList, end - first);
    this.targets = withCapacity(this.targets, end - first);
    for (let step = first; step < end; step++) {
      if (step === first || (this.readsStep && labels[step] !== labels[step - 1])) {
        for (let index = 0; index < values.length; index++)
          vector[1 + index] = values[index].after(this.valueIn(state, index), state, labels[step]);
      }
      vector[0] = targets[step];
      this.labelList[step - first] = labels[step];
      this.targets[step - first] = this.store.intern(vector);
    }
    window.labels = this.labelList;
    window.targets = this.targets;
    window.first = 0;
    window.end = end - first;
  }

  override stateName(state: State): string {
    const sets = this.values.map((values, index) => `{${values.setOf(this.valueIn(state, index))}}`);
    return super.stateName(state) + sets.join("");
  }

  override register(memory: number, register: number, count: number): StateTest | undefined {
    const index = memory - this.first;
    if (index < 0) return super.register(memory, register, count);
    const isSet = remembered((value) => this.values[index].isSet(value, register, count));
    return (state) => isSet(this.valueIn(state, index));
  }

  protected override innerState(state: State): State {
    return this.store.data[state * this.store.words];
  }

  private valueIn(state: State, index: number): number {
    return this.store.data[state * this.store.words + 1 + index];
  }
}
