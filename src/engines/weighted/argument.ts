import { NONE } from "../../../bes/base/int-list.js";
import type { Budget } from "../../../bes/base/budget.js";
import { AND, OR } from "../../../bes/system.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { remembered, type StateTest } from "../../../translate/modal/tests.js";
import type { Node, ModalTerm } from "../../../translate/modal/modal-system.js";
import { Steps, type LabelId, type State } from "../../../translate/model/model.js";
import { printPath } from "../../../translate/logics/path/print.js";
import type { UntilEquations } from "../../../translate/logics/weighted/equations.js";
import { weightFact } from "./evaluator.js";
import type { LeastWeight } from "./least-weight.js";
import { not } from "../../../translate/logics/weighted/until.js";

/** Keeps only the step at the position chosen, among a state's steps. */
function alongOne({ model }: LeastWeight, choose: (state: State) => number): Condition {
  const window = new Steps();
  let [chosenIn, chosenLabel, chosenTarget] = [NONE, NONE, NONE];
  const holds = (state: State, label: LabelId, target: State): boolean => {
    if (state !== chosenIn) {
      const position = choose(state);
      model.steps(state, window);
      chosenIn = state;
      chosenLabel = position === NONE ? NONE : window.labels[window.first + position];
      chosenTarget = window.targets[window.first + position];
    }
    return label === chosenLabel && target === chosenTarget;
  };
  return { kind: "computed", source: "weight bounds", about: "step", holds };
}

function fact(text: string, holds: StateTest): Condition {
  return { ...weightFact(holds), describe: (negated) => (negated ? `!(${text})` : text) };
}

/** Finds a path on which a universal until fails, and that passes no state twice but to close a loop. */
class Refutation {
  /** By state: the next step of a path that fails under every bound. */
  private readonly endless = new Map<State, number>();
  private readonly window = new Steps();

  constructor(
    private readonly weights: LeastWeight,
    private readonly budget: Budget,
  ) {}

  /** The position of a step after which the until fails, given that it fails here. NONE where the path can end. */
  failingStep(state: State, remaining: number): number {
    const { weights } = this;
    if (!weights.until.left(state)) return NONE;
    const window = new Steps();
    weights.model.steps(state, window);
    this.budget.spend(window.end - window.first + 1);
    for (let step = window.first; step < window.end; step++) {
      const rest = remaining - weights.weightOf(window.labels[step]);
      if (rest < 0 || !weights.isWithin(window.targets[step], rest)) return step - window.first;
    }
    return NONE;
  }

  /** True if `heaviestStep` refutes the until from here. If not, `failingStep` does, and never loops. */
  needsNoCount(start: State, bound: number): boolean {
    const { weights, window, endless } = this;
    if (weights.known(start) !== undefined) return true;
    const path = new Map<State, number>();
    for (let state = start, remaining = bound; !path.has(state) && !endless.has(state);) {
      const position = this.failingStep(state, remaining);
      if (position === NONE) return false;
      path.set(state, position);
      weights.model.steps(state, window);
      state = window.targets[window.first + position];
      remaining -= weights.weightOf(window.labels[window.first + position]);
      if (remaining < 0) return false;
    }
    for (const [state, position] of path) endless.set(state, position);
    return true;
  }

  heaviestStep(state: State): number {
    const { weights, window } = this;
    const looping = this.endless.get(state);
    if (looping !== undefined) return looping;
    if (!weights.until.left(state)) return NONE;
    weights.model.steps(state, window);
    let [position, most] = [NONE, -1];
    for (let step = window.first; step < window.end && most < Infinity; step++) {
      const weight = weights.weightOf(window.labels[step]) + weights.least(window.targets[step]);
      if (weight > most) [position, most] = [step - window.first, weight];
    }
    return position;
  }
}

/**
 * Equations that retrace what the symbolic values say, at a size that does not grow with the bound: a lightest path,
 * all paths, or a path that fails. That no path is light enough rests on the values alone.
 */
export function argument(equations: UntilEquations, weights: LeastWeight, bound: number, budget: Budget): Node {
  const { isUniversal, right } = equations.until;
  const goal = printPath(right);
  const within = bound === Infinity ? "" : ` within weight ${bound}`;
  const paths = isUniversal ? "every path" : "a path";
  const isLight = remembered((state) => weights.least(state, bound) <= Math.min(bound, Number.MAX_VALUE));
  const explain = (state: State): string | undefined => {
    const least = isLight(state) || !weights.model.onDemand ? weights.least(state) : weights.known(state);
    if (least === undefined) return `${isUniversal ? "a path misses" : "no path reaches"} ${goal}${within}`;
    if (least === Infinity) return `under no bound does ${paths} reach ${goal}`;
    const weight = Number.isSafeInteger(least) ? least : "2^53 or more";
    return `the ${isUniversal ? "heaviest" : "lightest"} path to ${goal} weighs ${weight}`;
  };
  const byWeight = (holds: StateTest): Condition => ({ ...weightFact(holds), explain, internal: true });
  const fits = byWeight(isLight);

  if (!isUniversal) {
    const along = alongOne(weights, (state) => (weights.until.right(state) ? NONE : weights.lightestStep(state)));
    const lightest = equations.unfold(Infinity, { along: () => along });
    const misses = byWeight((state) => !isLight(state));
    return equations.add(AND, bound, false, () => [
      { node: equations.constant(false), when: misses },
      { node: lightest, when: fits },
    ]);
  }

  const refutation = new Refutation(weights, budget);
  const needsNoCount = remembered((state) => refutation.needsNoCount(state, bound));
  const fails = (counted: boolean): Condition =>
    byWeight((state) => !isLight(state) && needsNoCount(state) !== counted);
  const alongHeaviest = alongOne(weights, (state) => refutation.heaviestStep(state));
  // The heaviest path from a state in which the until fails comes to its goal too late, if at all.
  const inTime: Condition = fact(`${goal}${within}`, () => false);
  const notYet: Condition = fact(printPath(not(right)), (state) => !weights.until.right(state));
  const terms: ModalTerm[] = [
    { node: equations.unfold(Infinity, { along: () => undefined }), when: fits },
    {
      node: equations.unfold(Infinity, { goal: inTime, onward: notYet, along: () => alongHeaviest }),
      when: fails(false),
    },
    {
      node: equations.unfold(bound, {
        along: (remaining) => alongOne(weights, (state) => refutation.failingStep(state, remaining)),
      }),
      when: fails(true),
    },
  ];
  return equations.add(OR, bound, false, () => terms);
}
