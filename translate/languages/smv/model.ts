import { Budget } from "../../../bes/base/budget.js";
import { LimitError } from "../../../bes/base/errors.js";
import type { Atom, Label, LabelId, Model, PathRules, Proposition, State, Steps } from "../../model/model.js";
import { StateStore } from "../../model/state-store.js";
import type { Atoms } from "./atoms.js";
import type { Machine, Problem } from "./flatten/machine.js";
import { SELECTOR, type Names, type Variable } from "./flatten/names.js";
import { Layout } from "./layout.js";
import type { Plan } from "./search/goal.js";
import { planProblem } from "./search/plan.js";
import { Search } from "./search/search.js";
import { StepList } from "./step-list.js";
import { Compiler } from "./terms/compile.js";
import { CURRENT, INPUT, nextSlot, slotsOf, variableOf, type Slot, type Term } from "./terms/term.js";

/** Labels have a limit of their own. */
const UNLIMITED = new Budget({ maxStates: Infinity });

/** Numbers the valuations of some variables. */
class Valuations {
  readonly store: StateStore;
  private readonly layout: Layout;
  private readonly vector: Int32Array;
  private readonly pack: () => void;
  private readonly unpack: (data: Int32Array, number: number) => void;

  constructor(
    readonly variables: readonly Variable[],
    private readonly values: Int32Array,
    foundIn: (slot: Slot) => Slot,
    budget: () => Budget,
  ) {
    this.layout = new Layout(variables);
    this.store = new StateStore(this.layout.words, budget);
    this.vector = new Int32Array(this.layout.words);
    this.pack = this.layout.packer(values, foundIn, this.vector);
    this.unpack = this.layout.unpacker(values);
  }

  /** The number of the valuation that a search has just found. */
  intern(): number {
    this.pack();
    return this.store.intern(this.vector);
  }

  load(number: number): void {
    this.unpack(this.store.data, number);
  }

  /** Like `load`, for only some of the variables. */
  loader(wanted: readonly Variable[]): (number: number) => void {
    const unpack = this.layout.unpacker(this.values, wanted);
    return (number) => unpack(this.store.data, number);
  }
}

/** Generates the states of an SMV model. A label stands for the process chosen and the values of the inputs. */
export class SmvModel implements Model {
  readonly onDemand = true;
  readonly initial: readonly State[];
  readonly labels: Label[] = [];
  readonly alphabet?: readonly string[];
  private readonly names: Names;
  private readonly compiler: Compiler;
  private readonly search: Search;
  private readonly plans: readonly Plan[];
  private readonly states: Valuations;
  private readonly inputs: Valuations;
  private readonly found = new StepList();

  constructor(
    machine: Machine,
    private readonly atoms: Atoms,
    readonly pathRules: PathRules,
    private readonly context: { readonly budget: Budget },
  ) {
    const { names, terms } = atoms.elaborator;
    const { variables } = (this.names = names);
    const { values } = (this.compiler = new Compiler(terms, variables.length));
    this.search = new Search(this.compiler);
    const budget = (): Budget => context.budget;
    this.states = new Valuations(
      variables.filter(({ role }) => role !== "IVAR"),
      values,
      nextSlot,
      budget,
    );
    this.inputs = new Valuations(
      variables.filter(({ role }) => role === "IVAR"),
      values,
      (slot) => slot,
      () => UNLIMITED,
    );
    const plan = (problem: Problem): Plan =>
      planProblem(problem, (slot) => variables[variableOf(slot)].domain, terms, this.compiler);
    this.plans = machine.steps.map(plan);
    if (this.inputs.variables.length === 0) this.labels.push({ action: "", weight: 0 });
    if (this.inputs.variables.every(({ name }) => name === SELECTOR)) {
      const [selector] = this.inputs.variables;
      const process = (index: number): string => names.symbols.show(selector.domain.valueAt(index), "symbolic");
      this.alphabet = selector ? this.plans.map((_, index) => process(index)) : [""];
    }
    this.search.run(plan(machine.initial), context.budget, () => this.states.intern());
    this.initial = Array.from({ length: this.stateCount }, (_, state) => state);
  }

  get stateCount(): number {
    return this.states.store.count;
  }

  get propositionNames(): string[] {
    return this.names.variables.filter(({ domain }) => domain.type === "boolean").map(({ name }) => name);
  }

  steps(state: State, window: Steps): void {
    this.found.clear();
    this.eachStep(state, this.addStep);
    this.found.show(window);
  }

  stateName(state: State): string {
    return `s${state}`;
  }

  facts(state: State): string[] {
    this.states.load(state);
    return this.states.variables.map((variable) => `${variable.name} = ${this.shown(variable)}`);
  }

  proposition(atom: Atom): Proposition {
    const term = this.atoms.termOf(atom);
    const { compiler } = this;
    const read = (kind: number): Variable[] =>
      slotsOf(term, kind).map((slot) => this.names.variables[variableOf(slot)]);
    const loadState = this.states.loader(read(CURRENT));
    const evaluate = compiler.evaluator(term);
    const holds = (state: State): boolean => {
      loadState(state);
      compiler.stateChanged();
      return evaluate() !== 0;
    };
    if ((term.reads & INPUT) === 0) return { about: "state", holds };
    const loadInputs = this.inputs.loader(read(INPUT));
    return { about: "step", holds: (state, label) => (loadInputs(label), holds(state)) };
  }

  /** True in a state if a term, which may read inputs and next values, holds on each of its steps. */
  onEveryStep(term: Term): Proposition {
    const evaluate = this.compiler.evaluator(term);
    const holds = (state: State): boolean => {
      let always = true;
      this.eachStep(state, () => (always &&= evaluate() !== 0));
      return always;
    };
    return { about: "state", holds };
  }

  private eachStep(state: State, visit: () => void): void {
    this.states.load(state);
    this.compiler.stateChanged();
    const { budget } = this.context;
    for (const plan of this.plans) this.search.run(plan, budget, visit);
  }

  private readonly addStep = (): void => {
    this.found.add(this.inputs.variables.length === 0 ? 0 : this.label(), this.states.intern());
  };

  private label(): LabelId {
    const { maxInstances } = this.context.budget.limits;
    const label = this.inputs.intern();
    if (label >= maxInstances)
      throw new LimitError(`more than ${maxInstances} valuations of the inputs; raise --max-instances`);
    if (label < this.labels.length) return label;
    // Catches up with any labels that a limit kept out of the list.
    while (this.labels.length <= label) {
      this.inputs.load(this.labels.length);
      const { variables } = this.inputs;
      const process = variables.filter(({ name }) => name === SELECTOR).map((selector) => this.shown(selector));
      const inputs = variables
        .filter(({ name }) => name !== SELECTOR)
        .map((input) => `${input.name}(${this.shown(input)})`);
      this.labels.push({ action: [...process, ...inputs].join("|"), weight: 0 });
    }
    return label;
  }

  private shown({ slot, domain }: Variable): string {
    return this.names.symbols.show(this.compiler.values[slot], domain.type);
  }
}
