import { SystemBuilder } from "../../../bes/build.js";
import { components } from "../../../bes/analysis/components.js";
import { FALSE } from "../../../bes/solver.js";
import type { Budget } from "../../../bes/base/budget.js";
import { NONE } from "../../../bes/base/int-list.js";
import { PairTable } from "../../../bes/base/pair-table.js";
import { AND, OR, type EquationSystem } from "../../../bes/system.js";
import type { State } from "../../model/model.js";
import type { ComparisonEquations } from "../equations.js";
import type { Joint, Relation } from "../joint.js";

/** A proof that states differ, from which a formula can be read. */
export interface Separation {
  readonly joint: Joint;
  readonly relation: Relation;
  /** How a step may be answered in `joint`. A saturated system has strong answers for the weak relation. */
  readonly answers: "strong" | "weak" | "branching";
  /**
   * Infinity unless the states are known to differ. If they do, then by their observations, or one has a step to which
   * every answer of the other ends in a pair of lower rank.
   */
  rank(state: State, other: State): number;
  /** True if the pairs of at least any one rank form an equivalence. That step may then follow inert ones. */
  readonly nested: boolean;
  /** The answers to that step pass through no more states than this. */
  readonly horizon: number;
}

/** Under the refuting strategy no cycle passes a pair, so the order of its components ranks the false pairs. */
export function separationByStrategy(
  equations: ComparisonEquations,
  system: EquationSystem,
  { values, strategy }: { readonly values: Uint8Array; readonly strategy: Int32Array },
  budget: Budget,
): Separation {
  const graph = new SystemBuilder();
  for (let variable = 0; variable < system.size; variable++) {
    if (values[variable] !== FALSE) graph.close(OR, 0);
    else if (system.operators[variable] === AND) graph.add(OR, 0, [strategy[variable]]);
    else graph.add(OR, 0, system.targets.subarray(system.start[variable], system.start[variable + 1]));
  }
  const { componentOf } = components(graph.build(), budget);
  const { joint, relation } = equations;
  const ranks = new PairTable();
  for (let variable = 0; variable < system.size; variable++) {
    const states = values[variable] === FALSE ? equations.statesOf(variable) : undefined;
    if (!states) continue;
    ranks.set(states[0], states[1], componentOf[variable]);
    if (relation !== "simulation") ranks.set(states[1], states[0], componentOf[variable]);
    budget.spend(8);
  }
  return {
    joint,
    relation,
    answers: relation === "simulation" ? "strong" : relation,
    rank: (state, other) => (ranks.get(state, other) === NONE ? Infinity : ranks.get(state, other)),
    nested: false,
    horizon: system.size,
  };
}
