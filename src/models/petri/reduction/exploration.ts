import { CachedModel } from "../../../../translate/model/cached.js";
import { Steps, type State } from "../../../../translate/model/model.js";
import { DescribedModel } from "../../../../translate/model/stored.js";
import type { NetModel } from "../model.js";
import type { Fuel } from "./fuel.js";

/** It stays on demand when complete: most formulas are decided long before their whole system is made. */
class Graph extends CachedModel {
  override get onDemand(): boolean {
    return true;
  }

  get isComplete(): boolean {
    return !super.onDemand;
  }
}

/** The unreduced state space, as far as formulas have needed it. They all share it. */
export class Exploration {
  /** The markings with their steps kept. */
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
