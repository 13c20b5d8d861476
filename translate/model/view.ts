import type { Atom, Label, Model, Proposition, State, Steps } from "./model.js";

/**
 * The base of every model that wraps another. It passes each question on, so a view overrides only what it changes.
 * One that numbers states in its own way overrides `innerState`, `initial`, `stateCount` and `steps`.
 */
export abstract class ModelView implements Model {
  constructor(protected readonly inner: Model) {}

  /** The state of the inner model that this one stands for. */
  protected innerState?(state: State): State;

  get initial(): readonly State[] {
    return this.inner.initial;
  }
  get stateCount(): number {
    return this.inner.stateCount;
  }
  get onDemand(): boolean {
    return this.inner.onDemand;
  }
  get labels(): readonly Label[] {
    return this.inner.labels;
  }
  get propositionNames(): readonly string[] {
    return this.inner.propositionNames;
  }
  get alphabet(): Model["alphabet"] {
    return this.inner.alphabet;
  }
  get declaresActions(): Model["declaresActions"] {
    return this.inner.declaresActions;
  }
  get pathRules(): Model["pathRules"] {
    return this.inner.pathRules;
  }
  get origin(): Model["origin"] {
    return { model: this.inner, state: (state) => this.stateWithin(state) };
  }
  get isDeadlock(): Model["isDeadlock"] {
    return this.lifted(this.inner.isDeadlock);
  }

  steps(state: State, window: Steps): void {
    this.inner.steps(state, window);
  }

  stateName(state: State): string {
    return this.inner.stateName(this.stateWithin(state));
  }

  facts(state: State): readonly string[] {
    return this.inner.facts(this.stateWithin(state));
  }

  proposition(atom: Atom): Proposition | undefined {
    const own = this.inner.proposition(atom);
    if (!own || !this.innerState) return own;
    return own.about === "step"
      ? { about: "step", holds: (state, label) => own.holds(this.stateWithin(state), label) }
      : { about: "state", holds: (state) => own.holds(this.stateWithin(state)) };
  }

  stateNamed(name: string): ((state: State) => boolean) | undefined {
    return this.lifted(this.inner.stateNamed?.(name));
  }

  register(memory: number, index: number, count: number): ((state: State) => boolean) | undefined {
    return this.lifted(this.inner.register?.(memory, index, count));
  }

  private stateWithin(state: State): State {
    return this.innerState ? this.innerState(state) : state;
  }

  private lifted(test: ((state: State) => boolean) | undefined): typeof test {
    return test && this.innerState ? (state) => test(this.stateWithin(state)) : test;
  }
}
