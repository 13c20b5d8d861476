import { IntList, NONE } from "../../../bes/base/int-list.js";
import type { Source } from "../../../bes/base/source.js";
import type { Label, LabelId } from "../../model/model.js";
import { NameTable } from "../names.js";
import { NIL, Numbering, TAU, Terms, type ProcessTerm } from "./terms.js";

export type Dialect = "ccs" | "wccs";

/** The definitions of a file as terms. All are named before any body is built. */
export class Program {
  readonly terms = new Terms();
  readonly definitions = new NameTable();
  readonly bodies: ProcessTerm[] = [];
  readonly channels: string[] = [];
  private readonly channelNames = new NameTable();
  readonly propositions = new Numbering<string>();
  /** The names of declared sets, by restriction. */
  readonly setNames = new Map<number, string>();
  readonly labels: Label[] = [];
  /** By label: twice the channel, plus 1 for an output. Two ports synchronise if they differ in that bit alone. */
  readonly ports: number[] = [];
  /** By port; a list for the weight 0, which CCS always has, and else by weight. */
  private readonly plainLabels: LabelId[] = [];
  private readonly weightedLabels: Map<number, LabelId>[] = [];
  /** The body of definition d names used[firstUse[d]] up to, not including, used[firstUse[d + 1]]. */
  private readonly firstUse = new IntList();
  private readonly used = new IntList();
  /** For a use with no action before it, its offset in the text; otherwise NONE. */
  private readonly unguardedAt = new IntList();

  constructor(readonly dialect: Dialect) {
    this.channel("tau", 0, 3);
    this.firstUse.push(0);
  }

  /** False if the name has a definition already. */
  define(text: string, from: number, to: number): boolean {
    const definition = this.definitions.size;
    if (this.definitions.internText(text, from, to) < definition) return false;
    this.terms.addConstant(definition);
    return true;
  }

  /** The constants are the first terms after NIL, so a composition shows its parts in the order of their definitions. */
  constant(definition: number): ProcessTerm {
    return NIL + 1 + definition;
  }

  /** A constant in the body that is being built. */
  use(definition: number, unguardedAt: number): ProcessTerm {
    this.used.push(definition);
    this.unguardedAt.push(unguardedAt);
    return this.constant(definition);
  }

  endDefinition(body: ProcessTerm): void {
    this.bodies.push(body);
    this.firstUse.push(this.used.length);
  }

  channel(text: string, from: number, to: number): number {
    const channel = this.channelNames.internText(text, from, to);
    if (channel < this.channels.length) return channel;
    this.plainLabels.push(NONE, NONE);
    return this.channels.push(text.slice(from, to)) - 1;
  }

  label(port: number, weight: number): LabelId {
    if (port >> 1 === TAU) port = 0;
    const weighted = weight === 0 ? undefined : (this.weightedLabels[port] ??= new Map<number, LabelId>());
    let id = weighted ? (weighted.get(weight) ?? NONE) : this.plainLabels[port];
    if (id !== NONE) return id;
    id = this.labels.push({ action: this.action(port), weight }) - 1;
    this.ports.push(port);
    if (weighted) weighted.set(weight, id);
    else this.plainLabels[port] = id;
    return id;
  }

  action(port: number): string {
    const channel = this.channels[port >> 1];
    return port % 2 === 0 ? channel : this.dialect === "ccs" ? `'${channel}` : `${channel}!`;
  }

  /** The first definition, or else the outermost one that is built on it. */
  mainDefinition(): number {
    const seen = new Uint8Array(this.bodies.length);
    let main = 0;
    for (let root = 0; root < seen.length; root++) if (!seen[root] && this.search(root, seen, main)) main = root;
    return main;
  }

  usesAll(root: number): boolean {
    const seen = new Uint8Array(this.bodies.length);
    this.search(root, seen, NONE);
    return !seen.includes(0);
  }

  /** Marks the definitions used from the root on, passing through none that is marked. True if one uses `wanted`. */
  private search(root: number, seen: Uint8Array, wanted: number): boolean {
    const [firstUse, used] = [this.firstUse.items, this.used.items];
    let isFound = false;
    seen[root] = 1;
    const pending = [root];
    for (let user = pending.pop(); user !== undefined; user = pending.pop()) {
      for (let use = firstUse[user]; use < firstUse[user + 1]; use++) {
        isFound ||= used[use] === wanted;
        if (!seen[used[use]]) pending.push(used[use]);
        seen[used[use]] = 1;
      }
    }
    return isFound;
  }

  /** A depth-first search for a cycle of unguarded uses. */
  refuseUnguardedRecursion(source: Source): void {
    const nextUse = this.firstUse.view().slice();
    const onPath = new Uint8Array(this.bodies.length);
    const path: number[] = [];
    for (let root = 0; root < onPath.length; root++) {
      for (path.push(root); path.length > 0;) {
        const definition = path[path.length - 1];
        const use = nextUse[definition]++;
        onPath[definition] = Number(use < this.firstUse.items[definition + 1]);
        if (!onPath[definition]) path.pop();
        else if (this.unguardedAt.items[use] === NONE) continue;
        else if (!onPath[this.used.items[use]]) path.push(this.used.items[use]);
        else {
          const name = this.definitions.text(this.used.items[use]);
          const message = `unguarded recursion: ${name} reaches itself; expected an action before it`;
          throw source.error(message, this.unguardedAt.items[use]);
        }
      }
    }
  }
}
