import type { Budget } from "../../bes/base/budget.js";
import { IntList } from "../../bes/base/int-list.js";
import {
  Steps,
  type Atom,
  type Label,
  type LabelId,
  type Model,
  type Proposition,
  type State,
  type StepTable,
} from "./model.js";

export type { StepTable };

/** All of a model but its steps. */
type ModelDescription = Omit<Model, "stateCount" | "onDemand" | "steps">;

export class StoredModel implements Model {
  readonly onDemand = false;
  readonly keepsSteps = true;
  readonly stateCount: number;
  readonly initial: Model["initial"];
  readonly labels: Model["labels"];
  readonly alphabet: Model["alphabet"];
  readonly declaresActions: Model["declaresActions"];
  readonly pathRules: Model["pathRules"];
  readonly origin: Model["origin"];

  /** If the description is a whole model, this one stands for it state by state. */
  constructor(
    readonly table: StepTable,
    private readonly description: ModelDescription,
  ) {
    this.stateCount = table.start.length - 1;
    this.initial = description.initial;
    this.labels = description.labels;
    this.alphabet = description.alphabet;
    this.declaresActions = description.declaresActions;
    this.pathRules = description.pathRules;
    this.origin =
      "steps" in description ? { model: description as Model, state: (state) => state } : description.origin;
  }

  get propositionNames(): readonly string[] {
    return this.description.propositionNames;
  }

  stateName(state: State): string {
    return this.description.stateName(state);
  }

  proposition(atom: Atom): Proposition | undefined {
    return this.description.proposition(atom);
  }

  stateNamed(name: string): ((state: State) => boolean) | undefined {
    return this.description.stateNamed?.(name);
  }

  facts(state: State): readonly string[] {
    return this.description.facts(state);
  }

  steps(state: State, window: Steps): void {
    const { start, labels, targets } = this.table;
    window.labels = labels;
    window.targets = targets;
    window.first = start[state];
    window.end = start[state + 1];
  }
}

/** Generates every state and keeps the steps, at 8 bytes each. States keep their numbers. */
export function store(model: Model, budget: Budget): Model & { readonly table: StepTable } {
  if (model.table) return model as Model & { readonly table: StepTable };
  const start = new IntList();
  const labels = new IntList();
  const targets = new IntList();
  const window = new Steps();
  for (let state = 0; state < model.stateCount; state++) {
    start.push(targets.length);
    model.steps(state, window);
    for (let step = window.first; step < window.end; step++) {
      labels.push(window.labels[step]);
      targets.push(window.targets[step]);
    }
    budget.spend(8 * (window.end - window.first + 1));
  }
  start.push(targets.length);
  return new StoredModel({ start: start.view(), labels: labels.view(), targets: targets.view() }, model);
}

/** The states reachable from `from`, in breadth-first order. */
export function reachableStates(model: Model, budget: Budget, from: Iterable<State> = model.initial): Int32Array {
  const found = new IntList();
  const seen = new IntList(model.stateCount);
  const visit = (state: State): void => {
    seen.reserve(state + 1);
    if (seen.items[state]) return;
    seen.items[state] = 1;
    found.push(state);
  };
  for (const state of from) visit(state);
  const window = new Steps();
  for (let next = 0; next < found.length; next++) {
    model.steps(found.items[next], window);
    for (let step = window.first; step < window.end; step++) visit(window.targets[step]);
    budget.spend(window.end - window.first + 1);
  }
  return found.view();
}

/** Numbers each distinct pair of action and weight. */
export class LabelTable {
  readonly labels: Label[] = [];
  private readonly ids = new Map<string, LabelId>();

  intern(action: string, weight = 0): LabelId {
    const key = `${weight} ${action}`;
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.labels.push({ action, weight }) - 1));
    return id;
  }
}
