import { withCapacity } from "../../../bes/base/int-list.js";
import type { Model, State } from "../../model/model.js";
import type { StateCompiler } from "../path/compiler.js";
import type { PathFormula } from "../path/tree.js";

export type Test = (state: State) => boolean;

/** Remembers a test by state. */
export function remembered(test: Test): Test {
  let known = new Uint8Array(0);
  return (state) => {
    if (state >= known.length || known[state] === 0) {
      const answer = test(state) ? 2 : 1;
      known = withCapacity(known, state + 1);
      known[state] = answer;
    }
    return known[state] === 2;
  };
}

/** Looks up truths that were decided for a list of states. */
export function testOf(states: ArrayLike<State>, truths: Uint8Array, model: Model): Test {
  const byState = new Uint8Array(model.stateCount);
  for (let index = 0; index < states.length; index++) byState[states[index]] = truths[index];
  return (state) => byState[state] === 1;
}

/** A subformula as a test of `states`, which the user's solver decides in a stage unless no equation is needed. */
export async function decidedTest(tree: PathFormula, compiler: StateCompiler, states: () => Int32Array): Promise<Test> {
  const compiled = compiler.compile(tree, false);
  if (typeof compiled !== "number") return (state) => compiled.holds(state);
  return testOf(states(), await compiler.context.decide(compiler.translation(tree), states()), compiler.model);
}
