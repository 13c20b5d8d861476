import type { Notes } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Label, LabelId } from "../../model/model.js";
import type { Declaration, Dialect, Name, Postfix, Prefix, Process } from "./syntax/tree.js";
import {
  CHOICE,
  CONSTANT,
  LABELLED,
  NIL,
  Numbering,
  PREFIX,
  TAU,
  Terms,
  UNRESTRICTED,
  type ProcessTerm,
} from "./terms.js";

interface Use {
  readonly definition: number;
  readonly at: number;
  readonly isGuarded: boolean;
}

/** The definitions of a file as terms, with every name resolved and every recursion guarded. */
export class Program {
  readonly terms = new Terms();
  readonly definitions = new Numbering<Name>();
  readonly bodies: ProcessTerm[] = [];
  readonly channels = new Numbering<string>();
  readonly propositions = new Numbering<string>();
  /** The names of declared sets, by restriction. */
  readonly setNames = new Map<number, string>();
  readonly labels: Label[] = [];
  /** By label: twice the channel, plus 1 for an output. Two ports synchronise if they differ in that bit alone. */
  readonly ports: number[] = [];
  private readonly labelIds: Map<number, LabelId>[] = [];
  private readonly sets = new Map<string, number>();
  private readonly uses: Use[][] = [];

  constructor(
    declarations: readonly Declaration[],
    readonly dialect: Dialect,
    private readonly source: Source,
    notes: Notes,
  ) {
    this.channels.intern("tau", "tau");
    const bodies: Process[] = [];
    for (const declaration of declarations) {
      const { name } = declaration;
      if ((declaration.kind === "set" ? this.sets : this.definitions.ids).has(name.text)) {
        const message = `the ${declaration.kind} ${name.text} is defined twice`;
        if (dialect === "ccs") throw source.error(`${message}; expected a new name`, name.at);
        notes.warn(`${message}; the first definition counts`, source.place(name.at));
      } else if (declaration.kind === "set") {
        const restriction = this.restriction(declaration.channels);
        this.sets.set(name.text, restriction);
        this.setNames.set(restriction, name.text);
      } else bodies[this.definitions.intern(name.text, name)] = declaration.body;
    }
    if (bodies.length === 0) throw source.error("expected the definition of a process", source.text.length);
    // Parts of a composition are ordered by number, so this shows them in the order of their definitions.
    bodies.forEach((_, definition) => this.constant(definition));
    for (const body of bodies) {
      this.uses.push([]);
      this.bodies.push(this.term(body, false));
    }
    this.refuseUnguardedRecursion();
  }

  constant(definition: number): ProcessTerm {
    return this.terms.make([CONSTANT, definition]);
  }

  label(port: number, weight: number): LabelId {
    if (port >> 1 === TAU) port = 0;
    const ids = (this.labelIds[port] ??= new Map());
    let id = ids.get(weight);
    if (id === undefined) {
      ids.set(weight, (id = this.labels.push({ action: this.action(port), weight }) - 1));
      this.ports.push(port);
    }
    return id;
  }

  action(port: number): string {
    const channel = this.channels.values[port >> 1];
    return port % 2 === 0 ? channel : this.dialect === "ccs" ? `'${channel}` : `${channel}!`;
  }

  /** The first definition, or else the outermost one that is built on it. */
  mainDefinition(): number {
    const seen = new Set<number>();
    let main = 0;
    this.uses.forEach((_, root) => {
      if (!seen.has(root) && this.search(root, seen).has(main)) main = root;
    });
    return main;
  }

  /** The root and the definitions used from there on. It passes through none in `seen`, and adds to it. */
  search(root: number, seen = new Set<number>()): Set<number> {
    const used = new Set([root]);
    for (const user of used) {
      if (seen.has(user)) continue;
      seen.add(user);
      for (const { definition } of this.uses[user]) used.add(definition);
    }
    return used;
  }

  private term(process: Process, isGuarded: boolean): ProcessTerm {
    const { terms } = this;
    switch (process.kind) {
      case "nil":
        return NIL;
      case "constant": {
        const definition = this.lookUp("process", this.definitions.ids, process.name);
        this.uses[this.uses.length - 1].push({ definition, at: process.name.at, isGuarded });
        return this.constant(definition);
      }
      case "choice":
        return terms.make([CHOICE, ...process.parts.map((part) => this.term(part, isGuarded))]);
      case "parallel": {
        const parts = process.parts.map((part) => this.term(part, isGuarded));
        terms.begin();
        for (const part of parts) terms.add(part, 1);
        return terms.finish(UNRESTRICTED);
      }
      case "affixed": {
        const core = this.term(process.core, isGuarded || process.prefixes.some(({ kind }) => kind === "action"));
        const body = process.postfixes.reduce((inner, postfix) => this.postfixed(inner, postfix), core);
        return process.prefixes.reduceRight((inner, prefix) => this.prefixed(prefix, inner), body);
      }
    }
  }

  private prefixed(prefix: Prefix, body: ProcessTerm): ProcessTerm {
    if (prefix.kind === "proposition") return this.terms.make([LABELLED, this.proposition(prefix.name), body]);
    const channel = this.channel(prefix.channel, prefix.isOutput ? "has no complement" : undefined);
    return this.terms.make([PREFIX, this.label(2 * channel + Number(prefix.isOutput), prefix.weight), body]);
  }

  private postfixed(body: ProcessTerm, postfix: Postfix): ProcessTerm {
    const { terms } = this;
    if (postfix.kind !== "rename") {
      const restriction =
        postfix.kind === "restrict" ? this.restriction(postfix.channels) : this.lookUp("set", this.sets, postfix.set);
      terms.begin();
      terms.add(body, 1);
      return terms.finish(restriction);
    }
    const maps = { channel: new Map<number, number>(), proposition: new Map<number, number>() };
    for (const { kind, from, to } of postfix.pairs) {
      const [old, renamed] =
        kind === "channel"
          ? [this.channel(from, "cannot be renamed"), this.channel(to)]
          : [this.proposition(from.text), this.proposition(to.text)];
      if ((maps[kind].get(old) ?? renamed) !== renamed) {
        throw this.source.error(`${from.text} is renamed twice; expected one new name for it`, from.at);
      }
      maps[kind].set(old, renamed);
    }
    return terms.renamed(terms.renaming(maps.channel, maps.proposition), body);
  }

  private restriction(names: readonly Name[]): number {
    const tauFault = this.dialect === "ccs" ? undefined : "cannot be restricted";
    return this.terms.restriction(names.map((name) => this.channel(name, tauFault)).filter((each) => each !== TAU));
  }

  private channel({ text, at }: Name, tauFault?: string): number {
    if (text === "tau" && tauFault) throw this.source.error(`tau ${tauFault}; expected a visible action`, at);
    return this.channels.intern(text, text);
  }

  private proposition(name: string): number {
    return this.propositions.intern(name, name);
  }

  private lookUp(kind: string, known: ReadonlyMap<string, number>, { text, at }: Name): number {
    const found = known.get(text);
    if (found !== undefined) return found;
    throw this.source.error(`the ${kind} ${text} is undefined${nearestHint(text, known.keys())}`, at);
  }

  /** A depth-first search for a cycle of unguarded uses. */
  private refuseUnguardedRecursion(): void {
    const nextUse = this.uses.map(() => 0);
    const onPath = new Set<number>();
    for (let root = 0; root < this.uses.length; root++) {
      for (const path = [root]; path.length > 0;) {
        const definition = path[path.length - 1];
        onPath.add(definition);
        const use = this.uses[definition].at(nextUse[definition]++);
        if (use === undefined) {
          onPath.delete(definition);
          path.pop();
        } else if (use.isGuarded) continue;
        else if (!onPath.has(use.definition)) path.push(use.definition);
        else {
          const { text } = this.definitions.values[use.definition];
          throw this.source.error(`unguarded recursion: ${text} reaches itself; expected an action before it`, use.at);
        }
      }
    }
  }
}
