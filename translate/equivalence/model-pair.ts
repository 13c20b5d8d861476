import type { Budget } from "../../bes/base/budget.js";
import type { Notes } from "../../bes/base/errors.js";
import { IntList, withCapacity } from "../../bes/base/int-list.js";
import { canonicalAction } from "../model/actions.js";
import { cached } from "../model/cached.js";
import { Steps, type Model, type State } from "../model/model.js";
import { TAU, type Joint } from "./joint.js";
import { Observer } from "./observer.js";
import { FlatJoint } from "./flat.js";

/** Two models, generated only as far as they are asked for. State s is 2s on the left, and 2s + 1 on the right. */
export class ModelPair implements Joint {
  readonly left: readonly State[];
  readonly right: readonly State[];
  readonly observer: Observer;
  /** By number, as first written. */
  readonly actions = ["tau"];
  /** The labels met so far that count as `tau`, as written. */
  readonly silentLabels = new Set<string>();
  readonly models: readonly [Model, Model];
  private readonly numbers = new Map([["tau", TAU]]);
  /** For each side, the action's number by label. */
  private readonly actionOf = [new IntList(), new IntList()];
  /** For each side, how many states `generate` has dealt with. */
  private readonly generated = [0, 0];
  private readonly inner = new Steps();

  /** State s has the steps from spans[2s] up to spans[2s + 1]. Step 0 is unused, so 0 means "not asked for yet". */
  private spans = new Int32Array(16);
  private readonly labels = new IntList();
  private readonly targets = new IntList();
  /** One more than the observation; 0 until it is asked for. */
  private observations = new Int32Array(16);

  constructor(
    left: Model,
    right: Model,
    tau: readonly string[],
    private readonly notes: Notes,
  ) {
    this.models = [cached(left), cached(right)];
    this.left = left.initial.map((state) => 2 * state);
    this.right = right.initial.map((state) => 2 * state + 1);
    this.observer = new Observer(this.models, notes);
    for (const label of tau) this.numbers.set(canonicalAction(label), TAU);
    this.labels.push(0);
    this.targets.push(0);
    if (this.models.some(({ pathRules }) => pathRules?.justice?.length || pathRules?.compassion?.length)) {
      notes.note("fairness conditions play no part in the comparison");
    }
  }

  get onDemand(): boolean {
    return this.models.some((model) => model.onDemand);
  }

  steps(state: State, window: Steps): void {
    const spans = (this.spans = withCapacity(this.spans, 2 * state + 2));
    if (spans[2 * state] === 0) {
      const { inner } = this;
      const side = state & 1;
      this.models[side].steps(state >> 1, inner);
      const actionOf = this.actionsOf(side);
      spans[2 * state] = this.targets.length;
      for (let step = inner.first; step < inner.end; step++) {
        this.labels.push(actionOf[inner.labels[step]]);
        this.targets.push(2 * inner.targets[step] + side);
      }
      spans[2 * state + 1] = this.targets.length;
    }
    window.labels = this.labels.items;
    window.targets = this.targets.items;
    window.first = spans[2 * state];
    window.end = spans[2 * state + 1];
  }

  observation(state: State): number {
    if (this.observer.blind) return 0;
    this.observations = withCapacity(this.observations, state + 1);
    return (this.observations[state] ||= this.observer.observe(state & 1, state >> 1) + 1) - 1;
  }

  name(state: State): string {
    return `${state & 1 ? "right" : "left"} ${this.models[state & 1].stateName(state >> 1)}`;
  }

  /** Generates all states. After a limit, a further call goes on from where this one stopped. */
  generate(budget: Budget): void {
    const { inner, generated } = this;
    this.models.forEach((model, side) => {
      for (; model.onDemand && generated[side] < model.stateCount; generated[side]++) {
        model.steps(generated[side], inner);
        budget.spend(8 * (inner.end - inner.first + 1));
      }
    });
  }

  /** The left model's states, then the right one's. Both must be fully generated. */
  flatten(budget: Budget): FlatJoint {
    const { inner, models, observer } = this;
    const offsets = [0, models[0].stateCount];
    const size = offsets[1] + models[1].stateCount;
    const start = new Int32Array(size + 1);
    const observations = new Int32Array(size);
    models.forEach((model, side) => {
      for (let state = 0, at = offsets[side]; state < model.stateCount; state++, at++) {
        model.steps(state, inner);
        start[at + 1] = start[at] + inner.end - inner.first;
        if (!observer.blind) observations[at] = observer.observe(side, state);
        budget.spend(4);
      }
    });
    const labels = new Int32Array(start[size]);
    const targets = new Int32Array(start[size]);
    models.forEach((model, side) => {
      const actionOf = this.actionsOf(side);
      const offset = offsets[side];
      for (let state = 0, at = start[offset]; state < model.stateCount; state++) {
        model.steps(state, inner);
        for (let step = inner.first; step < inner.end; step++, at++) {
          labels[at] = actionOf[inner.labels[step]];
          targets[at] = inner.targets[step] + offset;
        }
      }
    });
    return new FlatJoint(
      { start, labels, targets },
      observations,
      models[0].initial,
      models[1].initial.map((state) => state + offsets[1]),
    );
  }

  private actionsOf(side: number): Int32Array {
    const known = this.actionOf[side];
    const { labels } = this.models[side];
    while (known.length < labels.length) {
      const { action, weight } = labels[known.length];
      const canonical = canonicalAction(action);
      if (!this.numbers.has(canonical)) this.numbers.set(canonical, this.actions.push(action) - 1);
      const number = this.numbers.get(canonical) as number;
      if (number === TAU) this.silentLabels.add(action);
      if (weight !== 0) this.notes.note("weights play no part in the comparison");
      known.push(number);
    }
    return known.items;
  }
}
