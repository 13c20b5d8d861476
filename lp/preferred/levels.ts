import { allNodes, components as findComponents, type Components } from "../../bes/analysis/components.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList } from "../../bes/base/int-list.js";
import type { EquationSystem } from "../../bes/system.js";

/** A level is a maximal run of priorities of one sign. Here they are counted within each component. */
export interface Levels {
  readonly components: Components;
  /** By component, the number of levels. */
  readonly depth: Int32Array;
  /** By variable; 0 is the innermost. */
  readonly level: Int32Array;
}

/** The level of each priority that occurs. Sorts its argument. */
export function numberLevels(priorities: Int32Array): Map<number, number> {
  const levelOf = new Map<number, number>();
  let level = 0;
  priorities.sort().forEach((priority, index) => {
    if (index > 0 && priority === priorities[index - 1]) return;
    if (index > 0) level += (priority ^ priorities[index - 1]) & 1;
    levelOf.set(priority, level);
  });
  return levelOf;
}

export function findLevels(system: EquationSystem, budget: Budget): Levels {
  const components = findComponents(system, budget);
  const { count, members, start } = components;
  const depth = new Int32Array(count).fill(1);
  const level = new Int32Array(system.size);
  for (let component = 0; component < count; component++) {
    if (start[component + 1] - start[component] === 1) continue;
    const own = members.subarray(start[component], start[component + 1]);
    const levelOf = numberLevels(own.map((variable) => system.priorities[variable]));
    for (const variable of own) {
      level[variable] = levelOf.get(system.priorities[variable]) ?? 0;
      depth[component] = Math.max(depth[component], level[variable] + 1);
    }
    budget.spend(own.length);
  }
  return { components, depth, level };
}

/** The outermost level of a set of variables that is not empty. */
export function outermostLevel({ priorities }: EquationSystem, members: Int32Array): Int32Array {
  const highest = Int32Array.of(-1, -1);
  for (let index = 0; index < members.length; index++) {
    const priority = priorities[members[index]];
    if (priority > highest[priority & 1]) highest[priority & 1] = priority;
  }
  const inner = Math.min(highest[0], highest[1]);
  const level = new IntList();
  for (let index = 0; index < members.length; index++)
    if (priorities[members[index]] > inner) level.push(members[index]);
  return level.view();
}

/** The levels of the whole system, outermost first. */
export function preferenceSequence({ size, priorities }: EquationSystem): Int32Array[] {
  const order = allNodes(size).sort((left, right) => priorities[right] - priorities[left] || left - right);
  const sequence: Int32Array[] = [];
  for (let first = 0, end = 1; end <= size; end++) {
    if (end < size && ((priorities[order[end]] ^ priorities[order[first]]) & 1) === 0) continue;
    sequence.push(order.subarray(first, end));
    first = end;
  }
  return sequence;
}
