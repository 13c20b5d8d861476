import type { Budget } from "../../../bes/base/budget.js";
import { InputError, type Notes } from "../../../bes/base/errors.js";
import { printable } from "../../../bes/base/printable.js";
import { Steps, type Model } from "../../model/model.js";
import { reachableStates, store } from "../../model/stored.js";

/** The reachable part, numbered breadth first from 0. Warns of what the form cannot hold. */
export function* writeAut(given: Model, budget: Budget, notes?: Notes): Iterable<string> {
  if (given.initial.length !== 1) {
    throw new InputError(`.aut holds one initial state, but the model has ${given.initial.length}; use .json instead`);
  }
  const model = store(given, budget);
  const states = reachableStates(model, budget);
  const { start } = model.table;
  const numbers = new Int32Array(model.stateCount);
  let transitions = 0;
  states.forEach((state, index) => {
    numbers[state] = index;
    transitions += start[state + 1] - start[state];
  });
  const actions = model.labels.map(({ action }) => printable(action.replace(/\s/g, " ")));
  if (model.propositionNames.length > 0 || model.facts(model.initial[0]).length > 0)
    notes?.warn(".aut has no propositions, so they are left out; .json keeps them");
  const { deadlocks = "loop", justice = [], compassion = [] } = model.pathRules ?? {};
  if (deadlocks !== "loop" || justice.length + compassion.length > 0)
    notes?.warn(".aut has no fairness conditions and no rule for deadlocks, so they are left out; .json keeps them");
  if (model.labels.some(({ weight }) => weight !== 0))
    notes?.warn(".aut has no weights, so they are left out; .json keeps them");
  if (model.labels.some(({ action }) => /[^\P{Cc}\s]/u.test(action)))
    notes?.warn("control characters in labels are written as \\u escapes");

  yield `des (0,${transitions},${states.length})\n`;
  const window = new Steps();
  for (const state of states) {
    model.steps(state, window);
    let lines = "";
    for (let step = window.first; step < window.end; step++) {
      lines += `(${numbers[state]},"${actions[window.labels[step]]}",${numbers[window.targets[step]]})\n`;
    }
    budget.spend(8 * (window.end - window.first + 1));
    yield lines;
  }
}
