import { InputError, LimitError } from "../../bes/base/errors.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { Model } from "../../translate/model/model.js";
import { svgOf } from "../draw/svg.js";
import { decide, problemOf, type Decision } from "../engines/explicit/decide.js";
import type { Evidence } from "../evidence/evidence.js";
import type { Result, Run } from "../pipeline/run.js";
import { markup } from "./html.js";
import { notice, once, sideRun, type Section, type View } from "./section.js";
import { evidenceViews } from "./views/evidence.js";
import { statesIfSmall } from "./views/excerpt.js";
import { figure } from "./views/figure.js";
import { explored, MAX_WHOLE_SYSTEM, solvedIfSmall, systemViews, type ShownSystem } from "./views/system.js";

const LOGICS_WITH_AUTOMATA = ["ltl", "ctlstar", "mctlstar"];

/** On a model that is drawn whole, the same decision for every state, so that each can be inspected. */
export async function widened(decision: Decision, run: Run): Promise<Decision> {
  const { formula, model, satisfying } = decision;
  if (satisfying || !statesIfSmall(model, formula.initial)) return decision;
  try {
    return await decide(formula, model, { everyState: true, inspected: true, exported: false }, run, {});
  } catch (error) {
    // The formula may make sense only where it starts, as with a data parameter that is bounded only from there.
    if (error instanceof LimitError || error instanceof InputError) return decision;
    throw error;
  }
}

export function sectionWithoutEvidence(result: Result, why: string): Section {
  return { result, views: [{ title: "Evidence", render: () => notice(why) }] };
}

/** The system that `export` writes, if that is small, or else as much of it as the solver explored. */
async function systemOf(decision: Decision, run: Run): Promise<ShownSystem> {
  const { formula, model, product, solved, root } = decision;
  const isWorthTrying =
    solved.system.size <= MAX_WHOLE_SYSTEM && (!model.onDemand || statesIfSmall(model, formula.initial));
  const whole = isWorthTrying && (await solvedIfSmall((side) => problemOf(formula, model, side), run));
  return whole || explored(solved, root, product);
}

export function automataView(formula: Formula, model: Model | undefined, run: Run): View[] {
  if (!LOGICS_WITH_AUTOMATA.includes(formula.logic)) return [];
  const render: View["render"] = async () => {
    const side = sideRun(run, MAX_WHOLE_SYSTEM);
    const dot = await formula.render?.("dot", { options: side.options, budget: side.budget, notes: side, model });
    if (dot === undefined) return notice("This formula has no automata.");
    const about =
      formula.logic === "ltl"
        ? "This automaton accepts the paths on which the formula holds. The check searches the model for a path that the automaton of the negation accepts."
        : "Each path quantifier has an automaton: E asks for a path that it accepts, and A for no path that the automaton of the negation accepts.";
    const satellites =
      formula.logic === "mctlstar" &&
      " A satellite runs along the history, and holds the states in which an inner quantifier's automaton can be by now.";
    return figure(await svgOf([dot]), markup`${about}${satellites}`);
  };
  return [{ title: "Automata", render }];
}

export function checkSection(result: Result, evidence: Evidence, run: Run): Section {
  const { formula, decision, model } = evidence;
  const [trace, ...game] = evidenceViews(evidence, run);
  const system = decision
    ? systemViews(
        once(() => systemOf(decision, run)),
        run,
      )
    : [];
  return { result, text: formula.text, views: [trace, ...game, ...automataView(formula, model, run), ...system] };
}
