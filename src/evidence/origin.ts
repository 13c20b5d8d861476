import { NONE } from "../../bes/support/int-list.js";
import type { Model, State } from "../../translate/model/model.js";

/** The state of `base` that a state of a wrapping model stands for. NONE if `model` does not wrap `base`. */
export function originOf(model: Model, state: State, base: Model): State {
  let [current, at] = [model, state];
  while (current !== base) {
    const { origin } = current;
    if (!origin) return NONE;
    [current, at] = [origin.model, origin.state(at)];
  }
  return at;
}
