import { InputError } from "../../../bes/base/errors.js";
import type { PathLogicFormula, Translation, TranslationContext } from "../../../translate/formula/formula.js";
import type { Atoms } from "../../../translate/logics/path/atoms.js";
import { printPath } from "../../../translate/logics/path/print.js";
import { StagedCompiler } from "../../../translate/logics/path/staged.js";
import { boundOf, isQuantifier, subformulas } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import { UntilEquations } from "../../../translate/logics/weighted/equations.js";
import { isIdle, isLarge, unfolded } from "../../../translate/logics/weighted/index.js";
import { limitOf, pathOf, untilOf } from "../../../translate/logics/weighted/until.js";
import { described, not, type Condition } from "../../../translate/modal/condition.js";
import type { Node } from "../../../translate/modal/modal-system.js";
import type { Model } from "../../../translate/model/model.js";
import { argument } from "./argument.js";
import { WeightEvaluator } from "./evaluator.js";

function checkQueries(tree: PathFormula): void {
  for (const part of subformulas(tree)) {
    if (boundOf(part) !== "?") continue;
    if (part !== pathOf(tree)) throw new InputError("expected [<=?] only on the outermost operator", part.place);
    if (part.kind === "F" || part.kind === "U" || (part.kind === "X" && tree.kind === "E")) continue;
    throw new InputError("this operator has no least bound; expected [<=?] on U, F or EX", part.place);
  }
}

/** The least bound under which the formula holds in every initial state, or ∞. */
function leastBound(tree: PathFormula, model: Model, evaluator: WeightEvaluator): number {
  const until = untilOf(tree);
  const path = pathOf(tree) ?? tree;
  let most = 0;
  for (const state of model.initial) {
    if (until) most = Math.max(most, evaluator.leastWeight(until).least(state));
    else if (path.kind === "X") most = Math.max(most, evaluator.lightestStepTo(evaluator.test(path.operand), state));
  }
  if (most === Infinity || Number.isSafeInteger(most)) return most;
  throw new InputError("the least bound is 2^53 or more; expected smaller weights", path.place);
}

/**
 * The quantifiers without a bound, inside one with a bound, that speak of their paths' steps, as in `AG send`. The
 * evaluator tests states alone, so these are solved beforehand. Innermost first.
 */
function aboutSteps(tree: PathFormula, atoms: Atoms): PathFormula[] {
  const isBounded = (part: PathFormula): boolean => boundOf(pathOf(part) ?? part) !== undefined;
  const readsStep = (path: PathFormula): boolean =>
    [...subformulas(path, (part) => !isQuantifier(part))].some(
      (part) => part.kind === "atom" && atoms.isAboutStep(part),
    );
  return [...subformulas(tree, (part) => !isBounded(part))]
    .flatMap((part) => (isBounded(part) ? [...subformulas(part)] : []))
    .filter((part) => isQuantifier(part) && !isBounded(part) && readsStep(pathOf(part) ?? part))
    .reverse();
}

/** Decides the bounded operators by their least weights, and leaves the rest of the formula to `solver`. */
export async function translateByWeights(
  formula: PathLogicFormula,
  model: Model,
  context: TranslationContext,
  solver: string,
): Promise<Translation> {
  const { tree } = formula.path;
  checkQueries(tree);
  const isClingo = solver.startsWith("asp");
  const encoding = context.options.encoding ?? (isClingo || context.exported ? "direct" : "symbolic");
  context.stats.encoding = encoding;
  const staged = new StagedCompiler("weighted CTL", formula, model, context, bounded);
  const evaluator = new WeightEvaluator(staged, context.everyState || (solver !== "auto" && solver !== "local"));
  let least: number | undefined;

  /** Tells a user who asked for clingo or for a checked proof that `what` had neither. */
  function note(what: string, advice: string, { place }: PathFormula): void {
    const missed = [
      ...(isClingo ? ["clingo has no part in that"] : []),
      ...(context.options.certify ? ["--certify does not check that"] : []),
    ];
    if (missed.length === 0) return;
    context.notes.note(`${what} by the native symbolic solver; ${missed.join(", and ")}${advice}`, place);
  }

  function bounded(subformula: PathFormula, negated: boolean): Node | Condition | undefined {
    const path = pathOf(subformula);
    if (path === undefined || boundOf(path) === undefined) return undefined;
    let bound = limitOf(subformula);
    if (boundOf(path) === "?") {
      least = leastBound(subformula, model, evaluator);
      note("the least bound is found", "", path);
      if (!context.everyState) bound = least;
    }
    const until = untilOf(subformula);
    const isTooLarge = (): boolean =>
      context.options.encoding === undefined &&
      !context.exported &&
      isLarge(bound, staged.model) &&
      !isIdle(bound, staged);
    if (!until || (encoding === "direct" && !isTooLarge())) return unfolded(subformula, bound, negated, staged);
    context.stats.encoding = "symbolic";
    if (boundOf(path) !== "?") {
      const what = `this ${encoding === "direct" ? "bound is large, so its operator" : "operator"} is decided`;
      note(what, ". --encoding direct unfolds it into equations", path);
    }
    if (context.inspected || isClingo) {
      const equations = new UntilEquations(until, negated, staged.compiler);
      return argument(equations, evaluator.leastWeight(until), bound, context.budget);
    }
    const holds = described(evaluator.condition(subformula), (flipped) =>
      printPath(flipped ? { kind: "not", operand: subformula } : subformula),
    );
    return negated ? not(holds) : holds;
  }

  for (const part of aboutSteps(tree, staged.compiler.atoms)) evaluator.adopt(part, await staged.decided(part));
  const equations = staged.translation(tree);
  const usesWeights = least !== undefined || context.stats.encoding === "symbolic";
  const translation = {
    ...equations,
    precomputed: usesWeights ? "the least weight of each bounded operator" : undefined,
  };
  return least === undefined ? translation : { ...translation, value: least === Infinity ? null : least };
}
