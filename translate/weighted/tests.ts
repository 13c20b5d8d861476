import { withCapacity } from "../../bes/support/int-list.js";
import type { State } from "../model/model.js";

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
