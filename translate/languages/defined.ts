import { InputError } from "../../bes/base/errors.js";
import type { Atom, Model, Proposition, State, Steps } from "../model/model.js";
import { LabelTable } from "../model/stored.js";
import type { ReadContext } from "./format.js";
import { needsKey, StateKeys } from "./state-key.js";

export interface Successor<S> {
  readonly to: S;
  readonly action?: string;
  /** A whole number, 0 by default. */
  readonly weight?: number;
}

/** A model given by functions. It may be infinite: states are made only as a check needs them. */
export interface ModelDefinition<S> {
  readonly initial: readonly S[];
  /** The same at every call for one state. */
  successors(state: S): Iterable<Successor<S>>;
  /** Equal for equal states and for no others; it is also the state's name. By default, the state as JSON, with sets, maps and BigInts spelt out. */
  key?(state: S): string;
  readonly propositions?: Readonly<Record<string, (state: S) => boolean>>;
}

/** A model that `check`, `compare`, `exportAs` and `info` take in place of a file. */
export interface CustomModel {
  readonly definition: ModelDefinition<unknown>;
}

export function defineModel<S>(definition: ModelDefinition<S>): CustomModel {
  return { definition: definition as ModelDefinition<unknown> };
}

export class DefinedModel<S> implements Model {
  readonly onDemand = true;
  readonly initial: readonly State[];
  readonly propositionNames: readonly string[];
  private readonly labelTable = new LabelTable();
  readonly labels = this.labelTable.labels;
  private readonly tests: ReadonlyMap<string, (state: S) => boolean>;
  private readonly keys = new StateKeys();
  private readonly values: S[] = [];
  private readonly numbers = new Map<string, State>();

  constructor(
    private readonly definition: ModelDefinition<S>,
    private readonly context: Pick<ReadContext, "budget">,
  ) {
    if (definition.initial.length === 0) throw new InputError("a model needs an initial state");
    this.tests = new Map(Object.entries(definition.propositions ?? {}));
    this.propositionNames = [...this.tests.keys()];
    this.initial = [...new Set(definition.initial.map((value) => this.number(value)))];
  }

  get stateCount(): number {
    return this.values.length;
  }

  steps(state: State, window: Steps): void {
    const labels: number[] = [];
    const targets: number[] = [];
    for (const { to, action = "", weight = 0 } of this.definition.successors(this.values[state])) {
      if (!Number.isSafeInteger(weight) || weight < 0) {
        throw new InputError(
          `a step from ${this.stateName(state)} weighs ${weight}; expected a whole number of at least 0`,
        );
      }
      labels.push(this.labelTable.intern(action, weight));
      targets.push(this.number(to));
      this.context.budget.spend(64);
    }
    Object.assign(window, {
      labels: Int32Array.from(labels),
      targets: Int32Array.from(targets),
      first: 0,
      end: targets.length,
    });
  }

  stateName(state: State): string {
    return this.keyOf(this.values[state]);
  }

  proposition({ text }: Atom): Proposition | undefined {
    const test = this.tests.get(text);
    return test && { about: "state", holds: (state) => Boolean(test(this.values[state])) };
  }

  facts(state: State): string[] {
    return [...this.tests].filter(([, test]) => test(this.values[state])).map(([name]) => name);
  }

  private keyOf(value: S): string {
    const key: unknown = this.definition.key?.(value);
    return this.keys.of(key ?? value);
  }

  private number(value: S): State {
    const key = this.keyOf(value);
    this.context.budget.spend(key.length);
    let state = this.numbers.get(key);
    if (state === undefined) {
      this.context.budget.enforce("maxStates", this.values.length + 1);
      this.numbers.set(key, (state = this.values.push(value) - 1));
    } else if (!this.definition.key && typeof value !== typeof this.values[state]) {
      throw needsKey(`one state is the text ${JSON.stringify(key)}, and another is written alike`);
    }
    return state;
  }
}
