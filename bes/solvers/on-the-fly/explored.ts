import { UNKNOWN } from "../../solver.js";
import type { Budget } from "../../base/budget.js";
import { IntList, NONE, withCapacity } from "../../base/int-list.js";
import type { EquationSource, EquationSystem, Variable } from "../../system.js";

/** A page with less room than this is full. An equation that needs more makes its page grow. */
const PAGE_MARGIN = 256;

/** The equations fetched from a source so far, in any order, with the values that are certain. */
export class Explored {
  /** The variables mentioned so far. The arrays may be longer, and are replaced as they grow. */
  size = 0;
  values = new Uint8Array(0);
  strategy = new Int32Array(0);
  operators = new Uint8Array(0);
  /** Variable v depends on pageOf(v)[first[v]] up to pageOf(v)[end[v]]. first[v] is NONE until v is expanded. */
  first = new Int32Array(0);
  end = new Int32Array(0);
  /** The edges lie in pages, each twice as large as the one before, so that growing copies none. */
  private pages = [new IntList(2 * PAGE_MARGIN)];
  private pageNumbers = new Uint8Array(0);
  expansions = 0;
  /** Expansions plus their edges. */
  work = 0;
  readonly priorities = new IntList();

  constructor(
    private readonly source: EquationSource,
    private readonly budget: Budget,
  ) {
    this.admit();
  }

  expand(variable: Variable): void {
    const { pages } = this;
    let page = pages[pages.length - 1];
    if (page.items.length - page.length < PAGE_MARGIN)
      pages.push((page = new IntList(2 * (page.length + PAGE_MARGIN))));
    const before = page.length;
    const operator = this.source.expand(variable, page);
    if (this.source.size > this.size) this.admit();
    this.operators[variable] = operator;
    this.first[variable] = before;
    this.end[variable] = page.length;
    this.pageNumbers[variable] = pages.length - 1;
    this.expansions++;
    this.work += page.length - before + 1;
  }

  pageOf(variable: Variable): Int32Array {
    return this.pages[this.pageNumbers[variable]].items;
  }

  private admit(): void {
    const { size } = this.source;
    if (size > this.budget.limits.maxVariables) this.budget.enforce("maxVariables", size);
    if (size > this.values.length) {
      this.values = withCapacity(this.values, size);
      this.strategy = withCapacity(this.strategy, size);
      this.operators = withCapacity(this.operators, size);
      this.pageNumbers = withCapacity(this.pageNumbers, size);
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
   * this object, and is valid until the next expansion. The edges are put in order only when `targets` is read.
   */
  snapshot(): EquationSystem {
    const { size, first, end } = this;
    const start = new Int32Array(size + 1);
    for (let variable = 0; variable < size; variable++) {
      start[variable + 1] = start[variable] + (first[variable] === NONE ? 1 : end[variable] - first[variable]);
    }
    let ordered: Int32Array | undefined;
    const targets = (): Int32Array => (ordered ??= this.orderEdges(start));
    return {
      size,
      operators: this.operators.subarray(0, size),
      priorities: this.priorities.view(),
      start,
      get targets() {
        return targets();
      },
    };
  }

  /** Replaces the stored edges by a copy in the order of their variables. */
  private orderEdges(start: Int32Array): Int32Array {
    const { size, first, end } = this;
    const page = new IntList(start[size]);
    const targets = page.items;
    for (let variable = 0; variable < size; variable++) {
      let count = start[variable];
      if (first[variable] === NONE) targets[count] = variable;
      else {
        const stored = this.pageOf(variable);
        for (let edge = first[variable]; edge < end[variable]; edge++) targets[count++] = stored[edge];
        first[variable] = start[variable];
        end[variable] = count;
      }
    }
    page.length = targets.length;
    this.pages = [page];
    this.pageNumbers.fill(0);
    return targets;
  }
}
