import type { LabelId, Model, State } from "./model.js";

/** What an engine knows of a formula at one position of a path. */
export interface Claim {
  readonly position: number;
  /** "fair" says that the fairness condition `text` is met there. */
  readonly kind: "holds" | "fails" | "fair";
  readonly text: string;
}

/** A path from an initial state, or a lasso, each step of which has been replayed on the model's explicit semantics. */
export interface ModelPath {
  /**
   * Gives names, facts, labels and propositions. The whole model may be too large to touch, so this one may hold only
   * the path's states and steps: a state without steps here need not be a deadlock.
   */
  readonly model: Model;
  readonly states: readonly State[];
  /** labels[i] is that of the step from states[i] to states[i + 1]. */
  readonly labels: readonly LabelId[];
  /** For a lasso: the last state is states[loop] again. */
  readonly loop?: number;
  /** True if the last state has no step in the whole model. */
  readonly endsInDeadlock?: boolean;
  readonly claims?: readonly Claim[];
}
