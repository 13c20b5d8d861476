import { IntList } from "../../bes/base/int-list.js";
import type { EquationSystem } from "../../bes/system.js";
import type { Levels } from "../preferred/levels.js";
import { hasOneRule, isLeast } from "../rules.js";
import type { AspifWriter } from "./aspif.js";
import { literalOf } from "./program.js";

/**
 * A proof for components of two levels that needs no search. Each stage is a copy of the component's rules, whose inner
 * level reads the outer atoms of the stage before. The stages rise towards the least fixpoint of the outer level, and
 * every stable model is a fixpoint, so one that stays within the last stage is the solution. There are `stagesPerBit` · log n
 * stages; if the iteration takes more, no stable model is left.
 */
export function proveByStages(
  program: AspifWriter,
  system: EquationSystem,
  levels: Levels,
  stagesPerBit: number,
): void {
  const { components, depth, level } = levels;
  const { start, targets } = system;
  const never = program.newAtom();
  const [previous, current] = [new Int32Array(system.size).fill(never), new Int32Array(system.size)];
  const literals = new IntList();
  for (let component = 0; component < components.count; component++) {
    if (depth[component] !== 2) continue;
    const members = components.members.subarray(components.start[component], components.start[component + 1]);
    const outer = members.filter((variable) => level[variable] === 1);
    for (let stages = stagesPerBit * (32 - Math.clz32(outer.length)); stages > 0; stages--) {
      for (const variable of members) current[variable] = program.newAtom();
      for (const variable of members) {
        literals.length = 0;
        for (const operand of targets.subarray(start[variable], start[variable + 1])) {
          const literal = literalOf(system, operand, isLeast(system, variable));
          const stage = level[variable] < level[operand] ? previous : current;
          literals.push(components.componentOf[operand] === component ? Math.sign(literal) * stage[operand] : literal);
        }
        program.define(current[variable], hasOneRule(system, variable), literals);
      }
      for (const variable of outer) previous[variable] = current[variable];
    }
    for (const variable of outer) program.forbid(variable + 1, -previous[variable]);
  }
}
