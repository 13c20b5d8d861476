import { Budget } from "../../../bes/base/budget.js";
import { LimitError } from "../../../bes/base/errors.js";
import type { Atom, Label, LabelId, PathRules, Proposition, Signature, State } from "../../model/model.js";
import { StateStore } from "../../model/state-store.js";
import type { Atoms } from "./atoms.js";
import { SELECTOR, type Cell, type Names, type Variable } from "./flatten/names.js";
import { Layout } from "./layout.js";
import type { Compiler } from "./terms/compile.js";
import type { Failures } from "./terms/failures.js";
import { CURRENT, INPUT, NEXT, nextSlot, slotsOf, type Slot } from "./terms/term.js";

/** What all the models made from one file share. */
export interface Semantics {
  readonly names: Names;
  readonly atoms: Atoms;
  readonly failures: Failures;
  readonly compiler: Compiler;
  readonly pathRules: PathRules;
  readonly context: { readonly budget: Budget };
}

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
    this.layout = new Layout(variables.flatMap(({ cells }) => cells));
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

  has(cell: Cell): boolean {
    return this.layout.has(cell);
  }

  load(number: number): void {
    this.unpack(this.store.data, number);
  }

  /** Like `load`, for only some of the cells. */
  loader(wanted: readonly Cell[]): (number: number) => void {
    const unpack = this.layout.unpacker(this.values, wanted);
    return (number) => unpack(this.store.data, number);
  }
}

/** The parts of a step's action: its process, if the model has any, and then each input with its value. */
export function actionOf(inputs: readonly Variable[], show: (input: Variable) => string): string {
  const process = inputs.filter(({ name }) => name === SELECTOR).map(show);
  const others = inputs.filter(({ name }) => name !== SELECTOR).map((input) => `${input.name}(${show(input)})`);
  return [...process, ...others].join("|");
}

/** Every action, if the only input is the choice of a process, which is declared last. */
export function alphabetOf([first]: readonly Variable[], names: Names): string[] | undefined {
  if (!first) return [""];
  if (first.name !== SELECTOR) return undefined;
  const [{ domain }] = first.cells;
  return Array.from({ length: domain.size }, (_, code) => names.show(first, () => domain.valueAt(code)));
}

function booleanNames(variables: readonly Variable[]): string[] {
  return variables.filter(({ type }) => type === "boolean").map(({ name }) => name);
}

export function signatureOf({ names, atoms, pathRules }: Semantics): Signature {
  const inputs = names.variables.filter(({ role }) => role === "IVAR");
  return {
    onDemand: true,
    labels: [],
    proposition: (atom) => ({ about: atoms.termOf(atom).reads & INPUT && !atom.onEveryStep ? "step" : "state" }),
    get propositionNames() {
      return booleanNames(names.variables);
    },
    alphabet: alphabetOf(inputs, names),
    pathRules,
  };
}

/** All of a model but its steps. A state is a valuation of the variables, and a label one of the inputs among them. */
export class ValuationSpace {
  readonly initial: State[] = [];
  readonly labels: Label[] = [];
  readonly alphabet?: readonly string[];
  readonly pathRules: PathRules;
  /** `intern` reads next values, and `load` writes current ones. */
  readonly states: Valuations;
  private readonly inputs: Valuations;

  constructor(
    variables: readonly Variable[],
    protected readonly semantics: Semantics,
  ) {
    const { compiler, context, names } = semantics;
    const inputs = variables.filter(({ role }) => role === "IVAR");
    const others = variables.filter(({ role }) => role !== "IVAR");
    this.pathRules = semantics.pathRules;
    this.states = new Valuations(others, compiler.values, nextSlot, () => context.budget);
    this.inputs = new Valuations(
      inputs,
      compiler.values,
      (slot) => slot,
      () => UNLIMITED,
    );
    this.alphabet = alphabetOf(inputs, names);
    if (inputs.length === 0) this.labels.push({ action: "", weight: 0 });
  }

  get propositionNames(): string[] {
    return booleanNames([...this.states.variables, ...this.inputs.variables]);
  }

  stateName(state: State): string {
    return `s${state}`;
  }

  facts(state: State): string[] {
    this.states.load(state);
    return this.states.variables.map((variable) => `${variable.name} = ${this.shown(variable)}`);
  }

  /** Testing it throws if it reads a variable outside this space, or needs all the steps of a state. */
  proposition(atom: Atom): Proposition {
    const { atoms, compiler, names } = this.semantics;
    const term = atoms.termOf(atom);
    const [current, inputs] = [CURRENT, INPUT].map((kind) => slotsOf(term, kind).map((slot) => names.cellAt(slot)));
    const isInside = current.every((cell) => this.states.has(cell)) && inputs.every((cell) => this.inputs.has(cell));
    if (!isInside || (atom.onEveryStep && term.reads & (INPUT | NEXT))) {
      const holds = (): never => {
        throw new Error(`${atom.text} has no value in this part of the model`);
      };
      return { about: "state", holds };
    }
    const loadState = this.states.loader(current);
    const evaluate = compiler.evaluator(term);
    const holds = (state: State): boolean => {
      loadState(state);
      compiler.stateChanged();
      return evaluate() !== 0;
    };
    if (inputs.length === 0) return { about: "state", holds };
    const loadInputs = this.inputs.loader(inputs);
    return { about: "step", holds: (state, label) => (loadInputs(label), holds(state)) };
  }

  /** The label of the inputs' present values. */
  label(): LabelId {
    const { inputs, labels } = this;
    if (inputs.variables.length === 0) return 0;
    const { maxInstances } = this.semantics.context.budget.limits;
    const label = inputs.intern();
    if (label >= maxInstances)
      throw new LimitError(`more than ${maxInstances} valuations of the inputs; raise --max-instances`);
    // Catches up with any labels that a limit kept out of the list.
    while (labels.length <= label) {
      inputs.load(labels.length);
      labels.push({ action: actionOf(inputs.variables, this.shown), weight: 0 });
    }
    return label;
  }

  private readonly shown = (variable: Variable): string =>
    this.semantics.names.show(variable, ({ slot }) => this.semantics.compiler.values[slot]);
}
