import fc from "fast-check";
import { SystemBuilder } from "../../bes/build.js";
import { Budget } from "../../bes/base/budget.js";
import { AND, OR, type EquationSystem } from "../../bes/system.js";
import { openClingo } from "../../src/host/node/clingo/open.js";

export const contextOf = (options = {}, limits = {}) => ({
  options,
  budget: new Budget(limits),
  stats: {},
  clingo: openClingo(options.clingo),
});

/** An equation is [operator, priority, operands]. */
export function generated(size: number, equation) {
  const builder = new SystemBuilder();
  for (let variable = 0; variable < size; variable++) builder.add(...equation(variable));
  return builder.build();
}

export const systemOf = (...equations) => generated(equations.length, (variable) => equations[variable]);

/** examples/trap.bes. */
export const TRAP = systemOf([AND, 2, [1, 0]], [AND, 1, [2, 0]], [AND, 0, [1, 0]]);

/** With its equivalence preprocessing on, clasp finds only one of this system's two stable models, and the wrong one. */
export const LOST_MODEL = generated(9, (variable) => [
  variable === 6 ? AND : OR,
  Number([2, 3, 7].includes(variable)),
  [[1], [3], [1], [8], [3], [4], [5, 2, 0], [6], [7]][variable],
]);

/** Strongly connected, with a priority for each variable, so that levels are many and stable models too. */
export function deepSystem(maxSize: number) {
  return fc.integer({ min: 3, max: maxSize }).chain((size) => {
    const equation = fc.tuple(fc.constantFrom(OR, AND), fc.nat(1), fc.array(fc.nat(size - 1), { maxLength: 2 }));
    return fc
      .array(equation, { minLength: size, maxLength: size })
      .map((all) => generated(size, (v) => [all[v][0], 2 * (size - v) + all[v][1], [(v + 1) % size, ...all[v][2]]]));
  });
}

/** Systems side by side, where a variable may also depend on one of an earlier system. */
export function stacked(part, maxParts: number) {
  const links = fc.array(fc.option(fc.nat(), { freq: 2 }), { minLength: 1, maxLength: 3 });
  return fc.array(fc.tuple(part, links), { minLength: 2, maxLength: maxParts }).map((parts) => {
    const builder = new SystemBuilder();
    for (const [system, below] of parts) {
      const offset = builder.size;
      for (let variable = 0; variable < system.size; variable++) {
        const operands = operandsOf(system, variable).map((operand) => operand + offset);
        if (offset > 0 && typeof below[variable] === "number") operands.push(below[variable] % offset);
        builder.add(system.operators[variable], system.priorities[variable], operands);
      }
    }
    return builder.build();
  });
}

export function operandsOf(system: EquationSystem, variable: number) {
  return [...system.targets.subarray(system.start[variable], system.start[variable + 1])];
}

/** Names and meanings that would change a program if they were pasted into it. */
const HOSTILE_TEXTS = [
  "not",
  "holds",
  "a\nholds.",
  "a\r:- not x.",
  '"). holds. %',
  "*%\n#script (lua) error() #end.",
  "%* open",
  "0",
  "X#1",
  "é\0\\",
];

export const hostileNaming = {
  name: (variable) => HOSTILE_TEXTS[variable] ?? `X${variable}`,
  meaning: (variable) => HOSTILE_TEXTS[(variable + 2) % HOSTILE_TEXTS.length],
};
