import { InputError, LimitError } from "../../../bes/base/errors.js";
import type { PathLogicFormula, Translation, TranslationContext } from "../../formula/formula.js";
import { ConditionTests, stateTestOf, type StateTest } from "../../modal/tests.js";
import { cached } from "../../model/cached.js";
import { Steps, type Model } from "../../model/model.js";
import { reachableStates } from "../../model/stored.js";
import { StateCompiler, type Extension } from "./compiler.js";
import { withDeadlocks, type PathModel } from "./deadlocks.js";
import { hasConditions } from "./fairness.js";
import { pathSemantics } from "./semantics.js";
import { boundOf, subformulas } from "./structure.js";
import type { PathFormula } from "./tree.js";

const STATES_SEARCHED_FOR_WEIGHTS = 1000;

/** A verdict may need few of a generated model's steps, so its first states are looked at too. */
function mayHaveWeights(model: Model): boolean {
  const isWeighted = (): boolean => model.labels.some(({ weight }) => weight > 0);
  if (isWeighted() || !model.onDemand) return isWeighted();
  const window = new Steps();
  try {
    for (let state = 0; state < Math.min(model.stateCount, STATES_SEARCHED_FOR_WEIGHTS); state++)
      model.steps(state, window);
  } catch (error) {
    if (error instanceof LimitError || error instanceof InputError) return true;
    throw error;
  }
  return isWeighted();
}

/**
 * CTL with further operators that need an explicit model, as weight bounds and synchronisation do. They range over all
 * paths, and their operands may be solved in earlier stages.
 */
export class StagedCompiler {
  /** Its windows stay valid, so an operand can be tested while steps are held. */
  readonly model: Model;
  readonly compiler: StateCompiler;
  readonly tests: ConditionTests;
  private readonly paths: PathModel;
  private reachable?: Int32Array;

  /** `title` names the logic in errors. */
  constructor(
    title: string,
    formula: PathLogicFormula,
    private readonly given: Model,
    readonly context: TranslationContext,
    extension: Extension,
  ) {
    const { place } = formula.path.tree;
    if (context.options.fair?.length) throw new InputError(`${title} cannot be checked under --fair`, place);
    const { deadlocks, fairness } = pathSemantics(formula, given, context);
    if (hasConditions(fairness))
      throw new InputError(`${title} cannot be checked on a model with fairness constraints`, place);
    // To leave out the paths that end is fairness too.
    this.paths = withDeadlocks(given, deadlocks === "ignore" ? "error" : deadlocks, context);
    this.model = cached(this.paths.model);
    this.compiler = new StateCompiler(given, context, { deadlocks: this.paths.deadlocks, fairness, extension });
    this.tests = new ConditionTests(this.model);
  }

  get everyState(): Int32Array {
    return (this.reachable ??= reachableStates(this.model, this.context.budget));
  }

  translation(tree: PathFormula): Translation {
    const { model, given, compiler, paths } = this;
    const afterSolving = (): void => {
      paths.afterSolving();
      compiler.atoms.afterSolving();
      const bounded = [...subformulas(tree)].find((part) => boundOf(part) !== undefined);
      if (!bounded || mayHaveWeights(given)) return;
      const subject = given.onDemand ? "no explored step has a weight" : "the model has no weights";
      const advice = "to count steps, write a range such as F[0:3]";
      this.context.notes.warn(`${subject}, so every path is within this bound; ${advice}`, bounded.place);
    };
    return { model, equations: compiler.equations, root: compiler.root(tree), afterSolving };
  }

  /** A subformula as a test of the reachable states. The user's solver decides it, unless it needs no equation. */
  async decided(tree: PathFormula): Promise<StateTest> {
    const compiled = this.compiler.compile(tree, false);
    if (typeof compiled !== "number") return this.tests.ofState(compiled);
    const states = this.everyState;
    return stateTestOf(states, await this.context.decide(this.translation(tree), states), this.model);
  }
}
