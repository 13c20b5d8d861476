import type { Stats } from "../../../bes/solver.js";
import type { Formula } from "../../../translate/formula/formula.js";
import type { Run } from "../../pipeline/run.js";
import type { Engine, Question, Verdict } from "../engine.js";
import { decide, type Decision, type Purpose } from "./decide.js";

/** Equations that carry the whole argument. Breadth-first order makes a local solver find short reasons. */
export function prove({ file, formula }: Question, run: Run, stats: Stats = {}, everyState = false): Promise<Decision> {
  const ordered = run.with({ order: run.options.order ?? "bfs" });
  return decide(formula, file.model, { everyState, inspected: true, exported: false }, ordered, stats);
}

async function verdictOf(
  question: Question,
  run: Run,
  stats: Stats,
  fairStarts: Purpose["fairStarts"],
): Promise<Verdict> {
  const { formula, wantsEvidence } = question;
  const model = await run.timed(stats, "read", "finding the initial states", () => question.file.model);
  const everyState = run.options.states === true;
  // On a generated model, the search for a short reason may meet a limit that the search for a verdict does not.
  const provesAtOnce = wantsEvidence && !model.onDemand;
  const decision = await (provesAtOnce
    ? prove(question, run, stats, everyState)
    : decide(formula, model, { everyState, inspected: false, exported: false, fairStarts }, run, stats));
  const { holds, satisfying, translation } = decision;
  return {
    holds,
    value: translation.value,
    states: satisfying && run.names(satisfying, (state) => model.stateName(state)),
    witness: async () => ({ kind: "proof", decision: provesAtOnce ? decision : await prove(question, run) }),
  };
}

/**
 * The product of the formula's equations with the model's states, solved by the user's solver. An engine that decides a
 * part of the formula by other means gives `staged`, and leaves the rest to this one.
 */
export function explicitEngine(run: Run, staged = (formula: Formula): Formula => formula): Engine {
  const fairStarts: Purpose["fairStarts"] = new Map();
  return {
    attempt: (question, stats) => ({
      resume() {
        // Each slice solves anew, on the states that earlier ones generated. Times add up, and counts start again.
        for (const name of Object.keys(stats)) if (!name.endsWith("Ms")) Reflect.deleteProperty(stats, name);
        return verdictOf({ ...question, formula: staged(question.formula) }, run, stats, fairStarts);
      },
    }),
  };
}
