import { ByteTable } from "../../../bes/formats/scanning/byte-table.js";
import { Runs } from "../../../bes/formats/scanning/runs.js";
import { IntList, NONE } from "../../../bes/base/int-list.js";
import { PairTable } from "../../../bes/base/pair-table.js";
import type { PathRules, Proposition, State } from "../../model/model.js";
import { LabelTable, StoredModel } from "../../model/stored.js";

/** Numbers names by their UTF-16 code units. With millions of them, a Map takes several times as long. */
class Names {
  readonly list: string[] = [];
  private readonly table = new ByteTable();
  private units = new DataView(new ArrayBuffer(0));

  intern(name: string): number {
    const length = 2 * name.length;
    if (length + 4 > this.units.byteLength) this.units = new DataView(new ArrayBuffer(2 * length + 4));
    for (let at = 0; at < name.length; at++) this.units.setUint16(2 * at, name.charCodeAt(at), true);
    const number = this.table.intern(this.units, 0, length);
    if (number === this.list.length) this.list.push(name);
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
  /** For each proposition about steps, the pairs of state and label in which it holds. */
  private readonly aboutSteps = new Map<string, PairTable>();

  get stateNames(): readonly string[] {
    return this.states.list;
  }

  state(name: string, offset: number): State {
    const state = this.states.intern(name);
    if (state === this.mentions.length) this.mentions.push(offset);
    return state;
  }

  /** Makes the name a proposition even if no state has it, so that it is not read as an action. */
  declareProposition(name: string): void {
    this.propositions.intern(name);
  }

  addProposition(state: State, name: string): void {
    this.holders.begin(state, this.held.length);
    this.held.push(this.propositions.intern(name));
  }

  addStep(from: State, to: State, action: string, weight: number, propositions: readonly string[] = []): void {
    const label = this.table.intern(action, weight);
    this.sources.begin(from, this.targets.length);
    this.labels.push(label);
    this.targets.push(to);
    for (const name of propositions) {
      const pairs = this.aboutSteps.get(name) ?? new PairTable();
      this.aboutSteps.set(name, pairs);
      pairs.set(from, label, 0);
    }
  }

  build(pathRules?: PathRules): StoredModel {
    const names = this.states.list;
    const { propositions, aboutSteps } = this;
    const steps = this.sources.group(names.length, [this.labels.view(), this.targets.view()]);
    const { start, columns } = this.holders.group(names.length, [this.held.view()]);
    const [held] = columns;
    const numbers = new Map(propositions.list.map((name, number) => [name, number]));
    const tests = new Map<number, Proposition>();
    const testFor = (proposition: number): Proposition => {
      const holds = new Uint8Array(names.length);
      for (let state = 0; state < names.length; state++) {
        for (let at = start[state]; at < start[state + 1]; at++) if (held[at] === proposition) holds[state] = 1;
      }
      return { about: "state", holds: (state) => holds[state] === 1 };
    };
    // A model saved from SMV has propositions such as `x = 3`, which a formula may write as `x=3`.
    let unspaced: Map<string, number> | undefined;
    const squeezed = (text: string): string => text.replace(/\s+/g, " ").replace(/ ?([^\w ]) ?/g, "$1");
    const spelledOtherwise = (text: string): number | undefined =>
      (unspaced ??= new Map(propositions.list.map((name, number) => [squeezed(name), number]))).get(squeezed(text));
    return new StoredModel(
      { start: steps.start, labels: steps.columns[0], targets: steps.columns[1] },
      {
        initial: [...this.initial],
        labels: this.table.labels,
        propositionNames: propositions.list,
        pathRules,
        stateName: (state) => names[state],
        facts: (state) =>
          Array.from(new Set(held.subarray(start[state], start[state + 1])), (each) => propositions.list[each]),
        proposition({ text }) {
          const proposition = numbers.get(text) ?? spelledOtherwise(text);
          if (proposition === undefined) {
            const pairs = aboutSteps.get(text);
            return pairs && { about: "step", holds: (state, label) => pairs.get(state, label) !== NONE };
          }
          if (!tests.has(proposition)) tests.set(proposition, testFor(proposition));
          return tests.get(proposition);
        },
      },
    );
  }
}
