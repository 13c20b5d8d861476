import { NONE } from "../../bes/base/int-list.js";
import type { Model, State } from "../../translate/model/model.js";

/** The state of `base` that a state of a wrapping model stands for. NONE if `model` does not wrap `base`. */
export function originOf(model: Model, state: State, base: Model): State {
  while (model !== base) {
    const { origin } = model;
    if (!origin) return NONE;
    state = origin.state(state);
    model = origin.model;
  }
  return state;
}

/** What the wrappers round `base` remember of the way to a state, outermost first. */
export function memoriesOf(model: Model, state: State, base: Model): string[] {
  const { origin } = model;
  if (model === base || !origin) return [];
  const inner = memoriesOf(origin.model, origin.state(state), base);
  return origin.memory ? [...origin.memory(state), ...inner] : inner;
}
