import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { State } from "../../model/model.js";
import { LabelTable, StoredModel } from "../../model/stored.js";
import { parseWith } from "../../formula/parse.js";
import type { ReadContext } from "../format.js";
import { countedProposition, type Counted } from "./counts.js";
import { lookUpStart, type NamedStates } from "./open.js";
import type { GraphStatement, Name } from "./syntax/tree.js";
import { parse } from "./syntax/wks.parser.js";

/** Reads a weighted Kripke structure. `fallback` names the start where `--process` does not. */
export function openGraph(source: Source, context: ReadContext, fallback?: string): NamedStates {
  const statements = parseWith<GraphStatement[]>(parse, source, { budget: context.budget });
  const states = statements.filter((statement) => statement.kind === "state");
  if (states.length === 0) throw source.error('expected a state, such as s [label = "start {p}"];', 0);

  const numbered = (key: "id" | "name"): Map<string, State> => {
    const numbers = new Map<string, State>();
    for (const { [key]: word } of states) {
      if (numbers.has(word.text)) throw source.error(`${word.text} is defined twice; expected a new ${key}`, word.at);
      numbers.set(word.text, numbers.size);
    }
    return numbers;
  };
  const byId = numbered("id");
  const byName = numbered("name");
  const stateOf = ({ text, at }: Name): State => {
    const state = byId.get(text);
    if (state === undefined) throw source.error(`the state ${text} is undefined${nearestHint(text, byId.keys())}`, at);
    return state;
  };

  const table = new LabelTable();
  const steps = statements
    .filter((statement) => statement.kind === "step")
    .map(({ from, to, weight }) => ({ from: stateOf(from), to: stateOf(to), label: table.intern("", weight) }))
    .sort((left, right) => left.from - right.from);
  const start = new Int32Array(states.length + 1);
  for (const { from } of steps) start[from + 1]++;
  for (let state = 0; state < states.length; state++) start[state + 1] += start[state];

  const facts = states.map(({ propositions }) => [...new Set(propositions.map(({ text }) => text))]);
  const used = new Set(facts.flat());
  const counted: Counted = {
    propositionNames: [...used],
    counter: (name) => (used.has(name) ? (state) => Number(facts[state].includes(name)) : undefined),
  };
  const starts = new Map([...byId, ...byName]);
  const model = new StoredModel(
    { start, labels: Int32Array.from(steps, ({ label }) => label), targets: Int32Array.from(steps, ({ to }) => to) },
    {
      initial: [
        context.process === undefined ? (starts.get(fallback ?? "") ?? 0) : lookUpStart(starts, context.process),
      ],
      labels: table.labels,
      propositionNames: counted.propositionNames,
      pathRules: { deadlocks: "finite" },
      stateName: (state) => states[state].name.text,
      facts: (state) => facts[state],
      proposition: (atom) => countedProposition(atom, counted, context.notes),
    },
  );
  return { model, stateNamed: (name, place) => lookUpStart(starts, name, place) };
}
