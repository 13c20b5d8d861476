import { IntList, withCapacity } from "../../bes/base/int-list.js";
import type { Model, State, Steps } from "./model.js";
import { ModelView } from "./view.js";

/**
 * Keeps the steps of an on-demand model once they are generated, at 8 bytes a step and 8 a state. States keep their
 * numbers and may be asked for in any order. An error in the inner model leaves the cache as it was.
 */
export class CachedModel extends ModelView {
  readonly keepsSteps: boolean = true;
  /** State s has the steps from spans[2s] up to spans[2s + 1]. Step 0 is unused, so 0 means "not generated". */
  private spans: Int32Array = new Int32Array(64);
  private readonly stepLabels = new IntList();
  private readonly stepTargets = new IntList();
  private expanded = 0;

  constructor(inner: Model) {
    super(inner);
    this.stepLabels.push(0);
    this.stepTargets.push(0);
  }

  /** Turns false once every state has its steps. */
  override get onDemand(): boolean {
    return this.expanded < this.inner.stateCount;
  }

  override steps(state: State, window: Steps): void {
    if (2 * state >= this.spans.length || this.spans[2 * state] === 0) this.generate(state, window);
    window.labels = this.stepLabels.items;
    window.targets = this.stepTargets.items;
    window.first = this.spans[2 * state];
    window.end = this.spans[2 * state + 1];
  }

  private generate(state: State, window: Steps): void {
    this.inner.steps(state, window);
    const { stepLabels, stepTargets } = this;
    const { labels, targets, first, end } = window;
    stepLabels.reserve(end - first);
    stepTargets.reserve(end - first);
    if (2 * state >= this.spans.length) this.spans = withCapacity(this.spans, 2 * state + 2);
    let at = (this.spans[2 * state] = stepTargets.length);
    for (let step = first; step < end; step++, at++) {
      stepLabels.items[at] = labels[step];
      stepTargets.items[at] = targets[step];
    }
    this.spans[2 * state + 1] = stepLabels.length = stepTargets.length = at;
    this.expanded++;
  }
}

/** The model, or a view of it, whose windows stay valid. */
export function cached(model: Model): Model {
  return model.keepsSteps ? model : new CachedModel(model);
}
