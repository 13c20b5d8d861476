import type { Separation } from "../../../translate/equivalence/difference/separation.js";
import type { Relation } from "../../../translate/equivalence/joint.js";
import type { ModelPair } from "../../../translate/equivalence/model-pair.js";

/** The question of `compare`: does the relation hold between the two models? */
export interface Comparison {
  readonly pair: ModelPair;
  readonly relation: Relation;
}

export interface ComparisonVerdict {
  readonly holds: boolean;
  /** Why not, for a false verdict. */
  separation(): Separation | Promise<Separation>;
}
