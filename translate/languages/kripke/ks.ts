import type { Budget } from "../../../bes/base/budget.js";
import type { Place } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { State } from "../../model/model.js";
import { parseWith } from "../../formula/parse.js";
import type { ModelReader } from "../format.js";
import { KripkeBuilder } from "./builder.js";
import { parse } from "./ks.parser.js";

interface Mention {
  readonly name: string;
  readonly offset: number;
}

interface Hop {
  readonly action: string;
  readonly weight: number;
  readonly targets: readonly Mention[];
}

type Statement = { readonly states: readonly Mention[] } & (
  | { readonly kind: "initial" }
  | { readonly kind: "facts"; readonly propositions: readonly string[] }
  | { readonly kind: "path"; readonly hops: readonly Hop[] }
);

const MOST_WARNINGS = 5;
const SLICE_LENGTH = 1 << 16;

/** Some whole lines of a source, which keep their places in it. */
class Slice extends Source {
  constructor(
    private readonly whole: Source,
    readonly start: number,
    end: number,
  ) {
    super(whole.name, whole.text.slice(start, end));
  }

  override place(offset: number): Place {
    return this.whole.place(this.start + offset);
  }
}

/** A parse tree is far larger than its text, and no limit can stop the parser, so a file is parsed in slices. */
function* statementsOf(source: Source, budget: Budget): Generator<[Statement, start: number]> {
  for (let start = 0, end; start < source.text.length; start = end) {
    end = source.text.indexOf("\n", start + SLICE_LENGTH) + 1 || source.text.length;
    for (const statement of parseWith<Statement[]>(parse, new Slice(source, start, end))) yield [statement, start];
    budget.poll();
  }
}

export const readKs: ModelReader = async (input, { budget, notes }) => {
  const source = await input.source();
  const builder = new KripkeBuilder();
  const statesOf = (mentions: readonly Mention[], start: number): State[] =>
    mentions.map(({ name, offset }) => builder.state(name, start + offset));
  /** The states that have a line of their own or a step. Any other may be a slip of the pen. */
  const described = new Set<State>();
  for (const [statement, start] of statementsOf(source, budget)) {
    let states = statesOf(statement.states, start);
    if (statement.kind === "initial") {
      for (const state of states) builder.initial.add(state);
    } else if (statement.kind === "facts") {
      for (const state of states) {
        described.add(state);
        for (const proposition of statement.propositions) builder.addProposition(state, proposition);
        budget.spend(statement.propositions.length);
      }
    } else {
      for (const { action, weight, targets } of statement.hops) {
        const next = statesOf(targets, start);
        for (const state of states) {
          described.add(state);
          for (const target of next) builder.addStep(state, target, action, weight);
          budget.spend(next.length);
        }
        states = next;
      }
    }
  }
  const names = builder.stateNames;
  if (names.length === 0) throw source.error('expected a state or a step, such as "idle -coin-> paid"', 0);
  if (builder.initial.size === 0) builder.initial.add(0);
  const known = names.filter((_, state) => described.has(state));
  for (const state of [...names.keys()].filter((each) => !described.has(each)).slice(0, MOST_WARNINGS)) {
    const message = `the state ${JSON.stringify(names[state])} has no steps and no line of its own`;
    notes.warn(message + nearestHint(names[state], known), source.place(builder.mentions.items[state]));
  }
  return { model: builder.build() };
};
