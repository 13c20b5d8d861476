import type { Budget } from "../../../bes/base/budget.js";
import { IntList, NONE } from "../../../bes/base/int-list.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import { NameTable } from "../names.js";
import { MAX_TOKENS, type Amount, type Net, type Transition } from "./net.js";
import type { LabelReader } from "./pnml-labels.js";

export type ArcKind = "ordinary" | "inhibitor";
type NodeKind = "place" | "transition";

/** A node is twice the number of a place, or one more than twice that of a transition. */
type Node = number;
const kindOf = (node: Node): NodeKind => (node & 1 ? "transition" : "place");

interface Reference {
  readonly kind: NodeKind;
  readonly ref: number;
  readonly offset: number;
}

const [TAKES, GIVES, INHIBITS] = [0, 1, 2];
const NO_AMOUNTS: readonly Amount[] = [];
const ARC_COST = 8;

/** Joins nodes and arcs, which may come in any order, into a net. An id is known by its number in `ids`. */
export class NetBuilder {
  private readonly ids = new NameTable();
  /** By id; NONE for a reference, or if only an arc has mentioned it. */
  private readonly nodes = new IntList();
  private readonly references = new Map<number, Reference>();
  private readonly places: string[] = [];
  private readonly initial: number[] = [];
  private readonly capacities = new Map<number, number>();
  private readonly transitions: string[] = [];
  private readonly transitionOffsets = new IntList();
  /** From a shown name to the id, or to "" if several nodes show it. */
  private readonly shown = new Map<string, string>();
  /** The arcs, a column for each field. */
  private readonly sources = new IntList();
  private readonly targets = new IntList();
  private readonly roles = new IntList();
  private readonly offsets = new IntList();
  private readonly weights: number[] = [];
  /** Most amounts are 1 or -1, and transitions share those: at 2p and 2p + 1 for place p. */
  private units: (Amount | undefined)[] = [];

  constructor(
    private readonly errors: Pick<LabelReader, "error" | "unsupported">,
    private readonly budget: Budget,
  ) {}

  addPlace(id: string, shown: string, tokens: number, capacity: number, offset: number): void {
    if (capacity !== Infinity) this.capacities.set(this.places.length, capacity);
    this.declare(id, shown, 2 * this.places.length, offset);
    this.places.push(detached(id));
    this.initial.push(tokens);
  }

  addTransition(id: string, shown: string, offset: number): void {
    this.declare(id, shown, 2 * this.transitions.length + 1, offset);
    this.transitions.push(detached(id));
    this.transitionOffsets.push(offset);
  }

  addReference(id: string, kind: NodeKind, ref: string, offset: number): void {
    this.references.set(this.declare(id, "", NONE, offset), { kind, ref: this.numberOf(ref), offset });
  }

  addArc(source: string, target: string, weight: number, kind: ArcKind, offset: number): void {
    this.sources.push(this.numberOf(source));
    this.targets.push(this.numberOf(target));
    this.roles.push(kind === "inhibitor" ? INHIBITS : TAKES);
    this.offsets.push(offset);
    this.weights.push(weight);
  }

  build(): Net {
    const { places, shown: aliases } = this;
    const transitions = this.connect();
    for (const [shown, id] of aliases) if (id === "" || this.ids.numberOf(shown) !== NONE) aliases.delete(shown);
    return { places, transitions, initial: new Float64Array(this.initial), aliases };
  }

  private numberOf(id: string): number {
    const number = this.ids.internText(id);
    if (number === this.nodes.length) this.nodes.push(NONE);
    return number;
  }

  private isDeclared(id: number): boolean {
    return this.nodes.items[id] !== NONE || this.references.has(id);
  }

  private declare(id: string, shown: string, node: Node, offset: number): number {
    const number = this.numberOf(id);
    if (this.isDeclared(number)) throw this.errors.error(`expected a new id, but "${id}" is already taken`, { offset });
    this.nodes.items[number] = node;
    if (shown !== "" && shown !== id) this.shown.set(detached(shown), this.shown.has(shown) ? "" : detached(id));
    return number;
  }

  /** The place or transition with the id, through any reference nodes. */
  private resolve(id: number, offset: number): Node {
    let expected: NodeKind | undefined;
    for (let hops = 0; hops <= this.references.size; hops++) {
      const node = this.nodes.items[id];
      const reference = node === NONE ? this.references.get(id) : undefined;
      if (node === NONE && !reference) throw this.unknown(this.ids.text(id), offset);
      const kind = reference?.kind ?? kindOf(node);
      if (expected && expected !== kind) {
        const message = `expected a reference to a ${expected}, but "${this.ids.text(id)}" is a ${kind}`;
        throw this.errors.error(message, { offset });
      }
      if (!reference) return node;
      this.budget.spend(1);
      ({ ref: id, kind: expected, offset } = reference);
    }
    throw this.errors.error("expected a node, but the references go round in a circle", { offset });
  }

  private unknown(id: string, offset: number): Error {
    const known = this.ids.texts((other) => this.isDeclared(other));
    return this.errors.error(`no place or transition has the id "${id}"${nearestHint(id, known)}`, { offset });
  }

  /** The place and the transition of each arc. This settles its role too. */
  private ends(): { places: Int32Array; transitions: Int32Array } {
    const [places, transitions, roles] = [this.sources.view(), this.targets.view(), this.roles.items];
    for (let arc = 0; arc < places.length; arc++) {
      this.budget.spend(ARC_COST);
      const offset = this.offsets.items[arc];
      const from = this.resolve(places[arc], offset);
      const to = this.resolve(transitions[arc], offset);
      const gives = kindOf(from) === "transition";
      if (kindOf(from) === kindOf(to)) {
        const message = `expected an arc between a place and a transition, but this joins two ${kindOf(from)}s`;
        throw this.errors.error(message, { offset });
      }
      if (roles[arc] === INHIBITS && (gives || this.weights[arc] === 0))
        throw this.errors.error("expected an inhibitor arc to start at a place, and to weigh at least 1", { offset });
      if (gives) roles[arc] = GIVES;
      places[arc] = (gives ? to : from) >> 1;
      transitions[arc] = (gives ? from : to) >> 1;
    }
    return { places, transitions };
  }

  /** Goes through the arcs by transition, and within that by place. */
  private connect(): Transition[] {
    const { places, transitions } = this.ends();
    const arcs = places.map((_, arc) => arc);
    const order = sortedBy(transitions, this.transitions.length, sortedBy(places, this.places.length, arcs));
    const { weights, capacities } = this;
    const roles = this.roles.items;
    const [inputs, inhibitors, effect] = [new AmountList(), new AmountList(), new AmountList()];
    this.units = new Array<Amount | undefined>(2 * this.places.length);
    let at = 0;
    return this.transitions.map((name, transition) => {
      const offset = this.transitionOffsets.items[transition];
      while (at < order.length && transitions[order[at]] === transition) {
        const place = places[order[at]];
        let taken = 0;
        let given = 0;
        let limit = Infinity;
        for (
          let arc;
          at < order.length && transitions[(arc = order[at])] === transition && places[arc] === place;
          at++
        ) {
          this.budget.spend(ARC_COST);
          if (roles[arc] === TAKES) taken += weights[arc];
          else if (roles[arc] === GIVES) given += weights[arc];
          else limit = Math.min(limit, weights[arc]);
        }
        if (taken > MAX_TOKENS || given > MAX_TOKENS)
          throw this.errors.error(`expected arcs whose weights add up to at most ${MAX_TOKENS}`, { offset });
        const capacity = given > 0 ? capacities.get(place) : undefined;
        // Tools differ on whether the tokens taken make room for those given.
        if (capacity !== undefined && taken > 0)
          throw this.errors.unsupported("transitions that both take from and give to a place with a capacity", {
            offset,
          });
        // A capacity inhibits each transition that would exceed it.
        if (capacity !== undefined) limit = Math.min(limit, Math.max(0, capacity - given + 1));
        if (taken > 0) inputs.push(this.amount(place, taken));
        if (limit !== Infinity) inhibitors.push(this.amount(place, limit));
        if (given !== taken) effect.push(this.amount(place, given - taken));
      }
      return { name, inputs: inputs.take(), inhibitors: inhibitors.take(), effect: effect.take() };
    });
  }

  private amount(place: number, amount: number): Amount {
    if (Math.abs(amount) !== 1) return { place, amount };
    return (this.units[2 * place + Number(amount < 0)] ??= { place, amount });
  }
}

/** Collects lists, one after another, and gives each without the spare room that a grown array has. */
class AmountList {
  private readonly items: Amount[] = [];
  private length = 0;

  push(amount: Amount): void {
    this.items[this.length++] = amount;
  }

  take(): readonly Amount[] {
    const list = this.length === 0 ? NO_AMOUNTS : this.items.slice(0, this.length);
    this.length = 0;
    return list;
  }
}

/** A copy. In V8, a slice of 13 characters or more keeps alive all the text that it was cut from. */
function detached(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}

/** A counting sort, and so stable. The keys are below `count`. */
function sortedBy(keys: Int32Array, count: number, items: Int32Array): Int32Array {
  const next = new Int32Array(count + 1);
  for (let at = 0; at < keys.length; at++) next[keys[at] + 1]++;
  for (let key = 0; key < count; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(items.length);
  for (let at = 0; at < items.length; at++) sorted[next[keys[items[at]]]++] = items[at];
  return sorted;
}
