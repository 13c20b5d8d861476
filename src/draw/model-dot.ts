import { dotString } from "../../bes/formats/dot-writer.js";
import { abridged } from "../../bes/base/printable.js";
import { Steps, type Model, type State } from "../../translate/model/model.js";
import { markedPlaces } from "./marking.js";

const LABEL_WIDTH = 40;
const MAX_FACT_LINES = 5;

export const stateId = (state: State): string => `s${state}`;
export const stepId = (state: State, index: number): string => `s${state}e${index}`;

function factLines(facts: readonly string[]): string[] {
  const lines: string[] = [];
  for (const fact of facts) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + fact.length < LABEL_WIDTH / 2) lines[lines.length - 1] = `${last}, ${fact}`;
    else lines.push(fact);
  }
  return lines.length > MAX_FACT_LINES ? [...lines.slice(0, MAX_FACT_LINES - 1), "…"] : lines;
}

export interface Excerpt {
  readonly initial?: readonly State[];
  isDrawn?(state: State, index: number): boolean;
  /** False if the state's steps cannot be had. */
  readSteps?(model: Model, state: State, window: Steps): boolean;
}

/** The given states and their steps, or those that the excerpt takes. A state with other steps is dashed. */
export function* modelDot(model: Model, states: Iterable<State>, excerpt: Excerpt = {}): Generator<string> {
  const { isDrawn = () => true, readSteps = (_, state, steps) => (model.steps(state, steps), true) } = excerpt;
  const initial = new Set(excerpt.initial ?? model.initial);
  const window = new Steps();
  yield 'digraph model {\n  graph [bgcolor="transparent", nodesep=0.35, ranksep=0.4];\n';
  yield '  node [shape=box, style="rounded,filled", fillcolor=white, fontname="Helvetica", fontsize=13, margin="0.16,0.07"];\n';
  yield '  edge [fontname="Helvetica", fontsize=12, arrowsize=0.8];\n';
  for (const state of states) {
    const [name, facts] = [model.stateName(state), model.facts(state)];
    const marked = markedPlaces(name, facts);
    const lines = (marked?.length ? factLines(marked) : [name, ...factLines(marked ?? facts)]).map((line) =>
      dotString(abridged(line, LABEL_WIDTH)),
    );
    let edges = "";
    let isCut = !readSteps(model, state, window);
    for (let step = window.first; step < window.end; step++) {
      const index = step - window.first;
      if (!isDrawn(state, index)) {
        isCut = true;
        continue;
      }
      const { action, weight } = model.labels[window.labels[step]];
      const label = [abridged(action, LABEL_WIDTH), weight === 0 ? "" : `(${weight})`].filter(Boolean).join(" ");
      edges += `  ${stateId(state)} -> ${stateId(window.targets[step])} [id=${stepId(state, index)}, label=${dotString(label && ` ${label} `)}];\n`;
    }
    const style = isCut ? ', style="rounded,filled,dashed"' : "";
    yield `  ${stateId(state)} [id=${stateId(state)}, label=${lines.join(' + "\\n" + ')}${style}];\n${edges}`;
    if (initial.has(state))
      yield `  i${state} [shape=point, width=0.08, fillcolor=black]; i${state} -> ${stateId(state)};\n`;
  }
  yield "}\n";
}
