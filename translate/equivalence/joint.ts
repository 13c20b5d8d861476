import type { State, Steps } from "../model/model.js";

export const RELATIONS = ["strong", "weak", "branching", "simulation"] as const;
export type Relation = (typeof RELATIONS)[number];

/** The number of every action that counts as `tau`. */
export const TAU = 0;

/** Two models side by side, as one system. Its labels are numbers of actions. */
export interface Joint {
  /** The initial states of each side. */
  readonly left: readonly State[];
  readonly right: readonly State[];
  /** The window stays valid through later calls. */
  steps(state: State, window: Steps): void;
  /** Equal for states with the same propositions. */
  observation(state: State): number;
}

/** An initial state, with the other side's initial states, to one of which it must be related. */
export interface Obligation {
  readonly side: "left" | "right";
  readonly state: State;
  readonly candidates: readonly State[];
}

export function obligations({ left, right }: Joint, relation: Relation): Obligation[] {
  const forth = left.map((state): Obligation => ({ side: "left", state, candidates: right }));
  const back = right.map((state): Obligation => ({ side: "right", state, candidates: left }));
  return relation === "simulation" ? forth : [...forth, ...back];
}
