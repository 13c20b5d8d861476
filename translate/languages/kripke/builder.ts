import { IntList, NONE } from "../../../bes/base/int-list.js";
import { PairTable } from "../../../bes/base/pair-table.js";
import { Runs } from "../../../bes/formats/scanning/runs.js";
import type { LabelId, PathRules, Proposition, State } from "../../model/model.js";
import { LabelTable, StoredModel, type StepTable } from "../../model/stored.js";
import { NameTable } from "../names.js";

/** Collects a model with named states, in any order. A reader numbers the names in the three tables. */
export class KripkeBuilder {
  readonly initial = new Set<State>();
  readonly states = new NameTable();
  /** A name in here is a proposition even if no state has it, and so is not read as an action. */
  readonly propositions = new NameTable();
  readonly actions = new NameTable();
  readonly noAction = this.actions.internText("");
  private readonly holders = new Runs();
  private readonly held: IntList;
  private readonly table = new LabelTable();
  /** The labels of small weights, by action and weight. It spares making a string for each step. */
  private readonly labelIds = new PairTable();
  private readonly sources = new Runs();
  private readonly labels: IntList;
  private readonly targets: IntList;
  private lastHolder = NONE;
  private lastSource = NONE;
  /** For each proposition about steps, the pairs of state and label in which it holds. */
  private readonly aboutSteps = new Map<string, PairTable>();

  /** Room that is never written takes no memory, and saves copying a list as it grows. */
  constructor(expectedSteps = 0) {
    const room = (): IntList => new IntList(16 + Math.min(Math.floor(expectedSteps), 1 << 26));
    [this.held, this.labels, this.targets] = [room(), room(), room()];
  }

  addProposition(state: State, proposition: number): void {
    if (state !== this.lastHolder) this.holders.begin((this.lastHolder = state), this.held.length);
    this.held.push(proposition);
  }

  label(action: number, weight: number): LabelId {
    const isSmall = weight < 2 ** 31;
    let label = isSmall ? this.labelIds.get(action, weight) : NONE;
    if (label !== NONE) return label;
    label = this.table.intern(this.actions.text(action), weight);
    if (isSmall) this.labelIds.set(action, weight, label);
    return label;
  }

  addStep(from: State, to: State, label: LabelId, propositions?: readonly string[]): void {
    if (from !== this.lastSource) this.sources.begin((this.lastSource = from), this.targets.length);
    this.labels.push(label);
    this.targets.push(to);
    if (!propositions) return;
    for (const name of propositions) {
      const pairs = this.aboutSteps.get(name) ?? new PairTable();
      this.aboutSteps.set(name, pairs);
      pairs.set(from, label, 0);
    }
  }

  build(pathRules?: PathRules): StoredModel {
    const { table, description } = this.parts(pathRules);
    return new StoredModel(table, description);
  }

  parts(pathRules?: PathRules): { table: StepTable; description: ConstructorParameters<typeof StoredModel>[1] } {
    const { states, aboutSteps } = this;
    const names = [...this.propositions.texts()];
    const steps = this.sources.group(states.size, [this.labels.view(), this.targets.view()]);
    const { start, columns } = this.holders.group(states.size, [this.held.view()]);
    const [held] = columns;
    const numbers = new Map(names.map((name, number) => [name, number]));
    const tests = new Map<number, Proposition>();
    const testFor = (proposition: number): Proposition => {
      const holds = new Uint8Array(states.size);
      for (let state = 0; state < states.size; state++) {
        for (let at = start[state]; at < start[state + 1]; at++) if (held[at] === proposition) holds[state] = 1;
      }
      return { about: "state", holds: (state) => holds[state] === 1 };
    };
    // A model saved from SMV has propositions such as `x = 3`, which a formula may write as `x=3`.
    let unspaced: Map<string, number> | undefined;
    const squeezed = (text: string): string => text.replace(/\s+/g, " ").replace(/ ?([^\w ]) ?/g, "$1");
    const spelledOtherwise = (text: string): number | undefined =>
      (unspaced ??= new Map(names.map((name, number) => [squeezed(name), number]))).get(squeezed(text));
    return {
      table: { start: steps.start, labels: steps.columns[0], targets: steps.columns[1] },
      description: {
        initial: [...this.initial],
        labels: this.table.labels,
        propositionNames: names,
        pathRules,
        stateName: (state) => states.text(state),
        stateNamed(name) {
          const named = states.numberOf(name);
          return named === NONE ? undefined : (state) => state === named;
        },
        facts: (state) => Array.from(new Set(held.subarray(start[state], start[state + 1])), (each) => names[each]),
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
    };
  }
}
