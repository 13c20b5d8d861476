import { IntList, NONE } from "../../../bes/base/int-list.js";
import type { NetModel } from "../../../translate/languages/petri/model.js";
import { Steps, type State } from "../../../translate/model/model.js";
import type { Run } from "../../pipeline/run.js";
import type { Decision } from "../explicit/decide.js";

/** Transitions to fire from the initial marking. In a lasso, those from `loop` on repeat for ever. */
export interface Firings {
  readonly fired: readonly number[];
  readonly loop?: number;
}

/** A trace is worked out only if it is asked for. */
export type LazyTrace = () => Promise<Firings | undefined>;

/** The transitions between consecutive markings. */
export function firingsAlong(states: readonly State[], markings: NetModel): number[] {
  return states.slice(1).map((target, at) => markings.transitionBetween(states[at], target));
}

/** The first stretch of a stage's proof: as far as the opponent has no choice. */
export async function traceOfProof(decision: Decision, markings: NetModel, run: Run): Promise<Firings> {
  const evidence = await (await import("../../evidence/proof-evidence.js")).ProofEvidence.of(decision, run);
  const { steps, loop } = evidence.explanation;
  const states = steps.map((step) => evidence.stateAt(step));
  // A deadlock that repeats is the end of the firings.
  const dead = states.findIndex((state) => markings.load(state) === 0);
  if (dead >= 0) return { fired: firingsAlong(states.slice(0, dead + 1), markings) };
  return { fired: firingsAlong(states, markings), loop };
}

/** A shortest trace to a marking that is known to be reachable, by breadth-first search. */
export function shortestTrace(markings: NetModel, isGoal: (state: State) => boolean): Firings {
  const [start] = markings.initial;
  const queue = new IntList();
  /** By state: one more than the state from which it was found. */
  const parents = new IntList();
  const window = new Steps();
  queue.push(start);
  let goal = isGoal(start) ? start : NONE;
  for (let next = 0; goal === NONE; next++) {
    markings.steps(queue.items[next], window);
    parents.reserve(markings.stateCount);
    for (const target of window.targets.subarray(window.first, window.end)) {
      if (target === start || parents.items[target] !== 0) continue;
      parents.items[target] = queue.items[next] + 1;
      queue.push(target);
      if (isGoal(target)) goal = target;
    }
  }
  const states = [goal];
  while (goal !== start) states.push((goal = parents.items[goal] - 1));
  return { fired: firingsAlong(states.reverse(), markings) };
}
