import type { Budget } from "../../../bes/base/budget.js";
import type { Separation } from "../../../translate/equivalence/difference/separation.js";
import { TAU, type Relation } from "../../../translate/equivalence/joint.js";
import { quotient, saturated, withoutSilentCycles, type FlatJoint } from "../../../translate/equivalence/flat.js";
import type { Partition } from "./partition.js";
import { refine, sidesAgree } from "./refine.js";

export interface Refined {
  readonly holds: boolean;
  /** The blocks when refinement stopped. */
  readonly blocks: number;
  /** For a false verdict. It may take a refinement of its own. */
  separation(): Separation;
}

function separationOf(joint: FlatJoint, partition: Partition, relation: Relation): Separation {
  return {
    joint,
    relation,
    answers: relation === "branching" ? "branching" : "strong",
    rank: (state, other) => partition.partedAt(state, other),
    nested: true,
    horizon: joint.size,
  };
}

function byStrongRefinement(joint: FlatJoint, relation: Relation, budget: Budget): Refined {
  const partition = refine(joint, "strong", true, budget);
  return {
    holds: sidesAgree(joint, partition),
    blocks: partition.count,
    separation: () => separationOf(joint, partition, relation),
  };
}

/** Weak bisimilarity is the strong one after saturation, which starts from the smaller branching quotient. */
export function bisimilarity(given: FlatJoint, relation: Exclude<Relation, "simulation">, budget: Budget): Refined {
  if (relation === "strong" || !given.table.labels.includes(TAU)) return byStrongRefinement(given, "strong", budget);
  const joint = withoutSilentCycles(given, budget);
  const partition = refine(joint, "inductive", relation === "branching", budget);
  const holds = sidesAgree(joint, partition);
  if (holds || relation === "branching") {
    const separation = (): Separation => separationOf(joint, refine(joint, "gathered", true, budget), "branching");
    return { holds, blocks: partition.count, separation };
  }
  const reduced = quotient(joint, partition.blockOf, partition.count, true, budget);
  return byStrongRefinement(saturated(reduced, budget), "weak", budget);
}

/** The quotient under strong bisimilarity, in which the two sides may share states. It keeps simulation. */
export function minimised(joint: FlatJoint, budget: Budget): FlatJoint {
  const { blockOf, count } = refine(joint, "strong", false, budget);
  return quotient(joint, blockOf, count, false, budget);
}
