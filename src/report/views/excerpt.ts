import { NONE } from "../../../bes/base/int-list.js";
import { Steps, type Model, type State } from "../../../translate/model/model.js";
import { edgeId, modelDot, stateId, stepLabel } from "../../draw/model-dot.js";
import { svgOf } from "../../draw/svg.js";
import type { Evidence } from "../../evidence/evidence.js";
import { optionally } from "../../evidence/optional.js";
import { ModelPart } from "../../evidence/part.js";
import type { Highlight } from "../page/data.js";
import type { TraceRow } from "./rows.js";

const WHOLE_MODEL = { states: 80, steps: 240 };
const SURROUNDINGS = { states: 36, perState: 3, steps: 400 };
const IN_A_PAGE = { readSteps: trySteps, hasLegend: false, keepsOrder: true };

/** The drawing of a model, or of the evidence and its surroundings. */
export interface Drawing {
  readonly svg: string;
  readonly states: readonly State[];
  /** The states and steps that belong to the evidence. */
  readonly marked: readonly Highlight[];
}

/** False, with an empty window, if the steps cannot be had. */
function trySteps(model: Model, state: State, window: Steps): boolean {
  const isRead = optionally(() => (model.steps(state, window), true)) ?? false;
  if (!isRead) window.end = window.first;
  return isRead;
}

/** The reachable states, if they are few enough to draw. It stops early, so the model may be infinite. */
export function statesIfSmall(model: Model, initial = model.initial): State[] | undefined {
  const states = new Set(initial);
  const window = new Steps();
  let steps = 0;
  for (const state of states) {
    if (!trySteps(model, state, window)) return undefined;
    steps += window.end - window.first;
    if (steps > WHOLE_MODEL.steps || states.size > WHOLE_MODEL.states) return undefined;
    for (let step = window.first; step < window.end; step++) states.add(window.targets[step]);
  }
  return [...states];
}

/** Where the state's step with this index is drawn. */
export function stepHighlight(model: Model, state: State, index: number): Highlight {
  const window = new Steps();
  model.steps(state, window);
  const step = window.first + index;
  return { id: edgeId(state, window.targets[step]), line: stepLabel(model.labels[window.labels[step]]) };
}

function eachStep(
  model: Model,
  states: Iterable<State>,
  visit: (state: State, index: number, to: State) => void,
): void {
  const window = new Steps();
  for (const state of states) {
    trySteps(model, state, window);
    window.targets.slice(window.first, window.end).forEach((target, index) => visit(state, index, target));
  }
}

/** The states round `centre`, and those of their steps that are drawn beside the ones already in `drawn`. */
function surroundings(model: Model, centre: readonly State[], drawn: Set<string>): State[] {
  const states = new Set(centre);
  const limit = Math.max(SURROUNDINGS.states, states.size + 10);
  eachStep(model, centre, (state, index, target) => {
    if (drawn.size >= SURROUNDINGS.steps) return;
    if (index >= SURROUNDINGS.perState || (states.size >= limit && !states.has(target))) return;
    states.add(target);
    drawn.add(`${state} ${index}`);
  });
  return [...states];
}

/** The whole model if it is small, or else its start. */
export async function drawModel(model: Model): Promise<{ svg: string; states: readonly State[]; isWhole: boolean }> {
  const whole = statesIfSmall(model);
  const drawn = new Set<string>();
  let states = whole ?? model.initial.slice(0, 1);
  for (let round = 0; !whole && round < 3; round++) states = surroundings(model, states, drawn);
  const isDrawn = (state: State, index: number): boolean => whole !== undefined || drawn.has(`${state} ${index}`);
  const svg = await svgOf(modelDot(model, states, { isDrawn, ...IN_A_PAGE }));
  return { svg, states, isWhole: whole !== undefined };
}

export async function drawEvidence(
  evidence: Evidence,
  rows: readonly TraceRow[],
  whole: readonly State[] | undefined,
): Promise<Drawing> {
  const { model, formula, decision } = evidence;
  const initial = (decision && formula.initial) ?? model.initial;
  const visited = new Set<State>();
  const drawn = new Set<string>();
  const steps: Highlight[] = [];
  const mark = (state: State, index: number): void => {
    drawn.add(`${state} ${index}`);
    steps.push(stepHighlight(model, state, index));
  };
  for (const { origin, from, index } of rows) {
    if (origin !== NONE) visited.add(origin);
    if (index !== NONE) mark(from, index);
  }
  if (whole) {
    const part = new ModelPart(model);
    evidence.mark(part);
    eachStep(model, whole, (state, index, target) => {
      if (!part.hasStep(state, index)) return;
      mark(state, index);
      visited.add(state).add(target);
    });
  }
  const states = whole ?? surroundings(model, visited.size > 0 ? [...visited] : initial.slice(0, 1), drawn);
  const isDrawn = (state: State, index: number): boolean => whole !== undefined || drawn.has(`${state} ${index}`);
  const svg = await svgOf(modelDot(model, states, { initial, isDrawn, ...IN_A_PAGE }));
  return { svg, states, marked: [...steps, ...Array.from(visited, (state) => ({ id: stateId(state) }))] };
}
