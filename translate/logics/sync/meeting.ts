import { addCount } from "../../../bes/solver.js";
import { NONE } from "../../../bes/base/int-list.js";
import { OR } from "../../../bes/system.js";
import type { TranslationContext } from "../../formula/formula.js";
import type { Computed, Condition } from "../../modal/condition.js";
import { ModalSystemBuilder, TRUE_NODE, type Node } from "../../modal/modal-system.js";
import { stateTestOf, type StateTest } from "../../modal/tests.js";
import type { Model, State } from "../../model/model.js";
import { everyPathLasso, somePathLasso, type Lasso } from "./lassos.js";
import { StateSets } from "./state-sets.js";

/** The three operators to which all others but GFE come down. GFA has no left operand, so `left` is always true. */
export interface SyncQuestion {
  readonly kind: "UA" | "UE" | "GFA";
  readonly left: StateTest;
  readonly right: StateTest;
}

/** Why a question has its answer in one state. */
export type Meeting =
  | { readonly kind: "met"; readonly depth: number; readonly period?: number }
  | { readonly kind: "stopped"; readonly depth: number }
  | { readonly kind: "never"; readonly loop?: { readonly depth: number; readonly period: number } };

export interface Answers {
  readonly holds: StateTest;
  meeting(state: State): Meeting;
}

export function syncFact(holds: StateTest): Computed {
  return { kind: "computed", source: "synchronisation", about: "state", holds };
}

/** A lasso as a model. If the first goal decides, it ends there. */
function lassoModel(lasso: Lasso, initial: number[], endsAtGoal: boolean): Model {
  const labels = new Int32Array(1);
  const targets = new Int32Array(1);
  return {
    initial,
    get stateCount() {
      return lasso.size;
    },
    onDemand: true,
    labels: [{ action: "", weight: 0 }],
    steps(position, window) {
      targets[0] = endsAtGoal && lasso.isGoal(position) ? NONE : lasso.next(position);
      window.labels = labels;
      window.targets = targets;
      window.first = 0;
      window.end = targets[0] === NONE ? 0 : 1;
    },
    stateName: String,
    proposition: () => undefined,
    propositionNames: [],
    facts: () => [],
  };
}

/** μY. goal ∨ ◇Y, or for a goal that must recur, νX. μY. (goal ∧ ◇X) ∨ ◇Y. */
function lassoEquations(goal: Condition, mustRecur: boolean): { equations: ModalSystemBuilder; root: Node } {
  const equations = new ModalSystemBuilder();
  const root: Node = equations.add(
    () => ({ name: "Y", text: "the paths will meet" }),
    (self) => ({
      operator: OR,
      priority: 1,
      terms: [mustRecur ? { next: again, when: goal } : { node: TRUE_NODE, when: goal }, { next: self }],
    }),
  );
  const again = equations.add(
    () => ({ name: "X", text: "the paths will meet again" }),
    () => ({ operator: OR, priority: 2, terms: [{ node: root }] }),
  );
  return { equations, root };
}

function retrace(lasso: Lasso, state: State, mustRecur: boolean): Meeting {
  const path: number[] = [];
  const depths = new Map<number, number>();
  for (let position = lasso.start(state); position !== NONE; position = lasso.next(position)) {
    const depth = depths.get(position);
    if (depth !== undefined) {
      const period = path.length - depth;
      const met = path.findIndex((each, index) => index >= depth && lasso.isGoal(each));
      return met < 0 ? { kind: "never", loop: { depth, period } } : { kind: "met", depth: met, period };
    }
    if (!mustRecur && lasso.isGoal(position)) return { kind: "met", depth: path.length };
    depths.set(position, path.push(position) - 1);
  }
  return { kind: "stopped", depth: path.length - 1 };
}

/** Has the solver decide the lassos that start in `states`. They share what they have in common. */
export async function answerForwards(
  { kind, left, right }: SyncQuestion,
  model: Model,
  states: ArrayLike<State>,
  context: TranslationContext,
): Promise<Answers> {
  const sets = new StateSets(model, context.budget);
  const lasso = (kind === "UE" ? somePathLasso : everyPathLasso)(sets, left, right);
  const starts = Array.from(states, (state) => lasso.start(state));
  const mustRecur = kind === "GFA";
  const equations = lassoEquations(syncFact(lasso.isGoal), mustRecur);
  const truths = await context.decide({ model: lassoModel(lasso, starts, !mustRecur), ...equations }, starts);
  addCount(context.stats, "lassoSets", sets.size);
  return { holds: stateTestOf(states, truths, model), meeting: (state) => retrace(lasso, state, mustRecur) };
}
