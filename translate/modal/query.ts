import type { Notes } from "../../bes/base/errors.js";
import { subconditions, type Condition } from "./condition.js";
import type { ModalSystem, Node } from "./modal-system.js";

/** One bit that a path carries along, beside the model's state. */
export interface Register {
  /** Its value at the root. */
  readonly initial: boolean;
  /** Its value after a step. It reads the state before the step, the step, and the registers before the step. */
  readonly next: Condition;
}

/**
 * What a formula needs to know of the way from the root: a register for each past operator, or for each state of the
 * automaton under a satellite. An update reads registers of this memory and of earlier ones, and nodes whose truth
 * depends on earlier memories alone. So memories can be added to a model one by one, solving those nodes in between.
 */
export interface Memory {
  readonly registers: readonly Register[];
  /**
   * In place of `registers`, for the satellite of an automaton that is built on the fly. Only register 0 is set at
   * first. `Formula.compile` never gives this form.
   */
  readonly onTheFly?: {
    readonly inputs: readonly Condition[];
    next(set: readonly number[], inputs: readonly boolean[]): number[];
  };
  /** Puts a value into words. `set` lists the registers that are set. */
  describe?(set: readonly number[]): string;
  /** Is told how many values an explicit search has met so far. It may throw a LimitError. */
  onGrowth?(count: number): void;
}

export function nodesReadBy({ registers, onTheFly }: Memory): Node[] {
  const leaves = subconditions(onTheFly?.inputs ?? registers.map(({ next }) => next));
  return [...new Set(leaves.flatMap((leaf) => (leaf.kind === "node" ? leaf.node : [])))];
}

/** Where only some paths count, by fairness or by being infinite. */
export interface FairStart {
  /** Holds where such a path starts. */
  readonly node: Node;
  readonly path: "fair path" | "infinite path";
  /** True if initial states without one do not count towards the verdict. */
  readonly restricts: boolean;
}

/**
 * A formula as equations, for any model with one signature. It holds in a state if `root` does, with every register at
 * its initial value. Deadlocks are dealt with first, so that registers are updated along a deadlock's loop too.
 */
export interface ModalQuery {
  readonly equations: ModalSystem;
  readonly root: Node;
  /**
   * Under "loop" a deadlock gets a step to itself, on which no action and no atom about a step holds. Under "error" a
   * reachable one is refused. Otherwise the equations take the model as it is.
   */
  readonly deadlocks?: "loop" | "error";
  readonly memories: readonly Memory[];
  readonly fairStart?: FairStart;
  /** Gives the notes that depend on which labels were met. */
  afterSolving?(): void;
}

/** To be called if the initial state `name` has no path that counts. `isGeneral` says that none has. */
export function warnOfUnfairStart(
  { path, restricts }: FairStart,
  name: string,
  isGeneral: boolean,
  notes: Notes,
): void {
  if (!restricts) {
    notes.warn(`the initial state ${name} has no ${path}: there, A formulas hold vacuously and E formulas fail`);
  } else if (isGeneral) notes.warn(`no initial state has any ${path}, so every formula holds vacuously`);
}
