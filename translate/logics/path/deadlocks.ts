import { InputError } from "../../../bes/base/errors.js";
import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import type { TranslationContext } from "../../formula/formula.js";
import type { Condition } from "../../modal/modal-system.js";
import {
  ownProposition,
  Steps,
  type Atom,
  type DeadlockMode,
  type Label,
  type Model,
  type Proposition,
  type State,
} from "../../model/model.js";
import { DescribedModel, reachableStates, StoredModel } from "../../model/stored.js";

export const DEADLOCK_ATOM = "deadlock";

/** True for the built-in atom: the model has no proposition or action of that name. */
export function isDeadlockAtom(atom: Atom, model: Model | undefined): boolean {
  if (atom.text !== DEADLOCK_ATOM || !model) return atom.text === DEADLOCK_ATOM;
  if (ownProposition(model, atom)) return false;
  return !(model.alphabet ?? model.labels.map(({ action }) => action)).includes(DEADLOCK_ATOM);
}

/** A model as the path logics see it. */
export interface PathModel {
  readonly model: Model;
  /** Present if `model` may still have states without steps: how they count, and the test for them. */
  readonly ends?: { readonly mode: "finite" | "ignore"; readonly dead: Condition };
  /** Notes a deadlock that was looped. */
  afterSolving(): void;
}

const [UNKNOWN, LIVE, DEAD] = [0, 1, 2];

class StepBuffer {
  state = NONE;
  readonly labels = new IntList();
  readonly targets = new IntList();
}

/**
 * Adds the atom `deadlock`, and loops or refuses deadlocks as they are met. States keep their numbers. The loop has a
 * label of its own, so labels that a generated model finds later move up by one.
 */
class DeadlockModel extends DescribedModel {
  readonly onDemand: boolean;
  /** The first deadlock that was looped. */
  looped = NONE;
  private readonly ownLabels: Label[];
  private readonly loopLabel: number;
  private readonly window = new Steps();
  private status = new Uint8Array(0);
  // Testing for a deadlock generates steps, and must leave the caller's window intact: so there are two buffers.
  private shown = new StepBuffer();
  private spare = new StepBuffer();

  constructor(
    private readonly inner: Model,
    readonly mode: DeadlockMode,
  ) {
    super(inner);
    this.onDemand = inner.onDemand;
    this.loopLabel = mode === "loop" ? inner.labels.length : Infinity;
    this.ownLabels = [...inner.labels, { action: "", weight: 0 }];
  }

  get stateCount(): number {
    return this.inner.stateCount;
  }
  override get labels(): readonly Label[] {
    return this.mode === "loop" ? this.ownLabels : this.inner.labels;
  }

  steps(state: State, window: Steps): void {
    if (this.inner instanceof StoredModel && !this.isDead(state)) return this.inner.steps(state, window);
    if (this.shown.state !== state) {
      if (this.spare.state !== state) this.load(state);
      [this.shown, this.spare] = [this.spare, this.shown];
    }
    if (this.status[state] === DEAD) {
      if (this.mode === "error") throw deadlockError(this.inner, state);
      if (this.mode === "loop" && this.looped === NONE) this.looped = state;
    }
    window.labels = this.shown.labels.items;
    window.targets = this.shown.targets.items;
    window.first = 0;
    window.end = this.shown.targets.length;
  }

  isDead(state: State): boolean {
    if (this.inner instanceof StoredModel) return this.inner.table.start[state] === this.inner.table.start[state + 1];
    if (state >= this.status.length || this.status[state] === UNKNOWN) this.load(state);
    return this.status[state] === DEAD;
  }

  override proposition(atom: Atom): Proposition | undefined {
    if (isDeadlockAtom(atom, this.inner)) return { about: "state", holds: (state) => this.isDead(state) };
    const own = this.inner.proposition(atom);
    if (own?.about !== "step") return own;
    const { loopLabel } = this;
    return {
      about: "step",
      holds: (state, label) => label !== loopLabel && own.holds(state, label > loopLabel ? label - 1 : label),
    };
  }

  private load(state: State): void {
    const { inner, window, loopLabel, ownLabels } = this;
    const { labels, targets } = this.spare;
    inner.steps(state, window);
    labels.length = targets.length = 0;
    for (let step = window.first; step < window.end; step++) {
      labels.push(window.labels[step] + (window.labels[step] >= loopLabel ? 1 : 0));
      targets.push(window.targets[step]);
    }
    while (ownLabels.length <= inner.labels.length) ownLabels.push(inner.labels[ownLabels.length - 1]);
    this.spare.state = state;
    this.status = withCapacity(this.status, state + 1);
    this.status[state] = targets.length === 0 ? DEAD : LIVE;
    if (targets.length === 0 && this.mode === "loop") {
      labels.push(loopLabel);
      targets.push(state);
    }
  }
}

function deadlockError(model: Model, state: State): InputError {
  return new InputError(`state ${model.stateName(state)} is a deadlock; --deadlocks loop or finite gives it a meaning`);
}

function firstDeadlock(model: Model, states?: Int32Array): State {
  const window = new Steps();
  for (let index = 0, count = states?.length ?? model.stateCount; index < count; index++) {
    const state = states ? states[index] : index;
    model.steps(state, window);
    if (window.first === window.end) return state;
  }
  return NONE;
}

/** A stored model without deadlocks is used as it is, and so is a model that was already wrapped for this mode. */
export function withDeadlocks(
  model: Model,
  mode: DeadlockMode,
  { budget, notes }: Pick<TranslationContext, "budget" | "notes">,
): PathModel {
  if (!model.onDemand && !(model instanceof DeadlockModel)) {
    if (firstDeadlock(model) === NONE) return { model, afterSolving: () => {} };
    const refused = mode === "error" ? firstDeadlock(model, reachableStates(model, budget)) : NONE;
    if (refused !== NONE) throw deadlockError(model, refused);
  }
  const wrapper = model instanceof DeadlockModel && model.mode === mode ? model : new DeadlockModel(model, mode);
  const dead = { text: DEADLOCK_ATOM, holds: (state: State) => wrapper.isDead(state) };
  return {
    model: wrapper,
    ends: mode === "finite" || mode === "ignore" ? { mode, dead } : undefined,
    afterSolving() {
      if (wrapper.looped === NONE) return;
      const name = model.stateName(wrapper.looped);
      notes.note(`deadlocks, such as state ${name}, repeat forever; --deadlocks chooses another reading`);
    },
  };
}
