import { IntList } from "../../../../bes/support/int-list.js";
import { CachedModel } from "../../../../translate/model/cached.js";
import { Steps, type Model, type State } from "../../../../translate/model/model.js";
import { DescribedModel, type StepTable } from "../../../../translate/model/stored.js";
import type { NetModel } from "../model.js";
import type { Fuel } from "./fuel.js";

/**
 * The markings with their steps kept: those of the first states in a table, and the others in a cache. It stays on
 * demand when complete: most formulas are decided long before their whole system is made.
 */
class Graph extends DescribedModel {
  readonly onDemand = true;
  /** Set once the table has every state. */
  table: StepTable | undefined;
  private cache: CachedModel;
  private readonly start = new IntList();
  private readonly stepLabels = new IntList();
  private readonly stepTargets = new IntList();

  constructor(private readonly markings: NetModel) {
    super(markings);
    this.cache = new CachedModel(markings);
    this.start.push(0);
  }

  get stateCount(): number {
    return this.markings.stateCount;
  }

  override get origin(): Model["origin"] {
    return this.cache.origin;
  }

  get isComplete(): boolean {
    return this.table !== undefined || !this.cache.onDemand;
  }

  steps(state: State, window: Steps): void {
    if (state + 1 >= this.start.length) return this.cache.steps(state, window);
    window.labels = this.stepLabels.items;
    window.targets = this.stepTargets.items;
    window.first = this.start.items[state];
    window.end = this.start.items[state + 1];
  }

  /** Frees an unfinished table. */
  forget(): void {
    this.start.length = 1;
    for (const list of [this.stepLabels, this.stepTargets]) [list.items, list.length] = [new Int32Array(0), 0];
  }

  /** Fills the table, and goes on from where the fuel ran out. */
  store(fuel: Fuel): void {
    const { markings, start, stepLabels, stepTargets } = this;
    const window = new Steps();
    while (start.length <= markings.stateCount) {
      markings.steps(start.length - 1, window);
      const { labels, targets, end } = window;
      stepLabels.reserve(end);
      stepTargets.reserve(end);
      let at = stepTargets.length;
      for (let step = 0; step < end; step++, at++) {
        stepLabels.items[at] = labels[step];
        stepTargets.items[at] = targets[step];
      }
      start.push(at);
      stepLabels.length = stepTargets.length = at;
      fuel.burn(markings.loadCost + end);
    }
    this.table = { start: start.view(), labels: stepLabels.view(), targets: stepTargets.view() };
    this.cache = new CachedModel(markings);
  }
}

/** The unreduced state space, as far as formulas have needed it. They all share it. */
export class Exploration {
  readonly graph: Graph;
  /** Each state below this number has had its successors numbered. */
  private swept = 0;
  private readonly window = new Steps();

  /** Only reachable markings may be numbered in `markings`. */
  constructor(readonly markings: NetModel) {
    this.graph = new Graph(markings);
  }

  get isComplete(): boolean {
    return this.swept === this.markings.stateCount || this.graph.isComplete;
  }

  /** Explores breadth first, without keeping steps, until the state exists. False if it never will. */
  reaches(state: State, fuel: Fuel): boolean {
    while (state >= this.markings.stateCount && !this.isComplete) {
      this.markings.steps(this.swept, this.window);
      this.swept++;
      fuel.burn(this.window.end);
    }
    return state < this.markings.stateCount;
  }
}

/**
 * The reachable markings in a row, each leading to the next. From the initial marking, `EF` of a test has the same
 * truth here as in the net, at one step a marking.
 */
export class RowOfMarkings extends DescribedModel {
  readonly onDemand = true;
  private readonly label = Int32Array.of(0);
  private readonly target = Int32Array.of(0);

  constructor(
    private readonly exploration: Exploration,
    private readonly fuel: Fuel,
  ) {
    super(exploration.markings);
  }

  get stateCount(): number {
    return this.exploration.markings.stateCount;
  }

  steps(state: State, window: Steps): void {
    window.end = Number(this.exploration.reaches(state + 1, this.fuel));
    window.first = 0;
    window.labels = this.label;
    window.targets = this.target;
    this.target[0] = state + 1;
  }
}
