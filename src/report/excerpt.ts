import { NONE } from "../../bes/base/int-list.js";
import { Steps, type Model, type State } from "../../translate/model/model.js";
import { modelDot, stateId, stepId } from "../draw/model-dot.js";
import { svgOf } from "../draw/svg.js";
import type { Evidence } from "../evidence/evidence.js";
import { optionally } from "../evidence/optional.js";
import { ModelPart } from "../evidence/part.js";
import type { TraceRow } from "./rows.js";

const WHOLE_MODEL = { states: 80, steps: 240 };
const SURROUNDINGS = { states: 36, perState: 3, steps: 400 };

/** The drawing of a model, or of the evidence and its surroundings. */
export interface Drawing {
  readonly svg: string;
  readonly states: readonly State[];
  /** The ids of the states and steps that belong to the evidence. */
  readonly marked: readonly string[];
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

export async function drawEvidence(
  evidence: Evidence,
  rows: readonly TraceRow[],
  whole: readonly State[] | undefined,
): Promise<Drawing> {
  const { model, formula } = evidence;
  const initial = (evidence.decision && formula.initial) ?? model.initial;
  const marked = new Set<string>();
  const visited = new Set<State>();
  for (const { origin, from, index } of rows) {
    if (origin !== NONE) visited.add(origin);
    if (index !== NONE) marked.add(stepId(from, index));
  }
  const window = new Steps();
  const eachStep = (states: Iterable<State>, visit: (state: State, index: number, target: State) => void): void => {
    for (const state of states) {
      trySteps(model, state, window);
      for (let step = window.first; step < window.end; step++) visit(state, step - window.first, window.targets[step]);
    }
  };

  const states = new Set(whole ?? (visited.size > 0 ? visited : initial.slice(0, 1)));
  const drawn = new Set(marked);
  if (whole) {
    const part = new ModelPart(model);
    evidence.mark(part);
    eachStep(whole, (state, index, target) => {
      if (!part.hasStep(state, index)) return;
      marked.add(stepId(state, index));
      visited.add(target);
    });
  } else {
    const limit = Math.max(SURROUNDINGS.states, states.size + 10);
    eachStep([...states], (state, index, target) => {
      if (drawn.size >= SURROUNDINGS.steps) return;
      if (index >= SURROUNDINGS.perState || (states.size >= limit && !states.has(target))) return;
      states.add(target);
      drawn.add(stepId(state, index));
    });
  }
  const svg = await svgOf(
    modelDot(model, states, {
      initial,
      isDrawn: (state, index) => whole !== undefined || drawn.has(stepId(state, index)),
      readSteps: trySteps,
    }),
  );
  return { svg, states: [...states], marked: [...marked, ...[...visited].map(stateId)] };
}
