import { Runs } from "../../../bes/formats/scanning/runs.js";
import { IntList } from "../../../bes/support/int-list.js";
import type { Proposition, State } from "../../../translate/model/model.js";
import { LabelTable, StoredModel } from "../../../translate/model/stored.js";

class Names {
  readonly list: string[] = [];
  readonly numbers = new Map<string, number>();

  intern(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) this.numbers.set(name, (number = this.list.push(name) - 1));
    return number;
  }
}

/** Collects a model with named states, in any order. States are numbered as they are first mentioned. */
export class KripkeBuilder {
  readonly initial = new Set<State>();
  /** By state, the offset in the text where it is first mentioned. */
  readonly mentions = new IntList();
  private readonly states = new Names();
  private readonly propositions = new Names();
  private readonly holders = new Runs();
  private readonly held = new IntList();
  private readonly table = new LabelTable();
  private readonly sources = new Runs();
  private readonly labels = new IntList();
  private readonly targets = new IntList();

  get stateNames(): readonly string[] {
    return this.states.list;
  }

  state(name: string, offset: number): State {
    const state = this.states.intern(name);
    if (state === this.mentions.length) this.mentions.push(offset);
    return state;
  }

  addProposition(state: State, name: string): void {
    this.holders.begin(state, this.held.length);
    this.held.push(this.propositions.intern(name));
  }

  addStep(from: State, to: State, action: string, weight: number): void {
    this.sources.begin(from, this.targets.length);
    this.labels.push(this.table.intern(action, weight));
    this.targets.push(to);
  }

  build(): StoredModel {
    const names = this.states.list;
    const { propositions } = this;
    const steps = this.sources.group(names.length, [this.labels.view(), this.targets.view()]);
    const { start, columns } = this.holders.group(names.length, [this.held.view()]);
    const [held] = columns;
    const tests = new Map<number, Proposition>();
    const testFor = (proposition: number): Proposition => {
      const holds = new Uint8Array(names.length);
      for (let state = 0; state < names.length; state++) {
        for (let at = start[state]; at < start[state + 1]; at++) if (held[at] === proposition) holds[state] = 1;
      }
      return { about: "state", holds: (state) => holds[state] === 1 };
    };
    return new StoredModel(
      { start: steps.start, labels: steps.columns[0], targets: steps.columns[1] },
      {
        initial: [...this.initial],
        labels: this.table.labels,
        propositionNames: propositions.list,
        stateName: (state) => names[state],
        facts: (state) =>
          Array.from(new Set(held.subarray(start[state], start[state + 1])), (each) => propositions.list[each]),
        proposition({ text }) {
          const proposition = propositions.numbers.get(text);
          if (proposition === undefined) return undefined;
          if (!tests.has(proposition)) tests.set(proposition, testFor(proposition));
          return tests.get(proposition);
        },
      },
    );
  }
}
