import { InputError } from "../../../bes/base/errors.js";
import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import type { TranslationContext } from "../../formula/formula.js";
import {
  ownProposition,
  Steps,
  type Atom,
  type DeadlockMode,
  type Label,
  type Model,
  type Proposition,
  type Signature,
  type State,
} from "../../model/model.js";
import { reachableStates } from "../../model/stored.js";
import { ModelView } from "../../model/view.js";

export const DEADLOCK_ATOM = "deadlock";

/** True for the built-in atom: the model has no proposition or action of that name. */
export function isDeadlockAtom(atom: Atom, model: Signature | undefined): boolean {
  if (atom.text !== DEADLOCK_ATOM || !model) return atom.text === DEADLOCK_ATOM;
  if (ownProposition(model, atom)) return false;
  return !(model.alphabet ?? model.labels.map(({ action }) => action)).includes(DEADLOCK_ATOM);
}

/** A model as the path logics see it. */
export interface PathModel {
  readonly model: Model;
  /** Absent if the model given is known to have no deadlock. */
  readonly deadlocks?: DeadlockMode;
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
 * Tests for deadlocks, and loops or refuses them as they are met. States keep their numbers. The loop has a
 * label of its own, so labels that a generated model finds later move up by one.
 */
class DeadlockModel extends ModelView {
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
    inner: Model,
    private readonly mode: DeadlockMode,
  ) {
    super(inner);
    this.loopLabel = mode === "loop" ? inner.labels.length : Infinity;
    this.ownLabels = [...inner.labels, { action: "", weight: 0 }];
  }

  override get isDeadlock(): Model["isDeadlock"] {
    return (state) => this.isDead(state);
  }
  override get labels(): readonly Label[] {
    return this.mode === "loop" ? this.ownLabels : this.inner.labels;
  }

  override steps(state: State, window: Steps): void {
    const { inner } = this;
    if (inner.keepsSteps) {
      inner.steps(state, window);
      if (window.first < window.end && inner.labels.length <= this.loopLabel) return;
    }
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

  private isDead(state: State): boolean {
    if (this.inner.keepsSteps) {
      this.inner.steps(state, this.window);
      return this.window.first === this.window.end;
    }
    if (state >= this.status.length || this.status[state] === UNKNOWN) this.load(state);
    return this.status[state] === DEAD;
  }

  override proposition(atom: Atom): Proposition | undefined {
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
    const { first, end } = window;
    labels.reserve(end - first);
    targets.reserve(end - first);
    labels.length = targets.length = end - first;
    const [fromLabels, fromTargets, toLabels, toTargets] = [window.labels, window.targets, labels.items, targets.items];
    for (let step = first; step < end; step++) {
      toLabels[step - first] = fromLabels[step] + (fromLabels[step] >= loopLabel ? 1 : 0);
      toTargets[step - first] = fromTargets[step];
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

/** A stored model without deadlocks is used as it is. */
export function withDeadlocks(
  model: Model,
  mode: DeadlockMode,
  { budget, notes }: Pick<TranslationContext, "budget" | "notes">,
): PathModel {
  if (!model.onDemand) {
    if (firstDeadlock(model) === NONE) return { model, afterSolving: () => {} };
    const refused = mode === "error" ? firstDeadlock(model, reachableStates(model, budget)) : NONE;
    if (refused !== NONE) throw deadlockError(model, refused);
  }
  const wrapper = new DeadlockModel(model, mode);
  return {
    model: wrapper,
    deadlocks: mode,
    afterSolving() {
      if (wrapper.looped === NONE) return;
      const name = model.stateName(wrapper.looped);
      notes.note(`deadlocks, such as state ${name}, repeat forever; --deadlocks chooses another reading`);
    },
  };
}
