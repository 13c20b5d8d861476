import { IntList, NONE } from "../../../bes/base/int-list.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Source } from "../../../bes/base/source.js";
import type { State } from "../../model/model.js";
import { StoredModel } from "../../model/stored.js";
import type { ReadContext } from "../format.js";
import { KripkeBuilder } from "../kripke/builder.js";
import { NameTable } from "../names.js";
import { TextCursor } from "../text-cursor.js";
import { countedProposition, type Counted } from "./counts.js";
import { unknownStart, type NamedStates } from "./open.js";
import { WKTOOL } from "./syntax/words.js";

/** Reads a weighted Kripke structure as WKTool does: a subset of Graphviz. States are numbered as they are declared. */
class GraphReader extends TextCursor {
  readonly builder = new KripkeBuilder();
  readonly ids = new NameTable();
  /** A step may come before its states, so its ends wait as offsets in the text: from, to and label. */
  private readonly steps = new IntList();

  read(): void {
    const { builder, steps } = this;
    this.expect("digraph");
    if (this.peek() !== /* { */ 0x7b) this.name('a name or "{"');
    this.expect("{");
    while (!this.take("}")) {
      const from = this.name('a name or "}"');
      const to = this.at;
      if (this.take("->")) {
        steps.push(from);
        steps.push(this.name());
        this.openLabel('"["');
        steps.push(builder.label(builder.noAction, this.weight()));
      } else this.state(from, to);
      this.expect('"');
      this.expect("]");
      this.expect(";");
    }
    if (!this.atEnd()) throw this.expected("nothing after the graph");
    if (this.ids.size === 0) throw this.source.error('expected a state, such as s [label = "start {p}"];', 0);
    for (let at = 0; at < steps.length; at += 3) {
      builder.addStep(this.stateAt(steps.items[at]), this.stateAt(steps.items[at + 1]), steps.items[at + 2]);
      this.budget.spend(16);
    }
  }

  private name(what = "a name"): number {
    return this.word(WKTOOL.first, WKTOOL.rest, what);
  }

  private openLabel(what: string): void {
    this.expect("[", what);
    this.expect("label");
    this.expect("=");
    this.expect('"');
  }

  private state(from: number, to: number): void {
    const { builder } = this;
    this.openLabel('"->" or "["');
    const state = this.declare(this.ids, "id", from, to);
    this.declare(builder.states, "name", this.name(), this.at);
    this.expect("{");
    for (let isFirst = true; !this.take("}"); isFirst = false) {
      if (!isFirst) this.expect(",", '"," or "}"');
      builder.addProposition(state, builder.propositions.internText(this.text, this.name(), this.at));
    }
  }

  private declare(table: NameTable, kind: string, from: number, to: number): State {
    const state = table.size;
    if (table.internText(this.text, from, to) === state) return state;
    throw this.source.error(`${this.text.slice(from, to)} is defined twice; expected a new ${kind}`, from);
  }

  private stateAt(from: number): State {
    this.at = from;
    this.skipAll(WKTOOL.rest);
    const state = this.ids.numberOf(this.text, from, this.at);
    if (state !== NONE) return state;
    const id = this.text.slice(from, this.at);
    throw this.source.error(`the state ${id} is undefined${nearestHint(id, this.ids.texts())}`, from);
  }
}

/** `fallback` names the start where `--process` does not. */
export function openGraph(source: Source, context: ReadContext, fallback?: string): NamedStates {
  const reader = new GraphReader(source, context.budget, WKTOOL.comment);
  reader.read();
  const { builder, ids } = reader;
  const names = builder.states;
  const find = (name: string): State => (names.numberOf(name) === NONE ? ids : names).numberOf(name);
  const stateNamed: NamedStates["stateNamed"] = (name, place) => {
    if (find(name) === NONE) throw unknownStart(name, [...names.texts(), ...ids.texts()], place);
    return find(name);
  };
  builder.initial.add(context.process === undefined ? Math.max(find(fallback ?? ""), 0) : stateNamed(context.process));
  const { table, description } = builder.parts({ deadlocks: "finite" });
  const counted: Counted = {
    propositionNames: description.propositionNames,
    counter(text) {
      const proposition = description.proposition({ text });
      return proposition?.about === "state" ? (state) => Number(proposition.holds(state)) : undefined;
    },
  };
  const model = new StoredModel(table, {
    ...description,
    proposition: (atom) => countedProposition(atom, counted, context.notes),
  });
  return { model, stateNamed };
}
