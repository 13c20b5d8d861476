import type { Budget } from "../../bes/base/budget.js";
import type { EquationSystem } from "../../bes/system.js";
import { HIGHEST_URGENCY } from "../ground/aspif.js";
import type { Levels } from "./levels.js";

/** Components that are solved together, once all earlier batches are. */
export interface Batch {
  /** Either all have more than two levels, and none depends on another; or all have at most two. */
  readonly isDeep: boolean;
  readonly members: Int32Array;
}

export interface Plan {
  readonly batches: readonly Batch[];
  /** By variable. Positive for the outer level of a two-level component, and higher than in all that depend on it. */
  readonly urgency: Int32Array;
}

/** Groups the components into as few batches as their dependencies allow. */
export function planBatches(system: EquationSystem, levels: Levels, budget: Budget): Plan {
  const { components, depth, level } = levels;
  const { componentOf, members, start } = components;
  // By component, its batch. Even batches are deep and odd ones are not.
  const batchOf = new Int32Array(components.count);
  // The most two-level components on a path from this one that stays within its batch.
  const heights = new Int32Array(components.count);
  const urgency = new Int32Array(system.size);
  const sizes: number[] = [];
  for (let component = 0; component < components.count; component++) {
    let batch = -1;
    let height = 0;
    for (let index = start[component]; index < start[component + 1]; index++) {
      const variable = members[index];
      for (let edge = system.start[variable]; edge < system.start[variable + 1]; edge++) {
        const below = componentOf[system.targets[edge]];
        if (below === component || batchOf[below] < batch) continue;
        height = batchOf[below] > batch ? heights[below] : Math.max(height, heights[below]);
        batch = batchOf[below];
      }
      budget.spend(system.start[variable + 1] - system.start[variable] + 1);
    }
    if (depth[component] > 2) [batch, height] = [(batch + 2) & ~1, 0];
    else batch = Math.max(batch, 0) | 1;
    if (depth[component] === 2) {
      if (++height > HIGHEST_URGENCY) [batch, height] = [batch + 2, 1];
      for (let index = start[component]; index < start[component + 1]; index++) {
        if (level[members[index]] === 1) urgency[members[index]] = HIGHEST_URGENCY + 1 - height;
      }
    }
    batchOf[component] = batch;
    heights[component] = height;
    while (sizes.length <= batch) sizes.push(0);
    sizes[batch] += start[component + 1] - start[component];
  }

  const batches = sizes.map((size, batch) => ({ isDeep: batch % 2 === 0, members: new Int32Array(size) }));
  for (let variable = system.size - 1; variable >= 0; variable--) {
    const batch = batchOf[componentOf[variable]];
    batches[batch].members[--sizes[batch]] = variable;
  }
  return { batches: batches.filter((batch) => batch.members.length > 0), urgency };
}
