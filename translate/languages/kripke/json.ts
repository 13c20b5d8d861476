import { lowestBit } from "../../../bes/base/bits.js";
import type { Budget } from "../../../bes/base/budget.js";
import { InputError, type Notes, type Place } from "../../../bes/base/errors.js";
import type { Input } from "../../../bes/base/input.js";
import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import { END, isDigit, placedLater, QUOTE } from "../../../bes/formats/scanning/scanner.js";
import type { Atom, DeadlockMode, PathRules, State } from "../../model/model.js";
import type { ModelReader } from "../format.js";
import { NameTable } from "../names.js";
import { KripkeBuilder } from "./builder.js";
import { CLOSE_LIST, CLOSE_OBJECT, JsonCursor, OPEN_LIST, OPEN_OBJECT } from "./json-cursor.js";

/** The keys of one kind of object, of which the first few must be there. A set of keys is a bit mask. */
class ObjectKind {
  /** The keys, and then the unknown ones that were met. */
  readonly table = new NameTable();
  /** The required keys as programs write them, with their quotes and colon. */
  readonly spellings: readonly Uint8Array[];

  constructor(
    readonly what: string,
    readonly keys: readonly string[],
    readonly required: number,
  ) {
    for (const key of keys) this.table.internText(key);
    this.spellings = keys.slice(0, required).map((key) => new TextEncoder().encode(`"${key}":`));
  }

  missing(seen: number): string | undefined {
    const all = (1 << this.required) - 1;
    if ((seen & all) === all) return undefined;
    return `"${this.keys.find((_, index) => !(seen & (1 << index)))}" is missing; expected ${this.what}`;
  }
}

const [FROM, TO, ACTION, WEIGHT, PROPOSITIONS] = [0, 1, 2, 3, 4];
const MOST_WARNINGS = 10;

/**
 * An item, for the scanner, is one entry of "initial", "states" or "transitions", or any other key with its value. So
 * the fields that say where the reader is change only at the end of an item.
 */
class JsonReader extends JsonCursor {
  readonly builder: KripkeBuilder;
  rules?: PathRules;
  /** By state, 1 once it has come in "states". */
  declared = new Uint8Array(0);
  private readonly model = new ObjectKind(
    'a model: an object with "initial", "states" and "transitions"',
    ["initial", "states", "transitions", "paths", "propositions"],
    3,
  );
  private readonly transition = new ObjectKind(
    'a transition: an object with "from" and "to"',
    ["from", "to", "action", "weight", "propositions"],
    2,
  );
  private within: "nothing" | "model" | "initial" | "states" | "transitions" | "end" = "nothing";
  private isFirst = true;
  private seen = 0;
  /** Of the model, and of the value of its latest key. */
  private start?: Place;
  private valueStart?: Place;
  private readonly ignored = new Set<string>();
  private readonly held = new IntList();

  /** With `fault`, it throws where that state is first mentioned. */
  constructor(
    input: Input,
    budget: Budget,
    private readonly notes?: Notes,
    private readonly fault?: { readonly state: State; readonly message: string },
  ) {
    super(input, budget);
    this.builder = new KripkeBuilder((input.size ?? 0) / 16);
  }

  read(): Promise<void> {
    return this.run(() => {
      for (; this.within !== "end"; this.mark()) {
        if (this.within === "nothing") this.openModel();
        else if (this.within === "model") this.readMember();
        else this.readEntry();
      }
      if (this.next() !== END) throw this.expected("nothing after the model");
    });
  }

  private openModel(): void {
    this.next();
    this.start = this.place();
    this.open(OPEN_OBJECT, this.model.what);
    this.within = "model";
  }

  private readMember(): void {
    const { builder, model } = this;
    if (!this.hasItem(this.isFirst, CLOSE_OBJECT)) {
      const missing = model.missing(this.seen);
      if (missing) throw new InputError(missing, this.start);
      return void (this.within = "end");
    }
    const index = this.key(model, this.seen);
    const key = model.keys[index];
    const first = this.next();
    if (index !== NONE) this.valueStart = this.place();
    if (key === "paths") this.rules = this.readPaths();
    else if (key === "propositions") for (const { text } of this.atoms()) builder.propositions.internText(text);
    else if (key === "initial" && first === QUOTE) builder.initial.add(this.state());
    else if (key === "states" || key === "initial" || key === "transitions") {
      if (key === "states")
        this.open(OPEN_OBJECT, 'an object that gives each state its propositions, such as {"s0": ["p"]}');
      else this.open(OPEN_LIST, key === "initial" ? "a list of initial states" : "a list of transitions");
      this.within = key;
    }
    if (index !== NONE) this.seen |= 1 << index;
    this.isFirst = this.within !== "model";
  }

  private readEntry(): void {
    const { within, builder } = this;
    if (!this.hasItem(this.isFirst, within === "states" ? CLOSE_OBJECT : CLOSE_LIST)) {
      if (within === "initial" && builder.initial.size === 0)
        throw new InputError("expected at least one initial state", this.valueStart);
      this.within = "model";
    } else if (within === "transitions") this.readTransition();
    else if (within === "states") this.readState();
    else builder.initial.add(this.state());
    this.isFirst = false;
  }

  /** Takes a key and its colon, and returns its index. For an unknown key, it takes the value too, and returns NONE. */
  private key(kind: ObjectKind, seen: number): number {
    const firstUnseen = lowestBit(~seen);
    if (firstUnseen < kind.required && this.acceptBytes(kind.spellings[firstUnseen])) return firstUnseen;
    const from = this.at;
    const index = this.name(kind.table, "a key in double quotes");
    if (index < kind.keys.length && seen & (1 << index))
      throw this.error(`the key "${kind.keys[index]}" is given twice`, from);
    if (index >= kind.keys.length && this.ignored.size < MOST_WARNINGS) this.ignore(kind.table.text(index), kind, from);
    this.colon();
    if (index < kind.keys.length) return index;
    this.skipValue();
    return NONE;
  }

  private ignore(key: string, { keys }: ObjectKind, at: number): void {
    if (this.ignored.has(key)) return;
    const hint = nearestHint(key, keys) || `; the keys here are ${keys.join(", ")}`;
    this.notes?.warn(`the key ${JSON.stringify(key)} is ignored${hint}`, this.place(at));
    this.ignored.add(key);
  }

  private state(): State {
    const { states } = this.builder;
    const first = this.next();
    const from = this.at;
    const number = isDigit(first) || first === /* - */ 0x2d ? this.literal() : "";
    // A long number keeps its digits, which a double would lose.
    const name = number && (/^\d+$/.test(number) ? number : String(Number(number)));
    const state = name ? states.internText(name) : this.name(states, "a state's name");
    if (state === this.fault?.state) throw this.error(this.fault.message, from);
    return state;
  }

  private readState(): void {
    const { builder, held } = this;
    const from = this.at;
    const state = this.name(builder.states, "a key in double quotes");
    this.declared = withCapacity(this.declared, state + 1);
    if (this.declared[state])
      throw this.error(`the state ${JSON.stringify(builder.states.text(state))} is given twice`, from);
    this.colon();
    this.open(OPEN_LIST, "a list of propositions");
    for (held.length = 0; this.hasItem(held.length === 0, CLOSE_LIST);)
      held.push(this.name(builder.propositions, "a proposition's name"));
    this.declared[state] = 1;
    for (let index = 0; index < held.length; index++) builder.addProposition(state, held.items[index]);
  }

  private readTransition(): void {
    const { builder, transition } = this;
    const start = this.at;
    let [from, to, action, weight, seen] = [NONE, NONE, builder.noAction, 0, 0];
    let propositions: string[] | undefined;
    this.open(OPEN_OBJECT, transition.what);
    for (let isFirst = true; this.hasItem(isFirst, CLOSE_OBJECT); isFirst = false) {
      const key = this.key(transition, seen);
      if (key !== NONE) seen |= 1 << key;
      if (key === FROM) from = this.state();
      else if (key === TO) to = this.state();
      else if (key === WEIGHT) weight = this.weight();
      else if (key === PROPOSITIONS)
        propositions = this.list("a list of propositions", () => this.string("a proposition's name"));
      else if (key === ACTION && !(this.next() === /* null */ 0x6e && this.literal()))
        action = this.name(builder.actions, "an action, as a string");
    }
    const missing = transition.missing(seen);
    if (missing) throw this.error(missing, start);
    builder.addStep(from, to, builder.label(action, weight), propositions);
  }

  private weight(): number {
    this.next();
    const from = this.at;
    const weight = Number(this.literal() || NaN);
    if (weight >= 0 && Number.isSafeInteger(weight)) return Math.abs(weight);
    throw this.error("expected a weight: a whole number, at least 0 and below 2^53", from);
  }

  private readPaths(): PathRules {
    const what = 'an object that says which paths count, such as {"justice": ["p"]}';
    const kind = new ObjectKind(what, ["deadlocks", "justice", "compassion", "initial"], 0);
    const rules: { -readonly [Key in keyof PathRules]: PathRules[Key] } = {};
    const pair = (): [Atom, Atom] => {
      const from = this.at;
      const atoms = this.atoms();
      if (atoms.length !== 2) throw this.error("expected a pair of propositions", from);
      return [atoms[0], atoms[1]];
    };
    this.open(OPEN_OBJECT, what);
    for (let isFirst = true, seen = 0; this.hasItem(isFirst, CLOSE_OBJECT); isFirst = false) {
      const index = this.key(kind, seen);
      const key = kind.keys[index];
      if (index !== NONE) seen |= 1 << index;
      if (key === "deadlocks") rules.deadlocks = this.word<DeadlockMode>(["loop", "finite", "error", "ignore"]);
      else if (key === "initial") rules.onlyFairInitialStates = this.word(["all", "fair"]) === "fair";
      else if (key === "justice") rules.justice = this.atoms();
      else if (key === "compassion") rules.compassion = this.list("a list of pairs of propositions", pair);
    }
    return rules;
  }

  private atoms(): Atom[] {
    return this.list("a list of propositions", () => ({
      place: this.place(),
      text: this.string("a proposition's name"),
    }));
  }

  private word<Word extends string>(words: readonly Word[]): Word {
    this.next();
    const from = this.at;
    const what = `one of "${words.join('", "')}"`;
    const text = this.string(what);
    const word = words.find((each) => each === text);
    if (word === undefined) throw this.error(`expected ${what}`, from);
    return word;
  }
}

export const readJson: ModelReader = async (input, { budget, notes }) => {
  const reader = new JsonReader(input, budget, notes);
  await reader.read();
  const { builder, declared } = reader;
  let state = 0;
  while (declared[state] === 1) state++;
  if (state === builder.states.size) return { model: builder.build(reader.rules) };
  const name = builder.states.text(state);
  const hint = nearestHint(
    name,
    builder.states.texts((each) => declared[each] === 1),
  );
  const message = `unknown state ${JSON.stringify(name)}: it is not in "states"${hint}`;
  throw await placedLater(input, message, () => new JsonReader(input, budget, undefined, { state, message }).read());
};
