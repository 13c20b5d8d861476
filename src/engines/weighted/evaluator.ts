import { connectiveOf } from "../../../translate/logics/path/connectives.js";
import type { StagedCompiler } from "../../../translate/logics/path/staged.js";
import { boundOf } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import { limitOf, pathOf, untilOf, type Until } from "../../../translate/logics/weighted/until.js";
import type { Computed, Condition } from "../../../translate/modal/condition.js";
import { remembered, type StateTest } from "../../../translate/modal/tests.js";
import { Steps, type State } from "../../../translate/model/model.js";
import { LeastWeight } from "./least-weight.js";

export function weightFact(holds: StateTest): Computed {
  return { kind: "computed", source: "weight bounds", about: "state", holds };
}

/** Decides subformulas state by state, on demand. */
export class WeightEvaluator {
  private readonly conditions = new Map<PathFormula, Condition>();
  private readonly weights = new Map<PathFormula, LeastWeight>();

  /** With `isGlobal`, a question is answered for all states that it reaches. */
  constructor(
    private readonly staged: StagedCompiler,
    private readonly isGlobal: boolean,
  ) {}

  condition(tree: PathFormula): Condition {
    let condition = this.conditions.get(tree);
    if (condition === undefined) this.conditions.set(tree, (condition = this.compile(tree)));
    return condition;
  }

  test(tree: PathFormula): StateTest {
    return this.staged.tests.ofState(this.condition(tree));
  }

  /** Gives a subformula the truths that were found for it elsewhere. */
  adopt(tree: PathFormula, test: StateTest): void {
    this.conditions.set(tree, weightFact(test));
  }

  leastWeight({ written, isUniversal, left, right }: Until): LeastWeight {
    let weights = this.weights.get(written);
    if (weights === undefined) {
      const isWeighed = boundOf(pathOf(written) ?? written) !== undefined;
      const until = { isUniversal, isWeighed, left: this.test(left), right: this.test(right) };
      this.weights.set(
        written,
        (weights = new LeastWeight(until, this.staged.model, this.isGlobal, this.staged.context)),
      );
    }
    return weights;
  }

  /** The least weight of a step, of at most `limit`, to a state that passes the test; ∞ if there is none. */
  lightestStepTo(test: StateTest, state: State, limit = Infinity): number {
    const { model } = this.staged;
    const window = new Steps();
    model.steps(state, window);
    this.staged.context.budget.spend(window.end - window.first + 1);
    let least = Infinity;
    for (let step = window.first; step < window.end; step++) {
      const { weight } = model.labels[window.labels[step]];
      if (weight <= limit && weight < least && test(window.targets[step])) least = weight;
    }
    return least;
  }

  private compile(tree: PathFormula): Condition {
    if (tree.kind !== "atom")
      return connectiveOf(tree, (operand) => this.condition(operand)) ?? weightFact(remembered(this.quantified(tree)));
    // An atom about a step says that such a step is possible.
    const { atoms } = this.staged.compiler;
    return atoms.isAboutStep(tree) ? { kind: "enabled", operand: atoms.meaning(tree) } : atoms.meaning(tree);
  }

  private quantified(tree: PathFormula): StateTest {
    const limit = limitOf(tree);
    const until = untilOf(tree);
    if (until) {
      const weights = this.leastWeight(until);
      return (state) => weights.isWithin(state, limit) !== until.isNegated;
    }
    const path = pathOf(tree) ?? tree;
    if (path.kind !== "X") return this.test(path);
    const operand = this.test(path.operand);
    const isUniversal = tree.kind === "A";
    const decides: StateTest = (state) => operand(state) !== isUniversal;
    return (state) => this.lightestStepTo(decides, state, limit) < Infinity !== isUniversal;
  }
}
