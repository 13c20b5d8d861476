import { LimitError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import type { Formula } from "../../../translate/formula/formula.js";
import type { Model } from "../../../translate/model/model.js";
import type { Run } from "../../pipeline/run.js";
import type { Engine, Question, Verdict } from "../engine.js";
import { coneModel } from "./cone.js";
import { decide, evaluate, type Decision, type Purpose } from "./decide.js";

/** Evidence shows all the variables of a model if that takes no more work than this. */
const WHOLE_PROOF_WORK = 1 << 20;

/** Equations that carry the whole argument. Breadth-first order makes a local solver find short reasons. */
export async function prove(
  { file, formula }: Question,
  run: Run,
  stats: Stats = {},
  everyState = false,
): Promise<Decision> {
  const ordered = run.with({ order: run.options.order ?? "bfs" });
  const proveOn = (model: Model): Promise<Decision> =>
    decide(formula, model, { everyState, inspected: true, exported: false }, ordered, stats);
  const cone = await coneModel(file, formula, run);
  if (!cone) return proveOn(file.model);
  try {
    const whole = await run.budget.sliceAsync({ work: WHOLE_PROOF_WORK }, () => proveOn(file.model));
    if (whole) return whole;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  const decision = await proveOn(cone);
  run.note("the evidence leaves out variables that the formula does not depend on");
  return decision;
}

async function verdictOf(
  question: Question,
  run: Run,
  stats: Stats,
  fairStartsOf: (model: Model) => Purpose["fairStarts"],
): Promise<Verdict> {
  const { file, formula, wantsEvidence } = question;
  const cone = await coneModel(file, formula, run);
  const model = await run.timed(stats, "read", "finding the initial states", () => cone ?? file.model);
  const fairStarts = fairStartsOf(model);
  const everyState = run.options.states === true;
  // On a generated model, the search for a short reason may meet a limit that the search for a verdict does not.
  const provesAtOnce = wantsEvidence && !model.onDemand && !cone;
  const decision = provesAtOnce ? await prove(question, run, stats, everyState) : undefined;
  const { holds, satisfying, translation } =
    decision ??
    (await evaluate(formula, model, { everyState, inspected: false, exported: false, fairStarts }, run, stats));
  file.afterSearch?.(model);
  return {
    holds,
    value: translation.value,
    states: satisfying && run.names(satisfying, (state) => model.stateName(state)),
    unchecked: cone && "that the variables left out of the search do not matter",
    witness: async () => ({ kind: "proof", decision: decision ?? (await prove(question, run)) }),
  };
}

/**
 * The product of the formula's equations with the model's states, solved by the user's solver. An engine that decides a
 * part of the formula by other means gives `staged`, and leaves the rest to this one.
 */
export function explicitEngine(run: Run, staged = (formula: Formula): Formula => formula): Engine {
  // Only the last model is kept: a formula may get a smaller one of its own, which should then be let go.
  let last: (Pick<Purpose, "fairStarts"> & { model: Model }) | undefined;
  const fairStartsOf = (model: Model): Purpose["fairStarts"] =>
    (last = last?.model === model ? last : { model, fairStarts: new Map() }).fairStarts;
  return {
    attempt: (question, stats) => ({
      resume() {
        // Each slice solves anew, on the states that earlier ones generated. Times add up, and counts start again.
        for (const name of Object.keys(stats)) if (!name.endsWith("Ms")) Reflect.deleteProperty(stats, name);
        return verdictOf({ ...question, formula: staged(question.formula) }, run, stats, fairStartsOf);
      },
    }),
  };
}
