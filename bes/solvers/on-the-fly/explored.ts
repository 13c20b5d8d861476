import { UNKNOWN } from "../../solver.js";
import type { Budget } from "../../base/budget.js";
import { IntList, NONE, withCapacity } from "../../base/int-list.js";
import type { EquationSource, EquationSystem, Variable } from "../../system.js";

/** The equations fetched from a source so far, in any order, with the values that are certain. */
export class Explored {
  /** The variables mentioned so far. The arrays may be longer, and are replaced as they grow. */
  size = 0;
  values = new Uint8Array(0);
  strategy = new Int32Array(0);
  operators = new Uint8Array(0);
  /** Variable v depends on targets[first[v]] up to targets[end[v]]. first[v] is NONE until v is expanded. */
  first = new Int32Array(0);
  end = new Int32Array(0);
  readonly targets = new IntList();
  expansions = 0;
  /** Expansions plus their edges. */
  work = 0;
  private readonly priorities = new IntList();

  constructor(
    private readonly source: EquationSource,
    private readonly budget: Budget,
  ) {
    this.admit();
  }

  expand(variable: Variable): void {
    const before = this.targets.length;
    const operator = this.source.expand(variable, this.targets);
    if (this.source.size > this.size) this.admit();
    this.operators[variable] = operator;
    this.first[variable] = before;
    this.end[variable] = this.targets.length;
    this.expansions++;
    this.work += this.targets.length - before + 1;
  }

  private admit(): void {
    const { size } = this.source;
    if (size > this.budget.limits.maxVariables) this.budget.enforce("maxVariables", size);
    if (size > this.values.length) {
      this.values = withCapacity(this.values, size);
      this.strategy = withCapacity(this.strategy, size);
      this.operators = withCapacity(this.operators, size);
      this.first = withCapacity(this.first, size);
      this.end = withCapacity(this.end, size);
    }
    for (let variable = this.size; variable < size; variable++) {
      this.values[variable] = UNKNOWN;
      this.first[variable] = this.strategy[variable] = NONE;
      this.priorities.push(this.source.priority(variable));
    }
    this.size = size;
  }

  /**
   * The explored part as a system, in which a variable not yet expanded depends on itself. It shares its arrays with
   * this object, whose old copy of the edges is dropped, and is valid until the next expansion.
   */
  snapshot(): EquationSystem {
    const { size, first, end } = this;
    const stored = this.targets.items;
    const edgeCount = this.work - this.expansions + (size - this.expansions);
    const start = new Int32Array(size + 1);
    const targets = new Int32Array(edgeCount);
    let count = 0;
    for (let variable = 0; variable < size; variable++) {
      if (first[variable] === NONE) targets[count++] = variable;
      else {
        const last = end[variable];
        let edge = first[variable];
        first[variable] = count;
        while (edge < last) targets[count++] = stored[edge++];
        end[variable] = count;
      }
      start[variable + 1] = count;
    }
    this.targets.items = targets;
    this.targets.length = count;
    return { size, start, targets, operators: this.operators.subarray(0, size), priorities: this.priorities.view() };
  }
}
