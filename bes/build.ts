import type { Budget } from "./base/budget.js";
import { IntList, withCapacity } from "./base/int-list.js";
import type { EquationSource, EquationSystem, Operator, Variable } from "./system.js";

/** Collects equations in the order of their variables: push the targets, then `close` the equation. */
export class SystemBuilder {
  readonly targets: IntList;
  private readonly start: IntList;
  private readonly priorities: IntList;
  private operators: Uint8Array;

  /** The arguments are first capacities, not limits. */
  constructor(variables = 16, edges = 16) {
    this.targets = new IntList(edges);
    this.start = new IntList(variables + 1);
    this.priorities = new IntList(variables);
    this.operators = new Uint8Array(variables);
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

/** Everything reachable from the variables mentioned so far, which keep their numbers. */
export function materialise(source: EquationSource, budget: Budget): EquationSystem {
  const whole = source.materialise?.(budget);
  if (whole) return whole;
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
