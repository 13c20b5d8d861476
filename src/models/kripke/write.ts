import type { Budget } from "../../../bes/support/budget.js";
import type { Notes } from "../../../bes/support/errors.js";
import { printable } from "../../../bes/support/printable.js";
import { Steps, type Model, type State } from "../../../translate/model/model.js";
import { reachableStates, store } from "../../../translate/model/stored.js";

/** `printable` writes escapes that JSON reads back. */
function quoted(text: string): string {
  return printable(JSON.stringify(text));
}

/** The reachable part, a state or transition a line. A state's facts, such as `x = 3`, become its propositions. */
export function* writeJson(given: Model, budget: Budget, notes?: Notes): Iterable<string> {
  const model = store(given, budget);
  const states = reachableStates(model, budget).sort();
  const name = (state: State): string => quoted(model.stateName(state));
  if (model.pathRules?.justice?.length || model.pathRules?.compassion?.length) {
    notes?.warn(".json has no fairness conditions, so they are left out");
  }
  yield `{\n  "initial": [${model.initial.map(name).join(", ")}],\n  "states": {`;
  let separator = "";
  for (const state of states) {
    yield `${separator}\n    ${name(state)}: [${model.facts(state).map(quoted).join(", ")}]`;
    separator = ",";
    budget.spend(64);
  }
  yield '\n  },\n  "transitions": [';
  const labels = model.labels.map(
    ({ action, weight }) => (action ? `, "action": ${quoted(action)}` : "") + (weight ? `, "weight": ${weight}` : ""),
  );
  const window = new Steps();
  separator = "";
  for (const state of states) {
    const from = name(state);
    model.steps(state, window);
    for (let step = window.first; step < window.end; step++) {
      yield `${separator}\n    {"from": ${from}, "to": ${name(window.targets[step])}${labels[window.labels[step]]}}`;
      separator = ",";
      budget.spend(64);
    }
  }
  yield "\n  ]\n}\n";
}
