import { withCapacity } from "../../../bes/base/int-list.js";
import { CachedModel } from "../../model/cached.js";
import type { State, Steps } from "../../model/model.js";

/** Keeps a state's steps from the second time that they are asked for, so that a single pass stores none. */
export class RevisitCache extends CachedModel {
  override readonly keepsSteps = false;
  private isVisited: Uint8Array = new Uint8Array(64);

  /** Also when all steps are kept: most formulas are decided long before their whole system is made. */
  override get onDemand(): boolean {
    return true;
  }

  override steps(state: State, window: Steps): void {
    if (state >= this.isVisited.length) this.isVisited = withCapacity(this.isVisited, state + 1);
    if (this.isVisited[state]) return super.steps(state, window);
    this.inner.steps(state, window);
    this.isVisited[state] = 1;
  }
}
