import type { Budget } from "../../../bes/base/budget.js";
import { NONE } from "../../../bes/base/int-list.js";
import { Steps, type Model, type State } from "../../../translate/model/model.js";
import type { Answers, SyncQuestion } from "../../../translate/logics/sync/meeting.js";

/** Passes over the model after which the lasso is taken to be long, and better followed forwards. */
const MOST_PASSES = 512;

/**
 * Answers UA or GFA in all of `states`, which are closed under steps, from one lasso instead of one each: that of the
 * sets of states whose paths meet at depth 0, 1, 2, …. Its loop is found as by Brent. Undefined if it is too long.
 */
export function answerBackwards(
  { kind, left, right }: SyncQuestion,
  model: Model,
  states: Int32Array,
  budget: Budget,
): Answers | undefined {
  const window = new Steps();
  const setOf = (isMember: (state: State) => boolean): Uint8Array => {
    const set = new Uint8Array(model.stateCount);
    for (let index = 0; index < states.length; index++) set[states[index]] = Number(isMember(states[index]));
    return set;
  };
  const mayGoOn = setOf(left);
  const before = (later: Uint8Array): Uint8Array =>
    setOf((state) => {
      if (mayGoOn[state] === 0) return false;
      model.steps(state, window);
      budget.spend(window.end - window.first + 1);
      for (let step = window.first; step < window.end; step++) if (later[window.targets[step]] === 0) return false;
      return window.first < window.end;
    });

  // For GFA only the depths since the last mark count: once the mark comes round again, they are the loop.
  const depths = new Int32Array(model.stateCount).fill(NONE);
  let set = setOf(right);
  let [marked, markedAt] = [set, 0];
  for (let depth = 0; depth < Math.min(MOST_PASSES, budget.limits.maxLasso); depth++) {
    for (let state = 0; state < set.length; state++) if (set[state] && depths[state] === NONE) depths[state] = depth;
    set = before(set);
    if (set.every((isMember, state) => isMember === marked[state])) {
      const period = kind === "GFA" ? depth + 1 - markedAt : undefined;
      return {
        holds: (state) => depths[state] !== NONE,
        meeting: (state) =>
          depths[state] === NONE ? { kind: "never" } : { kind: "met", depth: depths[state], period },
      };
    }
    if (depth < 2 * markedAt) continue;
    [marked, markedAt] = [set, depth + 1];
    if (kind === "GFA") depths.fill(NONE);
  }
  return undefined;
}
