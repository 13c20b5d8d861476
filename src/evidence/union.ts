import { NONE } from "../../bes/base/int-list.js";
import {
  variableOf,
  type Atom,
  type LabelId,
  type Model,
  type Proposition,
  type State,
} from "../../translate/model/model.js";
import { LabelTable, StoredModel } from "../../translate/model/stored.js";

interface Original {
  readonly model: Model;
  readonly state: State;
}

/** Puts a small model together from states and steps of views on one model. */
export class ModelUnion {
  private readonly numbers = new Map<string, State>();
  private readonly names = new Set<string>();
  private readonly originals: Original[] = [];
  private readonly initial = new Set<State>();
  private readonly labels = new LabelTable();
  /** By state and by label of the union: the targets, and where such a step came from. */
  private readonly steps: Map<LabelId, Original & { readonly label: LabelId; readonly targets: Set<State> }>[] = [];

  /**
   * Views agree on the values of variables, but each may name its states in the order that it found them. So a state
   * with variables is known by their values, unless its own view has another state with the same.
   */
  addState(model: Model, state: State): State {
    const facts = model.facts(state);
    let name = model.stateName(state);
    const hasVariables = facts.length > 0 && facts.every((fact) => variableOf(fact) !== "");
    let key = JSON.stringify(hasVariables ? facts : name);
    const twin = this.originals[this.numbers.get(key) ?? NONE];
    if (twin?.model === model && twin.state !== state) key = JSON.stringify(name);
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.originals.push({ model, state }) - 1));
      while (this.names.has(name)) name += "'";
      this.names.add(name);
      this.steps.push(new Map());
    }
    return number;
  }

  addInitial(model: Model, state: State): void {
    this.initial.add(this.addState(model, state));
  }

  addStep(model: Model, from: State, label: LabelId, to: State): void {
    const { action, weight } = model.labels[label];
    const id = this.labels.intern(action, weight);
    const steps = this.steps[this.addState(model, from)];
    const entry = steps.get(id) ?? { model, state: from, label, targets: new Set<State>() };
    steps.set(id, entry);
    entry.targets.add(this.addState(model, to));
  }

  /** There must be a state. */
  build(): Model {
    const { originals } = this;
    const start = [0];
    const labels: LabelId[] = [];
    const targets: State[] = [];
    for (const steps of this.steps) {
      for (const [label, entry] of steps) {
        for (const target of entry.targets) {
          labels.push(label);
          targets.push(target);
        }
      }
      start.push(targets.length);
    }
    const names = [...this.names];
    const { propositionNames, pathRules, alphabet, declaresActions } = originals[0].model;
    return new StoredModel(
      { start: Int32Array.from(start), labels: Int32Array.from(labels), targets: Int32Array.from(targets) },
      {
        initial: [...this.initial],
        labels: this.labels.labels,
        propositionNames,
        pathRules,
        alphabet,
        declaresActions,
        stateName: (state) => names[state],
        facts: (state) => originals[state].model.facts(originals[state].state),
        proposition: (atom) => this.proposition(atom),
      },
    );
  }

  private proposition(atom: Atom): Proposition | undefined {
    const tests = new Map<Model, Proposition | undefined>();
    const testOf = (model: Model): Proposition | undefined => {
      if (!tests.has(model)) tests.set(model, model.proposition(atom));
      return tests.get(model);
    };
    const holdsAt = ({ model, state }: Original, label: LabelId): boolean =>
      testOf(model)?.holds(state, label) ?? false;
    const about = testOf(this.originals[0].model)?.about;
    if (about !== "step") return about && { about, holds: (state) => holdsAt(this.originals[state], NONE) };
    return {
      about,
      holds: (state, label) => {
        const step = this.steps[state].get(label);
        return step !== undefined && holdsAt(step, step.label);
      },
    };
  }
}
