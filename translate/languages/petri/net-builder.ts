import type { Budget } from "../../../bes/base/budget.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import { amountOn, MAX_TOKENS, merged, transitionOf, type Amount, type Net, type Transition } from "./net.js";
import type { LabelReader } from "./pnml-labels.js";

export type ArcKind = "ordinary" | "inhibitor";
type NodeKind = "place" | "transition";

interface Arc {
  readonly source: string;
  readonly target: string;
  readonly weight: number;
  readonly kind: ArcKind;
  readonly offset: number;
}

/** A place or a transition with its number, or a reference to one. */
interface NetNode {
  readonly kind: NodeKind;
  readonly number: number;
  readonly ref: string | undefined;
  readonly offset: number;
}

interface TransitionDraft {
  readonly id: string;
  readonly offset: number;
  readonly taken: Amount[];
  readonly given: Amount[];
  readonly inhibiting: Amount[];
}

/** What sorting and allocating for one arc costs the budget. */
const ARC_COST = 32;

/** Joins nodes and arcs, which may come in any order, into a net. */
export class NetBuilder {
  private readonly nodes = new Map<string, NetNode>();
  private readonly places: string[] = [];
  private readonly initial: number[] = [];
  private readonly capacities = new Map<number, number>();
  private readonly transitions: TransitionDraft[] = [];
  /** From a shown name to the id, or to "" if several nodes show it. */
  private readonly shown = new Map<string, string>();
  /** The arcs that came before one of their ends, or that end in a reference. */
  private readonly waiting: Arc[] = [];

  constructor(
    private readonly errors: Pick<LabelReader, "error" | "unsupported">,
    private readonly budget: Budget,
  ) {}

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  addPlace(id: string, shown: string, tokens: number, capacity: number, offset: number): void {
    const number = this.places.push(id) - 1;
    this.addNode(id, shown, { kind: "place", number, ref: undefined, offset });
    this.initial.push(tokens);
    if (capacity !== Infinity) this.capacities.set(number, capacity);
  }

  addTransition(id: string, shown: string, offset: number): void {
    const number = this.transitions.push({ id, offset, taken: [], given: [], inhibiting: [] }) - 1;
    this.addNode(id, shown, { kind: "transition", number, ref: undefined, offset });
  }

  addReference(id: string, kind: NodeKind, ref: string, offset: number): void {
    this.addNode(id, "", { kind, number: NaN, ref, offset });
  }

  addArc(arc: Arc): void {
    const from = this.nodes.get(arc.source);
    const to = this.nodes.get(arc.target);
    if (from && to && from.ref === undefined && to.ref === undefined) this.connect(arc, from, to);
    else this.waiting.push(arc);
  }

  build(): Net {
    for (const arc of this.waiting) {
      this.budget.spend(ARC_COST);
      this.connect(arc, this.resolve(arc.source, arc), this.resolve(arc.target, arc));
    }
    const aliases = this.shown;
    for (const [shown, id] of aliases) if (id === "" || this.nodes.has(shown)) aliases.delete(shown);
    const transitions = this.transitions.map((draft) => this.finish(draft));
    return { places: this.places, transitions, initial: Float64Array.from(this.initial), aliases };
  }

  private addNode(id: string, shown: string, node: NetNode): void {
    if (this.nodes.has(id)) throw this.errors.error(`expected a new id, but "${id}" is already taken`, node);
    this.nodes.set(id, node);
    if (shown !== "" && shown !== id) this.shown.set(shown, this.shown.has(shown) ? "" : id);
  }

  private connect(arc: Arc, from: NetNode, to: NetNode): void {
    const { weight: amount, kind } = arc;
    if (from.kind === to.kind)
      throw this.errors.error(`expected an arc between a place and a transition, but this joins two ${to.kind}s`, arc);
    if (kind === "inhibitor" && (from.kind !== "place" || amount === 0))
      throw this.errors.error("expected an inhibitor arc to start at a place, and to weigh at least 1", arc);
    if (from.kind === "transition") this.transitions[from.number].given.push({ place: to.number, amount });
    else
      this.transitions[to.number][kind === "inhibitor" ? "inhibiting" : "taken"].push({ place: from.number, amount });
  }

  /** The place or transition with the id, through any reference nodes. */
  private resolve(id: string, arc: Arc): NetNode {
    let reference: NetNode | undefined;
    for (let hops = 0; hops <= this.nodes.size; hops++) {
      const node = this.nodes.get(id);
      if (!node) {
        const hint = nearestHint(id, this.nodes.keys());
        throw this.errors.error(`no place or transition has the id "${id}"${hint}`, reference ?? arc);
      }
      if (reference && reference.kind !== node.kind)
        throw this.errors.error(
          `expected a reference to a ${reference.kind}, but "${id}" is a ${node.kind}`,
          reference,
        );
      if (node.ref === undefined) return node;
      this.budget.spend(1);
      [id, reference] = [node.ref, node];
    }
    throw this.errors.error("expected a node, but the references go round in a circle", reference ?? arc);
  }

  private finish(draft: TransitionDraft): Transition {
    const { id, taken, given, inhibiting } = draft;
    this.budget.spend(ARC_COST * (1 + taken.length + given.length));
    if (isTooHeavy(taken) || isTooHeavy(given))
      throw this.errors.error(`expected arcs whose weights add up to at most ${MAX_TOKENS}`, draft);
    const transition = transitionOf(id, taken, given, inhibiting);
    if (this.capacities.size === 0) return transition;
    // A capacity inhibits each transition that would exceed it.
    const limits = transition.effect.flatMap(({ place, amount }) => {
      const capacity = this.capacities.get(place);
      return capacity === undefined || amount < 0 ? [] : { place, amount: Math.max(0, capacity - amount + 1) };
    });
    // Tools differ on whether the tokens taken make room for those given.
    if (given.some(({ place }) => this.capacities.has(place) && amountOn(transition.inputs, place) > 0))
      throw this.errors.unsupported("transitions that both take from and give to a place with a capacity", draft);
    return { ...transition, inhibitors: merged([...transition.inhibitors, ...limits], Math.min) };
  }
}

function isTooHeavy(arcs: readonly Amount[]): boolean {
  if (arcs.reduce((sum, { amount }) => sum + amount, 0) <= MAX_TOKENS) return false;
  return merged(arcs, (a, b) => a + b).some(({ amount }) => amount > MAX_TOKENS);
}
