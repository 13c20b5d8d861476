import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import { PairTable } from "../../bes/base/pair-table.js";
import {
  Steps,
  type Atom,
  type Label,
  type Model,
  type PathRules,
  type Proposition,
  type State,
} from "../../translate/model/model.js";
import { reachableStates } from "../../translate/model/stored.js";
import { ModelView } from "../../translate/model/view.js";

const ANY_STEP = -1;

/** A model cut down to chosen steps and initial states. States keep their numbers and names. */
export class ModelPart extends ModelView {
  /** The propositions that formulas have asked for, by their text. */
  readonly asked = new Map<string, Proposition>();
  /** Replaces the whole model's rules. */
  rules?: PathRules;
  private readonly roots = new Set<State>();
  /** Holds (state, i) if the state's i-th step is kept. */
  private readonly kept = new PairTable();
  private readonly all = new Steps();
  private readonly keptLabels = new IntList();
  private readonly keptTargets = new IntList();

  constructor(readonly whole: Model) {
    super(whole);
  }

  override get onDemand(): boolean {
    return true;
  }

  override get initial(): readonly State[] {
    return this.roots.size === 0 ? this.whole.initial : [...this.roots];
  }

  override get pathRules(): PathRules | undefined {
    return this.rules ?? this.whole.pathRules;
  }

  override proposition(atom: Atom): Proposition | undefined {
    const proposition = this.whole.proposition(atom);
    if (proposition) this.asked.set(atom.text, proposition);
    return proposition;
  }

  override steps(state: State, window: Steps): void {
    const { all, keptLabels, keptTargets } = this;
    keptLabels.length = keptTargets.length = 0;
    // Asking the whole model about a state outside the part could generate states without end.
    if (this.hasStep(state, ANY_STEP)) this.whole.steps(state, all);
    else all.end = all.first;
    for (let step = all.first; step < all.end; step++) {
      if (!this.hasStep(state, step - all.first)) continue;
      keptLabels.push(all.labels[step]);
      keptTargets.push(all.targets[step]);
    }
    Object.assign(window, { labels: keptLabels.items, targets: keptTargets.items, first: 0, end: keptTargets.length });
  }

  hasStep(state: State, index: number): boolean {
    return this.kept.get(state, index) !== NONE;
  }

  keepInitial(state: State): void {
    this.roots.add(state);
  }

  /** Keeps each step with its label or, where a wrapping model has relabelled it, every step to its target. */
  keepSteps(from: State, wanted: readonly { readonly label: Label; readonly to: State }[]): void {
    const { all, labels } = this;
    this.whole.steps(from, all);
    const stepsTo = new Map<State, number[]>(wanted.map(({ to }) => [to, []]));
    for (let step = all.first; step < all.end; step++) stepsTo.get(all.targets[step])?.push(step);
    const keyOf = (to: State, { action, weight }: Label): string => `${to} ${weight} ${action}`;
    const byLabel = new Map<string, number>();
    for (const [to, steps] of stepsTo) {
      if (steps.length > 1) for (const step of steps) byLabel.set(keyOf(to, labels[all.labels[step]]), step);
    }
    for (const { label, to } of wanted) {
      const parallel = stepsTo.get(to) ?? [];
      const exact = parallel.length > 1 ? byLabel.get(keyOf(to, label)) : undefined;
      for (const step of exact === undefined ? parallel.splice(0) : [exact]) this.keep(from, step - all.first);
    }
  }

  /** Gives a step to each state that the cut made a deadlock. */
  keepPathsGoing(budget: Budget): void {
    const { all } = this;
    for (let state of reachableStates(this, budget)) {
      while (!this.hasStep(state, ANY_STEP)) {
        this.whole.steps(state, all);
        if (all.first === all.end) break;
        this.keep(state, 0);
        state = all.targets[all.first];
        budget.spend(16);
      }
    }
  }

  keepEverything(initial: readonly State[], budget: Budget): void {
    for (const state of initial) this.roots.add(state);
    for (const state of reachableStates(this.whole, budget, this.roots)) {
      this.whole.steps(state, this.all);
      for (let index = 0; index < this.all.end - this.all.first; index++) this.keep(state, index);
    }
  }

  private keep(state: State, index: number): void {
    this.kept.set(state, index, 0);
    this.kept.set(state, ANY_STEP, 0);
  }
}
