import { heaviest, OrderedSolver, WEIGHTS, type EdgeWriter } from "../../../bes/ordered/index.js";
import { addCount } from "../../../bes/solver.js";
import type { TranslationContext } from "../../../translate/formula/formula.js";
import type { StateTest } from "../../../translate/modal/tests.js";
import { Steps, type LabelId, type Model, type State } from "../../../translate/model/model.js";

export interface UntilTests {
  readonly isUniversal: boolean;
  /** False for an operator without a bound, to which every step weighs 0. */
  readonly isWeighed: boolean;
  readonly left: StateTest;
  readonly right: StateTest;
}

/**
 * The least bound under which an until holds, by state, from its symbolic dependency graph (Jensen, Larsen, Srba and
 * Oestergaard). The operands are decided first, each in a graph of its own, so a cover edge is a call of `isWithin`.
 */
export class LeastWeight {
  private readonly solver: OrderedSolver<number>;
  private readonly window = new Steps();

  constructor(
    readonly until: UntilTests,
    readonly model: Model,
    private readonly isGlobal: boolean,
    private readonly context: Pick<TranslationContext, "budget" | "stats">,
  ) {
    const expand = (state: State, edges: EdgeWriter<number>): void => this.expand(state, edges);
    this.solver = new OrderedSolver({ domain: WEIGHTS, strict: true, expand }, context.budget);
  }

  /** Stops at the first argument that is light enough, and looks no further than the bound. */
  isWithin(state: State, bound: number): boolean {
    const fits = (weight: number): boolean => weight <= bound && weight < Infinity;
    return fits(this.solve(state, (weight) => (fits(weight) ? 0 : bound + 1)));
  }

  /** Exact if it is at most `bound`; otherwise some greater number. */
  least(state: State, bound = Infinity): number {
    return this.solve(state, (weight) => Math.min(weight, bound + 1));
  }

  /** The least bound, if the questions so far have settled it. */
  known(state: State): number | undefined {
    return this.solver.isFinal(state) ? this.solver.value(state) : undefined;
  }

  /** For E, after `least`: the position among the state's steps of the next on a lightest path. */
  lightestStep(state: State): number {
    return this.solver.reason(state);
  }

  weightOf(label: LabelId): number {
    return this.until.isWeighed ? this.model.labels[label].weight : 0;
  }

  private solve(state: State, horizon: (weight: number) => number): number {
    const { solver } = this;
    const before = solver.size;
    const weight =
      this.known(state) ?? (this.isGlobal ? solver.solveGlobally([state])[0] : solver.solveLocally(state, horizon));
    if (solver.size > before) addCount(this.context.stats, "symbolicNodes", solver.size - before);
    return weight;
  }

  private expand(state: State, edges: EdgeWriter<number>): void {
    const { until, window } = this;
    if (until.right(state)) return edges.edge(heaviest);
    if (!until.left(state)) return;
    this.model.steps(state, window);
    for (let step = window.first; step < window.end; step++) {
      if (step === window.first || !until.isUniversal) edges.edge(heaviest);
      edges.target(window.targets[step], this.weightOf(window.labels[step]));
    }
  }
}
