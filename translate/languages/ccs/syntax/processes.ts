import type { Budget } from "../../../../bes/base/budget.js";
import type { InputError, Notes } from "../../../../bes/base/errors.js";
import { IntList, NONE } from "../../../../bes/base/int-list.js";
import type { Source } from "../../../../bes/base/source.js";
import { nearestHint } from "../../../../bes/base/suggest.js";
import { TextCursor } from "../../text-cursor.js";
import { Program, type Dialect } from "../program.js";
import { CHOICE, LABELLED, NIL, PREFIX, TAU, UNRESTRICTED, type ProcessTerm } from "../terms.js";
import { CAAL, WKTOOL } from "./words.js";

/** What stands before a process. */
const [INPUT, OUTPUT, PROPOSITION] = [0, 1, 2];

/**
 * Reads CCS as CAAL does, or weighted CCS as WKTool does; docs/ccs.md has the syntax. A first pass finds the names that
 * are defined, and a second builds the terms. Only brackets make it recurse.
 */
class ProcessReader extends TextCursor {
  private readonly program: Program;
  private readonly isCaal: boolean;
  private readonly sets = new Map<string, number>();
  /** The prefixes that wait for their process, each as its kind, the two ends of its name, and its weight. */
  private readonly prefixes: number[] = [];
  /** Thrown last, since a missing semicolon hides a definition. */
  private undefinedName?: InputError;

  constructor(
    source: Source,
    dialect: Dialect,
    budget: Budget,
    private readonly notes: Notes,
  ) {
    super(source, budget, (dialect === "ccs" ? CAAL : WKTOOL).comment);
    this.isCaal = dialect === "ccs";
    this.program = new Program(dialect);
  }

  read(): Program {
    const { program } = this;
    const bodies = new IntList();
    while (!this.atEnd()) this.declaration(bodies);
    if (bodies.length === 0) throw this.source.error("expected the definition of a process", this.text.length);
    for (const start of bodies.view()) {
      this.at = start;
      const body = this.choice(false, 0);
      this.expect(";", '"+", "|", a restriction, a renaming or ";"');
      program.endDefinition(body);
    }
    if (this.undefinedName) throw this.undefinedName;
    program.refuseUnguardedRecursion(this.source);
    return program;
  }

  private declaration(bodies: IntList): void {
    const { program, text, isCaal } = this;
    const isSet = isCaal && this.take("set");
    if (isCaal && !isSet) this.take("agent");
    const from = this.constant();
    const to = this.at;
    this.expect(isCaal ? "=" : ":=");
    const isNew = isSet ? !this.sets.has(text.slice(from, to)) : program.define(text, from, to);
    if (!isNew) {
      const message = `the ${isSet ? "set" : "process"} ${text.slice(from, to)} is defined twice`;
      if (isCaal) throw this.source.error(`${message}; expected a new name`, from);
      this.notes.warn(`${message}; the first definition counts`, this.source.place(from));
    }
    if (isSet) {
      const restriction = this.restriction();
      this.sets.set(text.slice(from, to), restriction);
      program.setNames.set(restriction, text.slice(from, to));
      return this.expect(";");
    }
    if (isNew) bodies.push(this.at);
    while (!this.atEnd() && text.charCodeAt(this.at++) !== /* ; */ 0x3b) this.budget.spend(1);
  }

  /** These two pass over a name, and return where it starts. */
  private constant(what = "a name"): number {
    if (!this.isCaal) return this.word(WKTOOL.first, WKTOOL.rest, what);
    return this.word(CAAL.capital, CAAL.rest, what === "a name" ? "a name that begins with a capital" : what);
  }

  private action(): number {
    return this.isCaal ? this.word(CAAL.small, CAAL.rest, "an action") : this.word(WKTOOL.first, WKTOOL.rest, "a name");
  }

  private choice(isGuarded: boolean, depth: number): ProcessTerm {
    const first = this.parallel(isGuarded, depth);
    if (!this.take("+")) return first;
    const fields = [CHOICE, first];
    do fields.push(this.parallel(isGuarded, depth));
    while (this.take("+"));
    return this.program.terms.make(fields);
  }

  private parallel(isGuarded: boolean, depth: number): ProcessTerm {
    const first = this.affixed(isGuarded, depth);
    if (this.peek() !== /* | */ 0x7c) return first;
    const parts = [first];
    while (this.take("|")) parts.push(this.affixed(isGuarded, depth));
    // In rising order, each part is added at the end.
    return this.composed(
      parts.sort((left, right) => left - right),
      UNRESTRICTED,
    );
  }

  private composed(parts: readonly ProcessTerm[], restriction: number): ProcessTerm {
    const { terms } = this.program;
    terms.begin();
    for (const part of parts) terms.add(part, 1);
    return terms.finish(restriction);
  }

  private affixed(isGuarded: boolean, depth: number): ProcessTerm {
    const { prefixes, program } = this;
    const outer = prefixes.length;
    while (this.isCaal ? this.caalPrefix() : this.weightedPrefix()) isGuarded ||= prefixes.at(-4) !== PROPOSITION;
    let term = this.core(isGuarded, depth);
    for (;;) {
      if (this.take("\\")) term = this.composed([term], this.restrictionOrSet());
      else if (this.take("[")) term = program.terms.renamed(this.renaming(), term);
      else break;
    }
    for (let at = prefixes.length - 4; at >= outer; at -= 4) {
      const [kind, from, to] = [prefixes[at], prefixes[at + 1], prefixes[at + 2]];
      if (kind === PROPOSITION) term = program.terms.make([LABELLED, this.proposition(from, to), term]);
      else {
        const channel = this.channel(from, to, kind === OUTPUT ? "has no complement" : undefined);
        term = program.terms.make([PREFIX, program.label(2 * channel + kind, prefixes[at + 3]), term]);
      }
    }
    while (prefixes.length > outer) prefixes.pop();
    return term;
  }

  private caalPrefix(): boolean {
    const isOutput = this.take("'");
    if (!isOutput && CAAL.small[this.peek()] !== 1) return false;
    this.prefixes.push(isOutput ? OUTPUT : INPUT, this.action(), this.at, 0);
    this.expect(".");
    return true;
  }

  private weightedPrefix(): boolean {
    const isAction = this.take("<");
    if (!isAction && WKTOOL.first[this.peek()] !== 1) return false;
    const from = this.action();
    const to = this.at;
    if (isAction) {
      this.prefixes.push(this.take("!") ? OUTPUT : INPUT, from, to, this.take(",") ? this.weight() : 0);
      this.expect(">");
      this.expect(".");
    } else if (!this.take(":=") && this.take(":")) this.prefixes.push(PROPOSITION, from, to, 0);
    else this.at = from;
    return this.at !== from;
  }

  private core(isGuarded: boolean, depth: number): ProcessTerm {
    const { program, budget } = this;
    if (this.take("0")) return NIL;
    if (this.take("(")) {
      const { maxNesting } = budget.limits;
      if (depth >= maxNesting)
        throw this.source.error(
          `brackets are nested more than ${maxNesting} levels deep; raise --max-nesting`,
          this.at - 1,
        );
      const inner = this.choice(isGuarded, depth + 1);
      this.expect(")", '"+", "|", a restriction, a renaming or ")"');
      return inner;
    }
    const from = this.constant('a process: an action, a name, "0" or "("');
    const definition = program.definitions.numberOf(this.text, from, this.at);
    if (definition === NONE) return this.noteUndefined("process", from, program.definitions.texts());
    return program.use(definition, isGuarded ? NONE : from);
  }

  private noteUndefined(kind: string, from: number, known: Iterable<string>): 0 {
    const name = this.text.slice(from, this.at);
    this.undefinedName ??= this.source.error(`the ${kind} ${name} is undefined${nearestHint(name, known)}`, from);
    return 0;
  }

  private restrictionOrSet(): number {
    if (!this.isCaal || this.peek() === /* { */ 0x7b) return this.restriction();
    const from = this.constant('"{" or the name of a set');
    return this.sets.get(this.text.slice(from, this.at)) ?? this.noteUndefined("set", from, this.sets.keys());
  }

  private restriction(): number {
    const channels: number[] = [];
    this.expect("{");
    while (!this.take("}")) {
      if (channels.length > 0) this.expect(",", '"," or "}"');
      const from = this.action();
      channels.push(this.channel(from, this.at, this.isCaal ? undefined : "cannot be restricted"));
    }
    return this.program.terms.restriction(channels.filter((each) => each !== TAU));
  }

  /** CAAL writes `new/old`; WKTool `old -> new`, and `old => new` for a proposition. */
  private renaming(): number {
    const [channels, propositions] = [new Map<number, number>(), new Map<number, number>()];
    for (let isFirst = true; (isFirst && this.isCaal) || !this.take("]"); isFirst = false) {
      if (!isFirst) this.expect(",", '"," or "]"');
      const left = [this.action(), this.at] as const;
      const isProposition = !this.isCaal && this.take("=>");
      if (!isProposition) this.expect(this.isCaal ? "/" : "->", this.isCaal ? undefined : '"->" or "=>"');
      const right = [this.action(), this.at] as const;
      const [old, renamed] = this.isCaal ? [right, left] : [left, right];
      const from = isProposition ? this.proposition(...old) : this.channel(...old, "cannot be renamed");
      const to = isProposition ? this.proposition(...renamed) : this.channel(...renamed);
      const map = isProposition ? propositions : channels;
      if ((map.get(from) ?? to) !== to)
        throw this.source.error(`${this.text.slice(...old)} is renamed twice; expected one new name for it`, old[0]);
      map.set(from, to);
    }
    return this.program.terms.renaming(channels, propositions);
  }

  private channel(from: number, to: number, tauFault?: string): number {
    const channel = this.program.channel(this.text, from, to);
    if (channel === TAU && tauFault) throw this.source.error(`tau ${tauFault}; expected a visible action`, from);
    return channel;
  }

  private proposition(from: number, to: number): number {
    const name = this.text.slice(from, to);
    return this.program.propositions.intern(name, name);
  }
}

export function readProgram(source: Source, dialect: Dialect, budget: Budget, notes: Notes): Program {
  return new ProcessReader(source, dialect, budget, notes).read();
}
