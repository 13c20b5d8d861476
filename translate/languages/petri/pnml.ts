import type { Budget } from "../../../bes/base/budget.js";
import type { InputError } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import { MAX_TOKENS, transitionOf, type Net } from "./net.js";
import { childNamed, parseXml, type XmlElement } from "./xml.js";

/** Layout, tools' own data, and the final markings of process miners, which mention places again. */
const SKIPPED = new Set(["graphics", "toolspecific", "finalmarkings"]);
const NODES = new Set(["place", "transition", "referencePlace", "referenceTransition"]);
const COLOURED_TYPE = /symmetric|highlevel|hlpng|hlcore|colou?red/i;
const COLOURED_LABELS = new Set(["hlinitialMarking", "hlinscription", "declaration", "condition"]);
const ORDINARY_ARC = /^(normal|regular|)$/i;
const SUPPORTED = "expected a place/transition net";

export function parsePnml(source: Source, budget: Budget): Net {
  return new PnmlReader(source).read(parseXml(source, budget, SKIPPED));
}

/** The standard puts a label's value in <text>; older editors use <value>. */
function valueOf(label: XmlElement): string {
  return (childNamed(label, "text") ?? childNamed(label, "value"))?.text ?? label.attributes.value ?? label.text;
}

class PnmlReader {
  private readonly nodes = new Map<string, XmlElement>();
  private readonly arcs: XmlElement[] = [];

  constructor(private readonly source: Source) {}

  read(root: XmlElement): Net {
    this.collect(this.onlyNet(root));
    const ofKind = (kind: string): [string, XmlElement][] =>
      [...this.nodes].filter(([, element]) => element.name === kind);
    const [places, transitions] = [ofKind("place"), ofKind("transition")];
    const numbers = new Map(places.map(([, element], place) => [element, place]));
    const weights = new Map(
      transitions.map(([, element]) => [element, [new Map<number, number>(), new Map<number, number>()]]),
    );
    for (const arc of this.arcs) {
      const [from, to] = [this.endOf(arc, "source"), this.endOf(arc, "target")];
      const place = numbers.get(from) ?? numbers.get(to);
      const side = weights.get(to)?.[0] ?? weights.get(from)?.[1];
      if (place === undefined || !side) {
        throw this.error(`expected an arc between a place and a transition, but this joins two ${from.name}s`, arc);
      }
      const weight = (side.get(place) ?? 0) + this.count(arc, "inscription", 1);
      if (weight > MAX_TOKENS) throw this.error(`expected arcs whose weights add up to at most ${MAX_TOKENS}`, arc);
      side.set(place, weight);
    }
    return {
      places: places.map(([id]) => id),
      transitions: Array.from(weights.values(), ([taken, given], at) => transitionOf(transitions[at][0], taken, given)),
      initial: Float64Array.from(places, ([, element]) => this.count(element, "initialMarking", 0)),
      aliases: this.aliases([...places, ...transitions]),
    };
  }

  private onlyNet(root: XmlElement): XmlElement {
    if (root.name !== "pnml") throw this.error(`expected <pnml> but found <${root.name}>`, root);
    const [net, second] = root.children.filter(({ name }) => name === "net");
    if (!net) throw this.error("expected a <net> inside <pnml>", root);
    if (second) throw this.error("expected one <net> in the file, but this is a second", second);
    const type = net.attributes.type ?? "";
    if (COLOURED_TYPE.test(type)) throw this.coloured(`its type is ${type.split("/").at(-1)}`, net);
    return net;
  }

  /** Goes through the pages in the order of the text. */
  private collect(net: XmlElement): void {
    const pending = [net];
    for (let element = pending.pop(); element; element = pending.pop()) {
      const { name, children } = element;
      this.refuseExtensions(element);
      if (name === "net" || name === "page") for (const child of children.toReversed()) pending.push(child);
      else if (name === "arc") this.arcs.push(element);
      else if (NODES.has(name)) {
        const id = this.attribute(element, "id");
        if (this.nodes.has(id)) throw this.error(`expected a new id, but "${id}" is already taken`, element);
        this.nodes.set(id, element);
      } else this.refuseHiddenNodes(element);
    }
  }

  /** Passing over an element with nodes inside would leave another net. */
  private refuseHiddenNodes(wrapper: XmlElement): void {
    const inside = [...wrapper.children];
    for (const element of inside) {
      if (NODES.has(element.name) || element.name === "arc") {
        throw this.error(`expected <${element.name}> inside <net> or <page>, not <${wrapper.name}>`, element);
      }
      for (const child of element.children) inside.push(child);
    }
  }

  /** What would change the net's behaviour must not be passed over. */
  private refuseExtensions(element: XmlElement): void {
    const refuse = (what: string, at: XmlElement): InputError =>
      this.error(`${what} are not supported; ${SUPPORTED}`, at);
    const { name, attributes, children } = element;
    if (/.arc$/i.test(name)) throw refuse(`<${name}> elements`, element);
    if (name === "arc" && !ORDINARY_ARC.test(attributes.type ?? "")) throw refuse(`${attributes.type} arcs`, element);
    for (const label of children) {
      if (COLOURED_LABELS.has(label.name)) throw this.coloured(`it has <${label.name}>`, label);
      const value = valueOf(label);
      if (name === "arc" && /^(arc)?type$/i.test(label.name) && !ORDINARY_ARC.test(value)) {
        throw refuse(`${value} arcs`, label);
      }
      if (name === "place" && label.name === "capacity" && !/^0*$/.test(value)) throw refuse("capacities", label);
      if (name === "transition" && label.name === "delay") throw refuse("time intervals", label);
      if (name === "transition" && label.name === "priority" && !/^[01]?$/.test(value)) {
        throw refuse("priorities", label);
      }
    }
  }

  /** The place or transition at one end of an arc, through any reference nodes. */
  private endOf(arc: XmlElement, end: "source" | "target"): XmlElement {
    let element = arc;
    for (let hops = 0; element.name !== "place" && element.name !== "transition"; hops++) {
      if (hops > this.nodes.size) throw this.error("expected a node, but the references go round in a circle", element);
      const id = this.attribute(element, element === arc ? end : "ref");
      const next = this.nodes.get(id);
      if (!next)
        throw this.error(`no place or transition has the id "${id}"${nearestHint(id, this.nodes.keys())}`, element);
      element = next;
    }
    return element;
  }

  private count(element: XmlElement, name: string, standard: number): number {
    const [label, second] = element.children.filter((child) => child.name === name);
    if (second) throw this.error(`expected one <${name}>, but this is a second`, second);
    const stated = label ? valueOf(label) : element.attributes[name];
    const weight = element.name === "arc" ? element.attributes.weight : undefined;
    // TAPAAL writes inscription="1" on an arc of any weight.
    if (weight !== undefined && ![undefined, "1", weight].includes(stated))
      throw this.error(`expected one weight, but this arc has both ${stated} and ${weight}`, element);
    const written = weight ?? stated;
    if (written === undefined) return standard;
    // PIPE names the one kind of token.
    const digits = /^(?:Default,\s*)?\+?(\d+)$/.exec(written)?.[1];
    if (digits !== undefined && Number(digits) <= MAX_TOKENS) return Number(digits);
    const message = `expected a whole number from 0 to ${MAX_TOKENS} as the ${name}, but found "${written.slice(0, 40)}"`;
    throw this.error(message, label ?? element);
  }

  /** The shown names that are no id and belong to one node alone. */
  private aliases(nodes: readonly [string, XmlElement][]): Map<string, string> {
    const aliases = new Map<string, string>();
    const taken = new Set(["", ...this.nodes.keys()]);
    for (const [id, element] of nodes) {
      const label = childNamed(element, "name");
      const shown = label ? valueOf(label) : "";
      if (taken.has(shown)) aliases.delete(shown);
      else aliases.set(shown, id);
      taken.add(shown);
    }
    return aliases;
  }

  private attribute(element: XmlElement, name: string): string {
    const value = element.attributes[name];
    if (!value) throw this.error(`expected the attribute "${name}" on <${element.name}>`, element);
    return value;
  }

  private coloured(sign: string, element: XmlElement): InputError {
    return this.error(`coloured nets are not supported (${sign}); ${SUPPORTED}, so unfold it first`, element);
  }

  private error(message: string, element: XmlElement): InputError {
    return this.source.error(message, element.offset);
  }
}
