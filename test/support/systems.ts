import fc from "fast-check";
import { SystemBuilder } from "../../bes/build.js";
import { AND, OR, type EquationSystem } from "../../bes/system.js";

/** The definition: nested fixpoint iteration, one level for each priority, every inner level from scratch. */
export function solveByDefinition(system: EquationSystem) {
  const values = new Uint8Array(system.size);
  const variables = [...values.keys()];
  const levels = [...new Set(system.priorities)].sort((a, b) => b - a);
  const evaluate = (variable) => {
    const operands = [...system.targets.subarray(system.start[variable], system.start[variable + 1])];
    const isTrue = (operand) => values[operand] === 1;
    return Number(system.operators[variable] === AND ? operands.every(isTrue) : operands.some(isTrue));
  };
  const solveFrom = (level) => {
    if (level === levels.length) return;
    const block = variables.filter((variable) => system.priorities[variable] === levels[level]);
    for (const variable of block) values[variable] = 1 - (levels[level] % 2);
    for (;;) {
      solveFrom(level + 1);
      const next = block.map(evaluate);
      if (block.every((variable, index) => values[variable] === next[index])) return;
      block.forEach((variable, index) => (values[variable] = next[index]));
    }
  };
  solveFrom(0);
  return values;
}

/** Systems with constants, self-loops and repeated targets. */
export function arbitrarySystem({ maxSize = 12, maxPriority = 5 } = {}) {
  return fc.integer({ min: 1, max: maxSize }).chain((size) => {
    const target = fc.nat(size - 1);
    const targets = fc.oneof(
      { weight: 15, arbitrary: fc.array(target, { minLength: 1, maxLength: 3 }) },
      { weight: 1, arbitrary: fc.constant([]) },
    );
    const equation = fc.tuple(fc.constantFrom(OR, AND), fc.nat(maxPriority), targets);
    return fc.array(equation, { minLength: size, maxLength: size }).map((equations) => {
      const builder = new SystemBuilder();
      for (const [operator, priority, operands] of equations) builder.add(operator, priority, operands);
      return builder.build();
    });
  });
}
