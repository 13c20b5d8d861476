import { DOT_FONT, dotLegend, dotString } from "../../bes/formats/dot-writer.js";
import { abridged } from "../../bes/base/printable.js";
import { Steps, type Label, type Model, type State } from "../../translate/model/model.js";
import { markedPlaces } from "./marking.js";

const LABEL_WIDTH = 36;
const NAME_WIDTH = 28;
const MAX_LINES = 6;

export const stateId = (state: State): string => `s${state}`;
/** Parallel steps share one edge. */
export const edgeId = (from: State, to: State): string => `s${from}t${to}`;

/** A step's line in its edge's label. */
export function stepLabel({ action, weight }: Label): string {
  return [abridged(action, LABEL_WIDTH), weight === 0 ? "" : `(${weight})`].filter(Boolean).join(" ");
}

function fewLines(lines: readonly string[]): readonly string[] {
  return lines.length > MAX_LINES
    ? [...lines.slice(0, MAX_LINES - 1), `… ${lines.length - MAX_LINES + 1} more`]
    : lines;
}

/** A long name, such as a process term, is broken at its spaces. */
function nameLines(name: string): string[] {
  return (
    abridged(name, 3 * NAME_WIDTH).match(new RegExp(`\\S.{0,${NAME_WIDTH - 1}}(?= |$)|\\S{1,${NAME_WIDTH}}`, "gu")) ?? [
      "",
    ]
  );
}

function factLines(facts: readonly string[]): readonly string[] {
  const lines: string[] = [];
  for (const fact of facts) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + fact.length < LABEL_WIDTH / 2) lines[lines.length - 1] = `${last}, ${fact}`;
    else lines.push(fact);
  }
  return fewLines(lines);
}

export interface Excerpt {
  readonly initial?: readonly State[];
  /** False where the page round the drawing has a legend of its own. */
  readonly hasLegend?: boolean;
  /**
   * Writes a step to an earlier state backwards, with its arrowhead at the tail. Graphviz then keeps the states in
   * the order given, where its own way of breaking cycles may string them out. The text is only fit for drawing.
   */
  readonly keepsOrder?: boolean;
  isDrawn?(state: State, index: number): boolean;
  /** False if the state's steps cannot be had. */
  readSteps?(model: Model, state: State, window: Steps): boolean;
}

/** The given states and their steps, or those that the excerpt takes. A state with other steps is dashed. */
export function* modelDot(model: Model, states: Iterable<State>, excerpt: Excerpt = {}): Generator<string> {
  const { isDrawn = () => true, readSteps = (_, state, steps) => (model.steps(state, steps), true) } = excerpt;
  const initial = new Set(excerpt.initial ?? model.initial);
  const legend = new Set(["•→ initial state"]);
  const earlier = new Set<State>();
  const window = new Steps();
  yield `digraph model {\n  graph [${DOT_FONT}, nodesep=0.3, ranksep=0.35];\n`;
  yield `  node [${DOT_FONT}, fontsize=12, shape=box, style="rounded,filled", fillcolor=white, color="#5f6b7a", margin="0.13,0.06", width=0.4, height=0.35];\n`;
  yield `  edge [${DOT_FONT}, fontsize=11, color="#7b8694", fontcolor="#39434f", arrowsize=0.7];\n`;
  for (const state of states) {
    const [name, facts] = [model.stateName(state), model.facts(state)];
    const marked = markedPlaces(name, facts);
    const head = marked?.length ? [] : nameLines(name);
    const lines = [...head, ...factLines(marked ?? facts)];
    if (!marked && facts.length > 0) legend.add("below a state's name: what holds there");
    const edges = new Map<State, Set<string>>();
    let isCut = !readSteps(model, state, window);
    for (let step = window.first; step < window.end; step++) {
      const [label, target] = [model.labels[window.labels[step]], window.targets[step]];
      if (!isDrawn(state, step - window.first)) isCut = true;
      else edges.set(target, (edges.get(target) ?? new Set<string>()).add(stepLabel(label)));
      if (label.weight !== 0) legend.add("(n): a step's weight");
    }
    const label = dotString(lines.map((line) => abridged(line, LABEL_WIDTH)).join("\n"));
    yield `  ${stateId(state)} [id=${stateId(state)}, label=${label}${head.length === 1 && lines.length > 1 ? ", class=titled" : ""}${isCut ? ', style="rounded,filled,dashed"' : ""}];\n`;
    for (const [target, labels] of edges) {
      if (labels.size > 1) legend.add("each line on an arrow is a step of its own");
      const text = fewLines([...labels]).map((line) => (labels.size > 1 || line ? ` ${line || "·"} ` : ""));
      const [from, to, direction] = earlier.has(target) ? [target, state, ", dir=back"] : [state, target, ""];
      yield `  ${stateId(from)} -> ${stateId(to)} [id=${edgeId(state, target)}, label=${dotString(text.join("\n"))}${direction}];\n`;
    }
    if (excerpt.keepsOrder) earlier.add(state);
    if (initial.has(state))
      yield `  i${state} [shape=point, width=0.08, fillcolor=black, class=start]; i${state} -> ${stateId(state)};\n`;
  }
  yield `${excerpt.hasLegend === false ? "" : `  graph [${dotLegend([...legend])}];\n`}}\n`;
}
