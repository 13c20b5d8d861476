import type { Budget } from "../../../bes/base/budget.js";
import type { Notes } from "../../../bes/base/errors.js";
import { IntList, NONE } from "../../../bes/base/int-list.js";
import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { LabelId, Model, State } from "../../model/model.js";
import type { ModelReader } from "../format.js";
import type { NameTable } from "../names.js";
import { characterClass, TextCursor } from "../text-cursor.js";
import { KripkeBuilder } from "./builder.js";

const MOST_WARNINGS = 5;
const COMMENT_START = characterClass(/[#%/]/);
const NAME_CHARACTER = characterClass(/[\w.']/);
const HYPHEN = characterClass(/-/);
const NAME_REST = /[\p{L}\p{N}\p{M}_.']*/uy;
const QUOTED = /"((?:[^"\\\n]|\\["\\]?)*)("?)/y;
const INIT = /init(?:ial)?[ \t\u00a0]*(?=")|init(?:ial)?[ \t\u00a0]+(?=[\p{L}\p{N}\p{M}_.'])/uy;
/** Words with which other formats list their initial states. */
const INIT_LIKE = /^(init|initial|initials|start)$/i;

/** What the file says of a state, as bits. */
const [HAS_LINE, HAS_STEP, IS_TARGET, IS_INITIAL] = [1, 2, 4, 8];

/** The syntax is in docs/formats.md. */
class KsReader extends TextCursor {
  private readonly builder: KripkeBuilder;
  /** By state: the bits above, and the offset of its first mention. */
  private readonly roles = new IntList();
  private readonly mentions = new IntList();
  private sources = new IntList();
  private targets = new IntList();
  private numberAsActionAt = NONE;

  constructor(
    source: Source,
    budget: Budget,
    private readonly notes: Notes,
  ) {
    super(source, budget, COMMENT_START, true);
    this.builder = new KripkeBuilder(source.text.length / 4);
  }

  read(): Model {
    const { builder } = this;
    while (!this.atEnd()) {
      if (this.take("\n") || this.take(";")) continue;
      const further = this.statement();
      if (!this.atEnd() && !this.take("\n") && !this.take(";"))
        throw this.expected(`${further} or the end of the line`);
    }
    if (builder.states.size === 0)
      throw this.source.error('expected a state or a step, such as "idle -coin-> paid"', 0);
    if (builder.initial.size === 0) builder.initial.add(0);
    const model = builder.build();
    this.checkLoneStates(model);
    if (this.numberAsActionAt !== NONE && model.labels.some(({ weight }) => weight > 0))
      this.notes.warn(
        "this number is an action; a weight is written as in -[5]->",
        this.source.place(this.numberAsActionAt),
      );
    return model;
  }

  /** Returns what else could have followed. */
  private statement(): string {
    INIT.lastIndex = this.at;
    if (this.peek() === /* i */ 0x69 && INIT.test(this.text)) {
      this.at = INIT.lastIndex;
      this.states(this.sources, IS_INITIAL);
      for (const state of this.sources.view()) this.builder.initial.add(state);
      return '","';
    }
    this.states(this.sources, 0);
    if (this.startsArrow()) {
      while (this.startsArrow()) this.steps();
      return 'an arrow, ","';
    }
    this.give(this.sources, HAS_LINE);
    if (!this.take(":")) return 'an arrow, ":", ","';
    for (let isFirst = true; (!isFirst && this.take(",")) || this.startsName(); isFirst = false) this.proposition();
    return "a proposition";
  }

  private proposition(): void {
    const { builder, sources, text } = this;
    this.peek();
    const from = this.at;
    const proposition = this.name(builder.propositions, "a proposition");
    if (this.at === from + 3 && text.startsWith("not", from) && this.startsName())
      throw this.source.error("expected only the propositions that hold; leave out those that do not", from);
    for (let index = 0; index < sources.length; index++) builder.addProposition(sources.items[index], proposition);
    this.budget.spend(8 * sources.length);
  }

  private steps(): void {
    const { sources, targets } = this;
    const label = this.arrow();
    this.give(sources, HAS_STEP);
    this.states(targets, IS_TARGET);
    for (let from = 0; from < sources.length; from++) {
      for (let to = 0; to < targets.length; to++) this.builder.addStep(sources.items[from], targets.items[to], label);
      this.budget.spend(8 * targets.length);
    }
    this.sources = targets;
    this.targets = sources;
  }

  private give(states: IntList, role: number): void {
    for (let index = 0; index < states.length; index++) this.roles.items[states.items[index]] |= role;
  }

  private states(list: IntList, role: number): void {
    list.length = 0;
    do {
      this.peek();
      const from = this.at;
      const state = this.name(this.builder.states, "a state");
      if (state === this.roles.length) {
        this.roles.push(0);
        this.mentions.push(from);
      }
      list.push(state);
    } while (this.take(","));
    this.give(list, role);
  }

  private startsArrow(): boolean {
    const code = this.peek();
    return code === /* - */ 0x2d || code === /* → */ 0x2192;
  }

  private takeTip(): boolean {
    if (!this.startsArrow()) return false;
    const from = this.at;
    this.skipAll(HYPHEN);
    if (this.at === from || this.text[this.at] === ">") return ++this.at > 0;
    this.at = from;
    return false;
  }

  private arrow(): LabelId {
    const { builder, text } = this;
    if (this.takeTip()) return builder.label(builder.noAction, 0);
    const shaft = this.at;
    this.skipAll(HYPHEN);
    const action = this.startsName() ? this.action() : builder.noAction;
    let weight = 0;
    if (this.take("[")) {
      weight = this.weight();
      this.expect("]");
    }
    this.peek();
    const isGlued = text.charCodeAt(shaft - 1) > 32 && /\S-[^\s"[-]/.test(text.slice(shaft - 1, shaft + 2));
    if (isGlued && /\s/.test(text[this.at - 1]) && this.startsArrow())
      throw this.source.error(
        "expected quotes round a name with a hyphen, or a space before the arrow, as in a -go-> b",
        shaft,
      );
    if (!this.takeTip()) throw this.expected('"->" (an action with other signs in it needs quotes)');
    return builder.label(action, weight);
  }

  /** As in `turn-on` or `send(1, f(x))|go`. */
  private action(): number {
    const { text } = this;
    const { actions } = this.builder;
    if (this.peek() === /* " */ 0x22) return this.name(actions, "an action");
    const from = this.at;
    let to: number;
    do {
      this.peek();
      if (!this.skipWord()) throw this.expected("an action");
      while (text[this.at] === "-" && (this.at++, this.skipWord() || (this.at--, false)));
      for (let depth = 0; depth > 0 || (text[this.at] === "(" && text[this.at - 1] !== ")"); this.at++) {
        if (this.at === text.length || text[this.at] === "\n") throw this.expected('")"');
        depth += text[this.at] === "(" ? 1 : text[this.at] === ")" ? -1 : 0;
      }
      to = this.at;
    } while (this.take("|"));
    const known = actions.size;
    const action = actions.internText(text, from, to);
    if (action === known && this.numberAsActionAt === NONE && /^\d+$/.test(text.slice(from, to)))
      this.numberAsActionAt = from;
    return action;
  }

  private skipWord(): boolean {
    const from = this.at;
    this.skipAll(NAME_CHARACTER);
    if (this.text.charCodeAt(this.at) > 127) {
      NAME_REST.lastIndex = this.at;
      NAME_REST.test(this.text);
      this.at = NAME_REST.lastIndex;
    }
    return this.at > from;
  }

  private startsName(): boolean {
    if (this.peek() === /* " */ 0x22) return true;
    const from = this.at;
    const isWord = this.skipWord();
    this.at = from;
    return isWord;
  }

  private name(table: NameTable, what: string): number {
    const code = this.peek();
    const from = this.at;
    if (this.skipWord()) return table.internText(this.text, from, this.at);
    if (code !== /* " */ 0x22) throw this.expected(what);
    QUOTED.lastIndex = from;
    const [, inner, closing] = QUOTED.exec(this.text) as RegExpExecArray;
    this.at = QUOTED.lastIndex;
    if (!closing) throw this.expected("a closing quote");
    return table.internText(inner.includes("\\") ? inner.replace(/\\(["\\])/g, "$1") : inner);
  }

  /** A state that takes part in nothing may be a misspelling, or a heading such as `init: s0`. */
  private checkLoneStates(model: Model): void {
    const { states } = this.builder;
    const roles = this.roles.view();
    const isDescribed = (state: State): boolean => (roles[state] & (HAS_LINE | HAS_STEP)) !== 0;
    const place = (state: State): number => this.mentions.items[state];
    let warnings = 0;
    const warn = (state: State, message: string): void => this.notes.warn(message, this.source.place(place(state)));
    for (let state = 0; state < roles.length; state++) {
      if (!isDescribed(state) && warnings++ < MOST_WARNINGS) {
        const name = states.text(state);
        const hint = nearestHint(name, states.texts(isDescribed));
        warn(state, `the state ${JSON.stringify(name)} has no steps and no line of its own${hint}`);
      }
      if (roles[state] !== HAS_LINE || roles.length === 1 || this.text[place(state)] === '"') continue;
      const name = states.text(state);
      if (INIT_LIKE.test(name)) {
        const line = `init ${model.facts(state).join(", ") || "STATE"}`;
        throw this.source.error(
          `expected "${line}", without a colon; a state called ${name} needs quotes here`,
          place(state),
        );
      }
      if (state === 0 && model.initial[0] === 0)
        warn(
          state,
          `the initial state is ${JSON.stringify(name)}, the first one named, and it has no steps; "init STATE" names another`,
        );
      this.budget.spend(64);
    }
  }
}

export const readKs: ModelReader = async (input, { budget, notes }) => ({
  model: new KsReader(await input.source(), budget, notes).read(),
});
