import type { Budget } from "../../../bes/base/budget.js";
import type { Notes } from "../../../bes/base/errors.js";
import { withCapacity } from "../../../bes/base/int-list.js";
import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Atom, DeadlockMode, Model, PathRules, State } from "../../model/model.js";
import type { ModelReader } from "../format.js";
import { KripkeBuilder } from "./builder.js";
import { JsonCursor } from "./json-cursor.js";

/** The keys of an object, of which the first few must be there. */
interface Shape {
  readonly what: string;
  readonly keys: readonly string[];
  readonly required: number;
}

const MODEL: Shape = {
  what: 'a model: an object with "initial", "states" and "transitions"',
  keys: ["initial", "states", "transitions", "paths", "propositions"],
  required: 3,
};
const TRANSITION: Shape = {
  what: 'a transition: an object with "from" and "to"',
  keys: ["from", "to", "action", "weight", "propositions"],
  required: 2,
};
const PATHS: Shape = {
  what: 'an object that says which paths count, such as {"justice": ["p"]}',
  keys: ["deadlocks", "justice", "compassion", "initial"],
  required: 0,
};
const SUGGESTED_NAMES = 20_000;

class JsonReader extends JsonCursor {
  private readonly builder = new KripkeBuilder();
  /** By state, 1 once it has come in "states". */
  private declared = new Uint8Array(0);
  private readonly ignoredKeys = new Set<string>();

  constructor(
    source: Source,
    budget: Budget,
    private readonly notes: Notes,
  ) {
    super(source, budget);
  }

  read(): Model {
    const { builder } = this;
    let rules: PathRules | undefined;
    this.record(MODEL, (key) => {
      if (key === "initial") this.readInitial();
      else if (key === "states") this.readStates();
      else if (key === "propositions") for (const { text } of this.atoms()) builder.declareProposition(text);
      else if (key === "paths") rules = this.readPaths();
      else this.array("a list of transitions", () => this.readTransition());
    });
    if (this.peek() !== "") throw this.expected("nothing after the model");
    const names = builder.stateNames;
    const unknown = names.findIndex((_, state) => !this.declared[state]);
    if (unknown < 0) return builder.build(rules);
    const hint = nearestHint(
      names[unknown],
      names.filter((_, state) => this.declared[state]).slice(0, SUGGESTED_NAMES),
    );
    throw this.source.error(
      `unknown state ${JSON.stringify(names[unknown])}: it is not in "states"${hint}`,
      builder.mentions.items[unknown],
    );
  }

  private record({ what, keys, required }: Shape, field: (key: string) => void): void {
    const from = this.offset();
    let seen = 0;
    this.object(what, (key, offset) => {
      const index = keys.indexOf(key);
      if (index < 0) return this.ignore(key, offset, keys);
      if (seen & (1 << index)) throw this.source.error(`the key "${key}" is given twice`, offset);
      seen |= 1 << index;
      field(key);
    });
    for (let index = 0; index < required; index++) {
      if (!(seen & (1 << index))) throw this.source.error(`"${keys[index]}" is missing; expected ${what}`, from);
    }
  }

  private ignore(key: string, offset: number, keys: readonly string[]): void {
    if (!this.ignoredKeys.has(key) && this.ignoredKeys.size < 10) {
      this.ignoredKeys.add(key);
      this.notes.warn(`the key ${JSON.stringify(key)} is ignored${nearestHint(key, keys)}`, this.source.place(offset));
    }
    this.skipValue();
  }

  private state(): State {
    const offset = this.offset();
    const number = this.peek() === '"' ? undefined : this.number();
    return this.builder.state(number === undefined ? this.string("a state's name") : String(number), offset);
  }

  private readInitial(): void {
    const { initial } = this.builder;
    const offset = this.offset();
    if (this.peek() === '"') initial.add(this.state());
    else this.array("a list of initial states", () => initial.add(this.state()));
    if (initial.size === 0) throw this.source.error("expected at least one initial state", offset);
  }

  private readStates(): void {
    this.object('an object that gives each state its propositions, such as {"s0": ["p"]}', (name, offset) => {
      const state = this.builder.state(name, offset);
      if (this.declared[state]) throw this.source.error(`the state ${JSON.stringify(name)} is given twice`, offset);
      this.declared = withCapacity(this.declared, state + 1);
      this.declared[state] = 1;
      this.array("a list of propositions", () =>
        this.builder.addProposition(state, this.string("a proposition's name")),
      );
    });
  }

  private readPaths(): PathRules {
    const rules: { -readonly [Key in keyof PathRules]: PathRules[Key] } = {};
    const pair = (): [Atom, Atom] => {
      const offset = this.offset();
      const atoms = this.atoms();
      if (atoms.length !== 2) throw this.source.error("expected a pair of propositions", offset);
      return [atoms[0], atoms[1]];
    };
    this.record(PATHS, (key) => {
      if (key === "deadlocks") rules.deadlocks = this.word<DeadlockMode>(["loop", "finite", "error", "ignore"]);
      else if (key === "initial") rules.onlyFairInitialStates = this.word(["all", "fair"]) === "fair";
      else if (key === "justice") rules.justice = this.atoms();
      else rules.compassion = this.list("a list of pairs of propositions", pair);
    });
    return rules;
  }

  private list<Item>(what: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.array(what, () => items.push(item()));
    return items;
  }

  private atoms(): Atom[] {
    return this.list("a list of propositions", () => ({
      place: this.source.place(this.offset()),
      text: this.string("a proposition's name"),
    }));
  }

  private word<Word extends string>(words: readonly Word[]): Word {
    const offset = this.offset();
    const what = `one of "${words.join('", "')}"`;
    const text = this.string(what);
    const word = words.find((each) => each === text);
    if (word === undefined) throw this.source.error(`expected ${what}`, offset);
    return word;
  }

  private readTransition(): void {
    const step = { from: 0, to: 0, action: "", weight: 0 };
    let propositions: string[] | undefined;
    this.record(TRANSITION, (key) => {
      if (key === "from" || key === "to") step[key] = this.state();
      else if (key === "weight") step.weight = this.weight();
      else if (key === "propositions") propositions = this.atoms().map(({ text }) => text);
      else if (!this.takeNull()) step.action = this.string("an action, as a string");
    });
    this.builder.addStep(step.from, step.to, step.action, step.weight, propositions);
  }

  private weight(): number {
    const offset = this.offset();
    const weight = this.number();
    if (weight !== undefined && weight >= 0 && Number.isSafeInteger(weight)) return Math.abs(weight);
    throw this.source.error("expected a weight: a whole number, at least 0 and below 2^53", offset);
  }
}

export const readJson: ModelReader = async (input, { budget, notes }) => ({
  model: new JsonReader(await input.source(), budget, notes).read(),
});
