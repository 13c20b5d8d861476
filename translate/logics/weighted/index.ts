import type { Budget } from "../../../bes/base/budget.js";
import { InputError } from "../../../bes/base/errors.js";
import type { Translation, TranslationContext } from "../../formula/formula.js";
import type { Condition, Node } from "../../modal/modal-system.js";
import { CachedModel } from "../../model/cached.js";
import type { DeadlockMode, Model } from "../../model/model.js";
import { reachableStates, StoredModel } from "../../model/stored.js";
import type { Atoms } from "../path/atoms.js";
import { StateCompiler } from "../path/compiler.js";
import { withDeadlocks } from "../path/deadlocks.js";
import { NO_FAIRNESS } from "../path/fairness.js";
import { printPath } from "../path/print.js";
import { boundOf, isQuantifier, subformulas } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { overAllPaths } from "./all-paths.js";
import { argument } from "./argument.js";
import { boundedNext, UntilEquations } from "./equations.js";
import { limitOf, SymbolicEvaluator } from "./symbolic.js";
import { decidedTest } from "./tests.js";
import { pathOf, untilOf } from "./until.js";

function checkQueries(tree: PathFormula): void {
  for (const part of subformulas(tree)) {
    if (boundOf(part) !== "?") continue;
    if (part !== pathOf(tree)) throw new InputError("expected [<=?] only on the outermost operator", part.place);
    if (part.kind === "F" || part.kind === "U" || (part.kind === "X" && tree.kind === "E")) continue;
    throw new InputError("this operator has no least bound; expected [<=?] on U, F or EX", part.place);
  }
}

/** The least bound under which the formula holds in every initial state, or ∞. */
function leastBound(tree: PathFormula, model: Model, evaluator: SymbolicEvaluator): number {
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

/** Steps that fit within a bound, from which on it is not unfolded unless the user asks for that. */
const LONG_UNFOLDING = 10_000;

function unfoldsFar(bound: number, { labels }: Model): boolean {
  return bound < Infinity && labels.some(({ weight }) => weight > 0 && bound > LONG_UNFOLDING * weight);
}

/** True if every path without a repeated state is within the bound, and so the bound changes nothing. */
function isIdle(bound: number, model: Model, budget: Budget): boolean {
  const { length } = reachableStates(model, budget);
  return model.labels.every(({ weight }) => weight * length < bound);
}

/**
 * The quantifiers without a bound, inside one with a bound, that speak of their paths' steps, as in `AG send`. The
 * symbolic graphs test states alone. Innermost first.
 */
function aboutSteps(tree: PathFormula, atoms: Atoms): PathFormula[] {
  const isBounded = (part: PathFormula): boolean => boundOf(pathOf(part) ?? part) !== undefined;
  const readsStep = (path: PathFormula): boolean =>
    [...subformulas(path, (part) => !isQuantifier(part))].some(
      (part) => part.kind === "atom" && atoms.meaning(part).about !== "state",
    );
  return [...subformulas(tree, (part) => !isBounded(part))]
    .flatMap((part) => (isBounded(part) ? [...subformulas(part)] : []))
    .filter((part) => isQuantifier(part) && !isBounded(part) && readsStep(pathOf(part) ?? part))
    .reverse();
}

/** Tells a user who asked for clingo or for a checked proof that `what` had neither. */
function noteSymbolic(what: string, advice: string, path: PathFormula, context: TranslationContext): void {
  const missed = [
    ...(usesClingo(context) ? ["clingo has no part in that"] : []),
    ...(context.options.certify ? ["--certify does not check that"] : []),
  ];
  if (missed.length === 0) return;
  context.notes.note(`${what} by the native symbolic solver; ${missed.join(", and ")}${advice}`, path.place);
}

function usesClingo({ solver }: TranslationContext): boolean {
  return solver.startsWith("asp");
}

/** Bounded operators are plugged into the compiler of CTL, as direct equations or as tests of symbolic values. */
export async function translateWeighted(
  tree: PathFormula,
  model: Model,
  deadlocks: DeadlockMode,
  context: TranslationContext,
): Promise<Translation> {
  checkQueries(tree);
  const mode = overAllPaths("weighted CTL", tree, model, deadlocks, context);
  const isClingo = usesClingo(context);
  const encoding = context.options.encoding ?? (isClingo || context.exported ? "direct" : "symbolic");
  const isGlobal = context.everyState || (context.solver !== "auto" && context.solver !== "local");
  context.stats.encoding = encoding;
  const paths = withDeadlocks(model, mode, context);
  const kept = paths.model instanceof StoredModel ? paths.model : new CachedModel(paths.model);
  const compiler = new StateCompiler({ ...paths, model: kept }, context, { fairness: NO_FAIRNESS, extension: bounded });
  const evaluator = new SymbolicEvaluator(kept, compiler.atoms, isGlobal, context);
  let least: number | undefined;

  function bounded(subformula: PathFormula, negated: boolean): Node | Condition | undefined {
    const path = pathOf(subformula);
    if (path === undefined || boundOf(path) === undefined) return undefined;
    let bound = limitOf(subformula);
    if (boundOf(path) === "?") {
      least = leastBound(subformula, model, evaluator);
      noteSymbolic("the least bound is found", "", path, context);
      if (!context.everyState) bound = least;
    }
    const until = untilOf(subformula);
    if (!until) return path.kind === "X" ? boundedNext(subformula, path.operand, bound, negated, compiler) : undefined;

    if (encoding === "direct") {
      const isLong = context.options.encoding === undefined && unfoldsFar(bound, kept);
      const unfolded = isLong && isIdle(bound, kept, context.budget) ? Infinity : bound;
      if (!isLong || unfolded === Infinity || context.exported) {
        return new UntilEquations(until, negated, compiler).unfold(unfolded);
      }
      context.stats.encoding = "symbolic";
    }
    if (boundOf(path) !== "?") {
      const what = `this ${encoding === "direct" ? "bound is large, so its operator" : "operator"} is decided`;
      noteSymbolic(what, ". --encoding direct unfolds it into equations", path, context);
    }
    if (context.inspected || isClingo) {
      return argument(
        new UntilEquations(until, negated, compiler),
        evaluator.leastWeight(until),
        bound,
        context.budget,
      );
    }
    const test = evaluator.test(subformula);
    const text = printPath(negated ? { kind: "not", operand: subformula } : subformula);
    return { text, holds: (state) => test(state) !== negated };
  }

  let reachable: Int32Array | undefined;
  const everyState = (): Int32Array => (reachable ??= reachableStates(kept, context.budget));
  for (const part of aboutSteps(tree, compiler.atoms))
    evaluator.adopt(part, await decidedTest(part, compiler, everyState));

  const translation = compiler.translation(tree);
  return least === undefined ? translation : { ...translation, value: least === Infinity ? null : least };
}
