import type { Budget } from "./support/budget.js";
import { IntList, withCapacity } from "./support/int-list.js";
import type { EquationSource, EquationSystem, Operator, Variable } from "./system.js";

/** Collects equations in the order of their variables: push the targets, then `close` the equation. */
export class SystemBuilder {
  readonly targets = new IntList();
  private readonly start = new IntList();
  private readonly priorities = new IntList();
  private operators = new Uint8Array(16);

  constructor() {
    this.start.push(0);
  }

  get size(): number {
    return this.priorities.length;
  }

  close(operator: Operator, priority: number): Variable {
    const variable = this.size;
    if (variable === this.operators.length) this.operators = withCapacity(this.operators, variable + 1);
    this.operators[variable] = operator;
    this.priorities.push(priority);
    this.start.push(this.targets.length);
    return variable;
  }

  add(operator: Operator, priority: number, targets: Iterable<Variable>): Variable {
    for (const target of targets) this.targets.push(target);
    return this.close(operator, priority);
  }

  build(): EquationSystem {
    return {
      size: this.size,
      operators: this.operators.subarray(0, this.size),
      priorities: this.priorities.view(),
      start: this.start.view(),
      targets: this.targets.view(),
    };
  }
}

/** Everything reachable from the variables mentioned so far, under the source's own numbers. */
export function materialise(source: EquationSource, budget: Budget): EquationSystem {
  const builder = new SystemBuilder();
  const { targets } = builder;
  const { maxVariables } = budget.limits;
  for (let variable = 0; variable < source.size; variable++) {
    const before = targets.length;
    builder.close(source.expand(variable, targets), source.priority(variable));
    budget.spend(targets.length - before + 1);
    if (variable >= maxVariables) budget.enforce("maxVariables", source.size);
  }
  return builder.build();
}

export function asSource(system: EquationSystem): EquationSource {
  return {
    size: system.size,
    priority: (variable) => system.priorities[variable],
    expand(variable, targets) {
      for (let edge = system.start[variable]; edge < system.start[variable + 1]; edge++) {
        targets.push(system.targets[edge]);
      }
      return system.operators[variable] as Operator;
    },
  };
}
