import type { Budget } from "../../../bes/base/budget.js";
import { NONE } from "../../../bes/base/int-list.js";
import { printable } from "../../../bes/base/printable.js";
import {
  ownProposition,
  Steps,
  variableOf,
  type LabelId,
  type Model,
  type PathRules,
  type Proposition,
  type State,
} from "../../model/model.js";
import { reachableStates, store } from "../../model/stored.js";
import { DEADLOCK_ATOM } from "../../logics/path/deadlocks.js";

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

/** The propositions that a file must spell out. */
class Propositions {
  /** Those that have held nowhere so far. */
  readonly unwritten = new Set<string>();
  /** Apart, so that a step does not pass over the many tests about states. */
  private readonly tests: Record<Proposition["about"], [string, Proposition][]> = { state: [], step: [] };
  /** The names already looked up, whether or not they are propositions. */
  private readonly seen = new Set<string>();

  constructor(
    private readonly model: Model,
    further: ReadonlyMap<string, Proposition>,
  ) {
    const { justice = [], compassion = [] } = model.pathRules ?? {};
    for (const [text, test] of further) this.keep(text, test);
    for (const atom of [...justice, ...compassion.flat()]) this.keep(atom.text, model.proposition(atom));
    // Left out, these would be read back as the action or the built-in atom of that name.
    const taken = new Set([DEADLOCK_ATOM, "tau", ...model.labels.map(({ action }) => action)]);
    for (const name of model.propositionNames) if (taken.has(name)) this.keepIfProposition(name);
  }

  ofState(state: State): string[] {
    const facts = this.model.facts(state);
    // `x = TRUE` and `place = 2` make the bare name hold too.
    for (const name of facts.map(variableOf)) if (name !== "") this.keepIfProposition(name);
    return [...new Set([...facts, ...this.holding("state", state, NONE)])];
  }

  holding(about: Proposition["about"], state: State, label: LabelId): string[] {
    const texts = this.tests[about].filter(([, test]) => test.holds(state, label)).map(([text]) => text);
    for (const text of texts) this.unwritten.delete(text);
    return texts;
  }

  private keep(text: string, test: Proposition | undefined): void {
    if (test && !this.seen.has(text)) {
      this.tests[test.about].push([text, test]);
      this.unwritten.add(text);
    }
    this.seen.add(text);
  }

  private keepIfProposition(text: string): void {
    if (!this.seen.has(text)) this.keep(text, ownProposition(this.model, { text }));
  }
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
  const propositions = new Propositions(model, further);
  yield `{\n${ruleLines(model.pathRules)}  "initial": [${model.initial.map(name).join(", ")}],\n  "states": {`;
  let separator = "";
  for (const state of states) {
    yield `${separator}\n    ${name(state)}: ${list(propositions.ofState(state))}`;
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
      const facts = propositions.holding("step", state, window.labels[step]);
      const rest = labels[window.labels[step]] + (facts.length > 0 ? `, "propositions": ${list(facts)}` : "");
      yield `${separator}\n    {"from": ${from}, "to": ${name(window.targets[step])}${rest}}`;
      separator = ",";
      budget.spend(64);
    }
  }
  const unused = [...propositions.unwritten];
  yield `\n  ]${unused.length > 0 ? `,\n  "propositions": ${list(unused)}` : ""}\n}\n`;
}
