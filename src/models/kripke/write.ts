import type { Budget } from "../../../bes/support/budget.js";
import { NONE } from "../../../bes/support/int-list.js";
import { printable } from "../../../bes/support/printable.js";
import { Steps, type Model, type PathRules, type Proposition, type State } from "../../../translate/model/model.js";
import { reachableStates, store } from "../../../translate/model/stored.js";

/** `printable` writes escapes that JSON reads back. */
function quoted(text: string): string {
  return printable(JSON.stringify(text));
}

function list(texts: readonly string[]): string {
  return `[${texts.map(quoted).join(", ")}]`;
}

function ruleLines({ deadlocks, justice = [], compassion = [], onlyFairInitialStates }: PathRules = {}): string {
  const rules = {
    deadlocks,
    justice: justice.length > 0 ? justice.map(({ text }) => text) : undefined,
    compassion: compassion.length > 0 ? compassion.map((pair) => pair.map(({ text }) => text)) : undefined,
    initial: onlyFairInitialStates ? "fair" : undefined,
  };
  const text = printable(JSON.stringify(rules));
  return text === "{}" ? "" : `  "paths": ${text},\n`;
}

/**
 * The reachable part, a state or transition a line. The file knows only plain propositions, so a state's facts, such as
 * `x = 3`, become propositions, and so do the fairness conditions and the expressions in `further`.
 */
export function* writeJson(
  given: Model,
  budget: Budget,
  further: ReadonlyMap<string, Proposition> = new Map(),
): Iterable<string> {
  const model = store(given, budget);
  const states = reachableStates(model, budget).sort();
  const name = (state: State): string => quoted(model.stateName(state));
  const { justice = [], compassion = [] } = model.pathRules ?? {};
  const fairness = [...justice, ...compassion.flat()].map((atom) => [atom.text, model.proposition(atom)] as const);
  const tests = [...new Map([...further, ...fairness])];
  const holding = (about: Proposition["about"], state: State, label = NONE): string[] =>
    tests.filter(([, test]) => test?.about === about && test.holds(state, label)).map(([text]) => text);
  yield `{\n${ruleLines(model.pathRules)}  "initial": [${model.initial.map(name).join(", ")}],\n  "states": {`;
  let separator = "";
  for (const state of states) {
    yield `${separator}\n    ${name(state)}: ${list([...new Set([...model.facts(state), ...holding("state", state)])])}`;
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
      const facts = holding("step", state, window.labels[step]);
      const rest = labels[window.labels[step]] + (facts.length > 0 ? `, "propositions": ${list(facts)}` : "");
      yield `${separator}\n    {"from": ${from}, "to": ${name(window.targets[step])}${rest}}`;
      separator = ",";
      budget.spend(64);
    }
  }
  yield "\n  ]\n}\n";
}
