import { InputError, type Notes } from "../../bes/base/errors.js";
import { IntList } from "../../bes/base/int-list.js";
import { variableOf, type Model, type State } from "../model/model.js";
import { SequenceTable } from "../model/sequence-table.js";

type Test = (state: State) => boolean;

/** A name that a model never uses is false in it. Undefined if the model refuses the name, or it is about steps. */
function testOf(model: Model, text: string): Test | undefined {
  try {
    const proposition = model.proposition({ text });
    if (proposition === undefined) return () => false;
    return proposition.about === "state" ? (state) => proposition.holds(state) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The variables that a model shows as facts like `x = 3`, and that are not propositions themselves. */
function variablesOf(model: Model): string[] {
  const propositions = new Set(model.propositionNames);
  const facts = model.initial.length > 0 ? model.facts(model.initial[0]) : [];
  return facts
    .filter((fact) => !propositions.has(fact))
    .map(variableOf)
    .filter((name) => name !== "" && !propositions.has(name));
}

function listed(names: readonly string[]): string {
  return names.slice(0, 5).join(", ") + (names.length > 5 ? ", …" : "");
}

/** Numbers what can be seen of a state of either model: its propositions, and the values of common variables. */
export class Observer {
  private readonly atoms: string[] = [];
  private readonly tests: [Test[], Test[]] = [[], []];
  private readonly variables: ReadonlySet<string>;
  private readonly values = new Map<string, number>();
  private readonly table = new SequenceTable();
  private readonly held = new IntList();

  constructor(
    private readonly models: readonly [Model, Model],
    notes: Notes,
  ) {
    const [left, right] = models.map(variablesOf);
    this.variables = new Set(left.filter((name) => right.includes(name)));
    const ignored = [...left, ...right].filter((name) => !this.variables.has(name));
    const counted = models.every((model, side) => model.propositionNames.length + [left, right][side].length > 0);
    for (const name of new Set(models.flatMap((model) => model.propositionNames))) {
      const [inLeft, inRight] = counted ? models.map((model) => testOf(model, name)) : [];
      if (inLeft && inRight) {
        this.atoms.push(name);
        this.tests[0].push(inLeft);
        this.tests[1].push(inRight);
      } else ignored.push(name);
    }
    if (ignored.length > 0) notes.note(`left out of the comparison, since only one model has them: ${listed(ignored)}`);
  }

  /** True if all states look the same. */
  get blind(): boolean {
    return this.tests[0].length === 0 && this.variables.size === 0;
  }

  observe(side: number, state: State): number {
    const { held } = this;
    held.length = 0;
    this.tests[side].forEach((test, atom) => test(state) && held.push(atom));
    if (this.variables.size > 0) {
      for (const fact of this.models[side].facts(state))
        if (this.variables.has(variableOf(fact))) held.push(this.atomOf(fact));
      held.view().sort();
    }
    return this.table.intern(held.items, held.length);
  }

  holds(text: string, observation: number): boolean {
    return this.table.view(observation).some((atom) => this.atoms[atom] === text);
  }

  /** An atom that holds under the first observation and not under the second, if there is one. */
  atomOnlyIn(observation: number, other: number): string | undefined {
    const atom = this.table.view(observation).find((each) => !this.table.view(other).includes(each));
    return atom === undefined ? undefined : this.atoms[atom];
  }

  private atomOf(fact: string): number {
    if (!this.values.has(fact)) this.values.set(fact, this.atoms.push(fact) - 1);
    return this.values.get(fact) as number;
  }
}
