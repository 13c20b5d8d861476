import { InputError, type Place } from "../../bes/base/errors.js";

export type State = number;
export type LabelId = number;

/** What a step carries. Steps with the same action and weight share one label. */
export interface Label {
  /** As the user wrote it; "" in a model without actions. */
  readonly action: string;
  readonly weight: number;
}

/**
 * A window on one state's steps: step i, for first <= i < end, has label labels[i] and leads to targets[i].
 * A stored model points it at its own arrays. A generated one may point it at scratch arrays, so the window holds only
 * until the next call of `steps` on that model, with any window. Readers never write to the arrays.
 */
export class Steps {
  labels: Int32Array = new Int32Array(0);
  targets: Int32Array = new Int32Array(0);
  first = 0;
  end = 0;
}

/** The steps of state s are those from start[s] up to, not including, start[s + 1]. */
export interface StepTable {
  readonly start: Int32Array;
  readonly labels: Int32Array;
  readonly targets: Int32Array;
}

/** A name or expression that stands for a proposition, as written in a formula. */
export interface Atom {
  readonly text: string;
  readonly place?: Place;
  /** In an invariant: if the text speaks of a step, the atom is about the state, and says that all its steps satisfy it. */
  readonly onEveryStep?: boolean;
  /** True if the text is the name of a state, and no proposition. */
  readonly namesState?: boolean;
}

/** A proposition about a state, or about the step taken from it. Testing it leaves every window as it is. */
export type Proposition =
  | { readonly about: "state"; holds(state: State): boolean }
  | { readonly about: "step"; holds(state: State, label: LabelId): boolean };

/** How a path logic treats a state without steps. Under "ignore", only infinite paths are paths. */
export type DeadlockMode = "loop" | "finite" | "error" | "ignore";

/** What a model's language prescribes for path logics. */
export interface PathRules {
  readonly deadlocks?: DeadlockMode;
  /** A fair path meets each of these infinitely often. */
  readonly justice?: readonly Atom[];
  /** A fair path that meets the first of a pair infinitely often meets the second infinitely often. */
  readonly compassion?: readonly (readonly [Atom, Atom])[];
  /** Initial states without a fair path do not count towards the verdict. */
  readonly onlyFairInitialStates?: boolean;
}

/** All that translating a formula needs to know of a model. None of it takes a search of the states. */
export interface Signature {
  /** True while states are still being generated, so that `labels` may grow; false if all are stored. */
  readonly onDemand: boolean;
  /** By LabelId: the labels met so far. */
  readonly labels: readonly Label[];
  /** Undefined for a name that the model never uses. A model that declares its names throws an InputError instead. */
  proposition(atom: Atom): Pick<Proposition, "about"> | undefined;
  /** The test for the state of that name, in a model whose states the user names. */
  stateNamed?(name: string): ((state: State) => boolean) | undefined;
  /** Every proposition name, for suggestions. */
  readonly propositionNames: readonly string[];
  /** Every action that can occur, where a generated model knows that beforehand. */
  readonly alphabet?: readonly string[];
  /** True if an action outside the alphabet is an error in a formula, not a warning. */
  readonly declaresActions?: boolean;
  readonly pathRules?: PathRules;
}

/** The one interface between all model languages and all logics. States are numbered 0, 1, 2, … as they are found. */
export interface Model extends Signature {
  readonly initial: readonly State[];
  /** The states numbered so far. Not all need be reachable. */
  readonly stateCount: number;
  /** Gives the same steps in the same order at every call. */
  steps(state: State, window: Steps): void;
  /** Unique among the states. */
  stateName(state: State): string;
  proposition(atom: Atom): Proposition | undefined;
  /** What to show of a state: `p` for a proposition, `x = 3` for a variable. */
  facts(state: State): readonly string[];
  /** True if a window stays valid across later calls of `steps`. */
  readonly keepsSteps?: boolean;
  /** All steps, if they are stored in one table. */
  readonly table?: StepTable;
  /** Given by a view that adds loops to deadlocks, or whose steps cannot be looked at while a window is open. */
  readonly isDeadlock?: (state: State) => boolean;
  /** Given by a product with memory: the test that any of `count` registers from `index` on is set. */
  register?(memory: number, index: number, count: number): ((state: State) => boolean) | undefined;
  /** For a model that wraps another, as a reduction or a product with memory does: the state that each stands for. */
  readonly origin?: {
    readonly model: Model;
    state(state: State): State;
    /** What else the state holds, in words. */
    memory?(state: State): readonly string[];
  };
}

/** The `x` of a fact `x = 3`; "" for any other fact. */
export function variableOf(fact: string): string {
  return fact.slice(0, Math.max(fact.indexOf(" = "), 0));
}

/** Undefined for a name that the model never uses, and also for one that it refuses. */
export function ownProposition<P>(model: { proposition(atom: Atom): P | undefined }, atom: Atom): P | undefined {
  try {
    return model.proposition(atom);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
