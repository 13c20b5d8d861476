import type { InputError } from "../../bes/base/errors.js";
import type { Atom, PathRules } from "../model/model.js";
import type { ModelPath } from "../model/path.js";
import type { Circuit, Literal } from "./circuit.js";

/** A variable, whose values have the codes 0 to size - 1. A word's code is its bits. */
export interface SymbolicVariable {
  readonly name: string;
  /** An input belongs to a step. A frozen variable keeps its initial value. */
  readonly role: "state" | "input" | "frozen";
  readonly type: "boolean" | "integer" | "enumeration" | "word";
  readonly size: bigint;
  /** The code, least significant bit first, as leaves of the circuit. A variable with one value has no bits. */
  readonly bits: readonly Literal[];
  /** The code in the next state. Only a state variable has leaves of its own here; for the others these are `bits`. */
  readonly nextBits: readonly Literal[];
}

/** Says that each leaf bits[i] equals values[i]. */
export interface BitAssignment {
  readonly variable: SymbolicVariable;
  readonly bits: readonly Literal[];
  readonly values: readonly Literal[];
}

/** A way in which evaluation fails: a case without a branch, a value out of range, a division by zero. */
export interface Failure {
  /** It fails in the valuations that meet `when` and all of `provided`. Most often `when` alone rules them out. */
  readonly when: Literal;
  readonly provided: readonly Literal[];
  /** The placed error. `valueOf` gives the leaves in one such valuation. */
  error(valueOf: (bit: Literal) => boolean): InputError;
}

/**
 * A conjunction of assignments and constraints. It admits only valid codes for what it determines, and no valuation in
 * which evaluation fails. What it neither assigns nor constrains is free.
 */
export interface Relation {
  /** Each leaf has at most one, but a wide word may have several. Their values read no leaf that the same or a later assignment gives. */
  readonly assignments: readonly BitAssignment[];
  readonly constraints: readonly Literal[];
  /** An engine refuses the model if one can happen: initially, or for a step, from a reachable state. */
  readonly failures: readonly Failure[];
}

/** A model, or the part of it that some atoms depend on. */
export interface TransitionSystem {
  /** In the order of their declarations. No relation reads another. */
  readonly variables: readonly SymbolicVariable[];
  /** Over `bits` of the state and frozen variables. */
  readonly initial: Relation;
  /**
   * The disjuncts of the step relation, one for each process, over `bits` and `nextBits`. Each assigns the input that
   * selects its process. A variable that it leaves unchanged is assigned its own `bits`.
   */
  readonly steps: readonly Relation[];
  /** False if every state is known to have a step. */
  readonly mayDeadlock: boolean;
}

export interface SymbolicProposition {
  /** One about a step reads inputs. That of an invariant may also read `nextBits`. */
  readonly about: "state" | "step";
  readonly literal: Literal;
  /** An engine refuses the formula if one can happen in a reachable state, or on a step from one. */
  readonly failures: readonly Failure[];
}

/** The codes of some variables. */
export type Valuation = ReadonlyMap<SymbolicVariable, bigint>;

/** A path of a transition system. A variable of that system that a valuation leaves out has the code 0. */
export interface ValuationPath {
  readonly states: readonly Valuation[];
  /** inputs[i] belongs to the step from states[i] to states[i + 1]. */
  readonly inputs: readonly Valuation[];
  /** For a lasso: the last state is states[loop] again. */
  readonly loop?: number;
  readonly endsInDeadlock?: boolean;
}

/**
 * A model as Boolean functions, from which decision diagrams and logic programs are made. All literals belong to one
 * circuit, which gains gates only as the methods ask for them.
 */
export interface SymbolicModel {
  readonly circuit: Circuit;
  /** In the order of their declarations. */
  readonly variables: readonly SymbolicVariable[];
  readonly pathRules: PathRules;
  readonly propositionNames: readonly string[];
  /** Every action, if the only input is the choice of a process. */
  readonly alphabet: readonly string[] | undefined;
  whole(): TransitionSystem;
  /**
   * The cone of influence of the atoms, among which the caller counts those of fairness. It is bisimilar to the whole
   * for these atoms: whatever might block a step, restrict the initial states or fail stays in. With `keepsActions` all
   * inputs stay too. Equal cones are one object.
   */
  cone(atoms: readonly Atom[], keepsActions?: boolean): TransitionSystem;
  /** Throws an InputError for an atom that the model refuses. */
  proposition(atom: Atom): SymbolicProposition;
  /** True on the steps with this action, over `bits` of the inputs. FALSE if the model has no such action. */
  action(text: string): Literal;
  /** Every action, as the explicit model writes it: one for each valuation of the inputs, which may be very many. */
  actions(): Iterable<string>;
  /** What to show of a valuation, as `x = 3`. */
  facts(valuation: Valuation): string[];
  /**
   * Checks the first state and each step on the explicit semantics, without listing successors, and finds values for
   * the variables outside `system`. Positions stay as they are. Throws an InputError where evaluation fails, and an
   * Error if this is no path.
   */
  replay(system: TransitionSystem, path: ValuationPath): ModelPath;
}

/** What a model file offers. The first call loads the code and makes the variables; all calls give one model. */
export interface CircuitDescription {
  readonly kind: "circuit";
  load(): Promise<SymbolicModel>;
}
