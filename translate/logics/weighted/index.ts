import { InputError } from "../../../bes/base/errors.js";
import type { PathLogicFormula, Translation, TranslationContext } from "../../formula/formula.js";
import type { Node } from "../../modal/modal-system.js";
import type { Model } from "../../model/model.js";
import { StagedCompiler } from "../path/staged.js";
import { boundOf } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { boundedNext, UntilEquations } from "./equations.js";
import { limitOf, pathOf, STEPS_IN_LARGE_BOUND, untilOf } from "./until.js";

export function isLarge(bound: number, { labels }: Model): boolean {
  return bound < Infinity && labels.some(({ weight }) => weight > 0 && bound > STEPS_IN_LARGE_BOUND * weight);
}

/** True if every path without a repeated state is within the bound, so that the bound changes nothing. */
export function isIdle(bound: number, { model, everyState }: StagedCompiler): boolean {
  return model.labels.every(({ weight }) => weight * everyState.length < bound);
}

/** A quantifier with this bound as plain equations, whose number grows with the bound. */
export function unfolded(tree: PathFormula, bound: number, negated: boolean, staged: StagedCompiler): Node {
  const { compiler, model, context } = staged;
  const until = untilOf(tree);
  if (!until) return boundedNext(tree, bound, negated, compiler);
  const mayDrop = context.options.encoding === undefined && isLarge(bound, model) && isIdle(bound, staged);
  return new UntilEquations(until, negated, compiler).unfold(mayDrop ? Infinity : bound);
}

/** The direct encoding. The weighted engine has another, whose size does not depend on the bounds. */
export function translateWeighted(formula: PathLogicFormula, model: Model, context: TranslationContext): Translation {
  context.stats.encoding = "direct";
  const staged: StagedCompiler = new StagedCompiler("weighted CTL", formula, model, context, (tree, negated) => {
    const path = pathOf(tree);
    if (path === undefined || boundOf(path) === undefined) return undefined;
    if (boundOf(path) === "?") throw new InputError("only the weighted engine finds a least bound", path.place);
    return unfolded(tree, limitOf(tree), negated, staged);
  });
  return staged.translation(formula.path.tree);
}
