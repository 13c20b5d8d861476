import type { Budget } from "../base/budget.js";
import type { EquationSystem } from "../system.js";
import { components } from "./components.js";

export interface Summary {
  readonly variables: number;
  readonly edges: number;
  readonly components: number;
  readonly largestComponent: number;
  /** The blocks of one sign that the priorities form, taken in order. */
  readonly alternationDepth: number;
  /** The most such blocks within one component. At most 1 if the system is alternation-free. */
  readonly componentAlternationDepth: number;
}

export function summarise(system: EquationSystem, budget: Budget): Summary {
  const { count, members, start } = components(system, budget);
  const priorities = members.map((variable) => system.priorities[variable]);
  let largestComponent = 0;
  let componentAlternationDepth = Math.min(count, 1);
  for (let component = 0; component < count; component++) {
    const size = start[component + 1] - start[component];
    largestComponent = Math.max(largestComponent, size);
    if (size <= componentAlternationDepth) continue;
    const depth = countBlocks(priorities.subarray(start[component], start[component + 1]));
    componentAlternationDepth = Math.max(componentAlternationDepth, depth);
    budget.spend(size);
  }
  return {
    variables: system.size,
    edges: system.start[system.size],
    components: count,
    largestComponent,
    alternationDepth: countBlocks(priorities),
    componentAlternationDepth,
  };
}

/** Sorts its argument. */
function countBlocks(priorities: Int32Array): number {
  priorities.sort();
  let blocks = 0;
  for (let index = 0; index < priorities.length; index++) {
    if (index === 0 || ((priorities[index] ^ priorities[index - 1]) & 1) === 1) blocks++;
  }
  return blocks;
}
