import type { Manager } from "../../../bes/bdd/manager.js";
import type { Bdd } from "../../../bes/bdd/table.js";
import type { Budget } from "../../../bes/base/budget.js";
import type { InputError } from "../../../bes/base/errors.js";
import type { Atom, Signature } from "../../../translate/model/model.js";
import type { ModelPath } from "../../../translate/model/path.js";
import { Job } from "./job.js";

/** Values by variable of a manager: one state, or one state and the label of a step from it. */
export type Point = Uint8Array;

/** The search for the reachable states. */
export class Exploration extends Job {
  /** Work that went into solving without them, over all formulas. */
  rivalWork = 0;
}

/** States that must not be reachable. */
export interface Hazard {
  /** A superset that is cheap to find. */
  suspects(): Bdd;
  exact(): Bdd;
  error(state: Point): InputError;
}

/**
 * A model's states and steps as decision diagrams. A set of states reads `stateVariables`. A set of steps also reads
 * variables that encode their labels. Variables that others add to the manager pass through all operations unchanged.
 */
export interface StateSpace {
  readonly manager: Manager;
  readonly stateVariables: readonly number[];
  /** The variables that formulas have added for their registers, for later ones to use again. */
  readonly registerVariables: number[];
  readonly initial: Bdd;
  /** States known to be reachable: all of them once `exploration` is done, or if there is none. */
  readonly reached: Bdd;
  readonly exploration?: Exploration;
  /** False if every reachable state is known to have a step. */
  readonly mayDeadlock: boolean;
  /** The states, or the steps, of which it holds. */
  atom(atom: Atom): Bdd;
  /** The steps that carry one of these actions. */
  actions(texts: readonly string[]): Bdd;
  /** Where the evaluation of a step or of one of the atoms fails. */
  hazards(atoms: readonly Atom[]): Hazard[];
  /** The targets of the steps. */
  image(steps: Bdd): Bdd;
  /** The states of `within` with a step of `along` into `targets`. */
  preimage(targets: Bdd, along: Bdd, within: Bdd): Bdd;
  /** Where there is a faster way than by repeated preimages: adds to `targets` states that those would add. */
  backwardClosure?(targets: Bdd, along: Bdd, within: Bdd): Bdd;
  /** Where that is fast: `sources`, and all states that steps lead to without leaving `within`. */
  forwardClosure?(sources: Bdd, within: Bdd): Bdd;
  /** `source`, with the label of a step of `along` that leads from it to `target`. */
  stepBetween(source: Point, target: Point, along: Bdd): Point;
  /** The last point is a state, and each other a step. Checks them on the explicit semantics. */
  replay(points: readonly Point[], loop: number | undefined, endsInDeadlock: boolean): ModelPath;
  stateName(state: Point): string;
  /** The steps from `states`, as the explicit model counts them, and their distinct actions. */
  countSteps(states: Bdd): { transitions: bigint; actions: bigint };
}

/** What the engine needs of a model language. */
export interface DiagramModel {
  readonly signature: Signature;
  /** Every action that can occur. */
  actions(): readonly string[];
  /**
   * A space in which the atoms, and with `keepsActions` the actions, mean what they do in the whole model; without
   * atoms, the whole. After an interruption, the next call goes on with it.
   */
  space(budget: Budget, needs?: { readonly atoms: readonly Atom[]; readonly keepsActions: boolean }): StateSpace;
}
