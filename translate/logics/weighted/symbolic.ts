import type { TranslationContext } from "../../formula/formula.js";
import { Steps, type Atom, type Model, type State } from "../../model/model.js";
import type { Atoms } from "../path/atoms.js";
import { boundOf, chainOperands } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { LeastWeight } from "./least-weight.js";
import { remembered, type Test } from "./tests.js";
import { pathOf, untilOf, type Until } from "./until.js";

/** A query for the least bound holds where there is one. */
export function limitOf(quantified: PathFormula): number {
  const bound = boundOf(pathOf(quantified) ?? quantified);
  return typeof bound === "number" ? bound : Infinity;
}

/**
 * Decides subformulas state by state, on demand. An operand is tested while steps are held, so the model must keep the
 * steps that it has given.
 */
export class SymbolicEvaluator {
  private readonly tests = new Map<PathFormula, Test>();
  private readonly weights = new Map<PathFormula, LeastWeight>();

  constructor(
    private readonly model: Model,
    private readonly atoms: Atoms,
    private readonly isGlobal: boolean,
    private readonly context: TranslationContext,
  ) {}

  test(tree: PathFormula): Test {
    let test = this.tests.get(tree);
    if (test === undefined) this.tests.set(tree, (test = this.compile(tree)));
    return test;
  }

  /** Gives a subformula the truths that were found for it elsewhere. */
  adopt(tree: PathFormula, test: Test): void {
    this.tests.set(tree, test);
  }

  leastWeight({ written, isUniversal, left, right }: Until): LeastWeight {
    let weights = this.weights.get(written);
    if (weights === undefined) {
      const isWeighed = boundOf(pathOf(written) ?? written) !== undefined;
      const until = { isUniversal, isWeighed, left: this.test(left), right: this.test(right) };
      this.weights.set(written, (weights = new LeastWeight(until, this.model, this.isGlobal, this.context)));
    }
    return weights;
  }

  /** The least weight of a step, of at most `limit`, to a state that passes the test; ∞ if there is none. */
  lightestStepTo(test: Test, state: State, limit = Infinity): number {
    const { model } = this;
    const window = new Steps();
    model.steps(state, window);
    this.context.budget.spend(window.end - window.first + 1);
    let least = Infinity;
    for (let step = window.first; step < window.end; step++) {
      const { weight } = model.labels[window.labels[step]];
      if (weight <= limit && weight < least && test(window.targets[step])) least = weight;
    }
    return least;
  }

  private compile(tree: PathFormula): Test {
    switch (tree.kind) {
      case "constant":
        return () => tree.value;
      case "not": {
        const operand = this.test(tree.operand);
        return (state) => !operand(state);
      }
      case "and":
      case "or": {
        const operands = chainOperands(tree).map((operand) => this.test(operand));
        const deciding = tree.kind === "or";
        return (state) => {
          for (const operand of operands) if (operand(state) === deciding) return deciding;
          return !deciding;
        };
      }
      case "implies":
      case "iff": {
        const [left, right] = [this.test(tree.left), this.test(tree.right)];
        return tree.kind === "iff" ? (state) => left(state) === right(state) : (state) => !left(state) || right(state);
      }
      case "A":
      case "E":
        return remembered(this.quantified(tree));
      case "atom":
        return this.atomTest(tree);
      default:
        throw new Error(`${tree.kind} is no state formula of weighted CTL`);
    }
  }

  /** An atom about a step says that such a step is possible. */
  private atomTest(atom: Atom): Test {
    const meaning = this.atoms.meaning(atom);
    if (meaning.about === "state") return (state) => meaning.holds(state);
    const window = new Steps();
    return (state) => {
      this.model.steps(state, window);
      for (let step = window.first; step < window.end; step++) {
        const label = window.labels[step];
        if (meaning.about === "action" ? meaning.holds(label) : meaning.holds(state, label)) return true;
      }
      return false;
    };
  }

  private quantified(tree: PathFormula): Test {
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
    const decides: Test = (state) => operand(state) !== isUniversal;
    return (state) => this.lightestStepTo(decides, state, limit) < Infinity !== isUniversal;
  }
}
