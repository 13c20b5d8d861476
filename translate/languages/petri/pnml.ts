import type { Budget } from "../../../bes/base/budget.js";
import type { Notes } from "../../../bes/base/errors.js";
import type { Input } from "../../../bes/base/input.js";
import type { Source } from "../../../bes/base/source.js";
import type { Net } from "./net.js";
import { NetBuilder, type ArcKind } from "./net-builder.js";
import { LabelReader, type NetLabel } from "./pnml-labels.js";
import { attributeOf, XmlParser, type XmlElement } from "./xml.js";
import { XmlFault } from "./xml-tokens.js";

/** Layout, and the final markings of process miners, which mention places again. */
const SKIPPED = new Set(["graphics", "finalmarkings"]);
const COLOURED_TYPE = /symmetric|highlevel|hlpng|hlcore|colou?red/i;

const ARC_LABELS = new Set(["transition", "inscription", "weight", "type", "arctype"]);
/** The elements that make up a net, each with the labels that bear on its meaning. */
const PARTS = new Map<string, ReadonlySet<string>>([
  ["place", new Set(["name", "initialMarking", "marking", "capacity"])],
  ["transition", new Set(["name", "priority", "timed", "immediate", "distributionType"])],
  ["referencePlace", new Set(["ref"])],
  ["referenceTransition", new Set(["ref"])],
  ...["arc", "inputArc", "outputArc", "inhibitorArc", "transportArc"].map((name) => [name, ARC_LABELS] as const),
]);

/** TAPAAL calls every input arc timed. A transport arc keeps a token's age, which nothing reads in an untimed net. */
const ORDINARY_ARC = /^(normal|regular|timed|transport)$/i;
const INHIBITOR_ARC = /^(tapn)?inhibitor$/i;
/** TAPAAL's time interval, with the number that pairs two transport arcs. */
const INTERVAL = /^([[(].*[\])])(:\d+)?$/;

/** Strings this short die young, and so a large file takes no memory of its own. */
const PIECE = 1 << 15;

export function parsePnml(source: Source, budget: Budget, notes: Notes): Net {
  const reader = new PnmlReader(budget);
  try {
    return reader.end(source.text);
  } catch (error) {
    throw error instanceof XmlFault ? source.error(error.message, error.offset) : error;
  } finally {
    for (const [message, offset] of reader.labels.warnings) notes.warn(message, source.place(offset));
  }
}

/** Without holding the text. Undefined as soon as there is an error or a warning, whose place `parsePnml` can give. */
export async function streamPnml(input: Input, budget: Budget): Promise<Net | undefined> {
  const reader = new PnmlReader(budget);
  const { warnings } = reader.labels;
  try {
    for await (const chunk of input.chunks()) {
      writeInPieces(chunk, reader.parser);
      if (warnings.size > 0) return undefined;
    }
    const net = reader.end("");
    return warnings.size > 0 ? undefined : net;
  } catch (error) {
    if (error instanceof XmlFault) return undefined;
    throw error;
  }
}

function writeInPieces(bytes: Uint8Array, parser: XmlParser): void {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  for (let from = 0, to; from < bytes.length; from = to) {
    for (to = from + PIECE; to < bytes.length && (bytes[to] & 0xc0) === 0x80;) to++;
    parser.write(decoder.decode(bytes.subarray(from, to)));
  }
}

class PnmlReader {
  readonly labels = new LabelReader();
  readonly parser: XmlParser;
  private readonly builder: NetBuilder;
  /** Priorities change nothing if all transitions have the same. These are the first transition's. */
  private urgency: { readonly isImmediate: boolean; readonly priority: string } | undefined;
  private net: XmlElement | undefined;

  constructor(budget: Budget) {
    this.parser = new XmlParser(budget, SKIPPED, (element, ancestors) => this.take(element, ancestors));
    this.builder = new NetBuilder(this.labels, budget);
  }

  /** Reads a complete element if it is a part of the net, a page or the net itself. */
  private take(element: XmlElement, ancestors: readonly XmlElement[]): boolean {
    const { name } = element;
    const wanted = PARTS.get(name);
    if (!wanted && name !== "page" && name !== "net") return false;
    if (ancestors[0].name !== "pnml" || ancestors.some(isToolSection)) return false;
    if (name === "net") return this.takeNet(element, ancestors);
    // Passing over an element with nodes inside would leave another net.
    const wrapper = ancestors[ancestors.length - 1].name;
    if (wrapper !== "net" && wrapper !== "page")
      throw this.labels.error(`expected <${name}> inside <net> or <page>, not <${wrapper}>`, element);
    this.checkNet(ancestors[1]);
    const labels = this.labels.read(element, wanted ?? new Set());
    if (name === "place") this.takePlace(element, labels);
    else if (name === "transition") this.takeTransition(element, labels);
    else if (wanted === ARC_LABELS) this.takeArc(element, labels);
    else if (wanted) {
      const kind = name === "referencePlace" ? "place" : "transition";
      this.builder.addReference(this.attribute(element, "id"), kind, this.attribute(element, "ref"), element.offset);
    }
    return true;
  }

  end(lastPiece: string): Net {
    const root = this.parser.end(lastPiece);
    if (root.name !== "pnml") throw this.labels.error(`expected <pnml> but found <${root.name}>`, root);
    if (!this.net) throw this.labels.error("expected a <net> inside <pnml>", root);
    this.labels.read(root, new Set());
    return this.builder.build();
  }

  private takeNet(net: XmlElement, ancestors: readonly XmlElement[]): true {
    if (ancestors.length > 1) throw this.labels.unsupported("subprocesses and other nets inside a net", net);
    this.checkNet(net);
    this.labels.read(net, new Set(["type"]));
    return true;
  }

  private checkNet(net: XmlElement): void {
    if (net === this.net) return;
    if (net.name !== "net") throw this.labels.error(`expected <net> but found <${net.name}>`, net);
    if (this.net) throw this.labels.error("expected one <net> in the file, but this is a second", net);
    const type = attributeOf(net, "type") ?? "";
    if (COLOURED_TYPE.test(type)) throw this.labels.coloured(`its type is ${type.split("/").at(-1)}`, net);
    this.net = net;
  }

  private takePlace(element: XmlElement, labels: readonly NetLabel[]): void {
    const marking = this.labels.single(labels, "initialMarking", "marking");
    const capacity = this.labels.single(labels, "capacity");
    const tokens = marking ? this.labels.count(marking) : 0;
    // Editors write 0 for no capacity.
    const most = (capacity?.value && this.labels.count(capacity)) || Infinity;
    if (tokens > most) throw this.labels.error(`expected at most ${most} tokens, which is the capacity`, element);
    this.builder.addPlace(this.attribute(element, "id"), shownName(labels), tokens, most, element.offset);
  }

  private takeTransition(element: XmlElement, labels: readonly NetLabel[]): void {
    const distribution = this.stated(labels, "distributionType") ?? "exponential";
    if (distribution !== "exponential" && distribution !== "immediate")
      throw this.labels.unsupported(`${distribution} firing times`, element);
    const isImmediate =
      this.stated(labels, "timed") === "false" ||
      this.stated(labels, "immediate") === "true" ||
      distribution === "immediate";
    const priority = this.stated(labels, "priority") || "0";
    this.urgency ??= { isImmediate, priority };
    if (this.urgency.isImmediate !== isImmediate)
      throw this.labels.unsupported("immediate transitions beside timed ones", element);
    if (this.urgency.priority !== priority) throw this.labels.unsupported("priorities that differ", element);
    this.builder.addTransition(this.attribute(element, "id"), shownName(labels), element.offset);
  }

  private stated(labels: readonly NetLabel[], name: string): string | undefined {
    return this.labels.single(labels, name)?.value.toLowerCase();
  }

  private takeArc(element: XmlElement, labels: readonly NetLabel[]): void {
    const { name, offset } = element;
    const type = this.labels.single(labels, "type", "arctype")?.value;
    const kind: ArcKind = name === "inhibitorArc" || (type && INHIBITOR_ARC.test(type)) ? "inhibitor" : "ordinary";
    if (type && kind === "ordinary" && !ORDINARY_ARC.test(type)) throw this.labels.unsupported(`${type} arcs`, element);
    const weight = labels.length === 0 ? 1 : this.weightOf(labels, kind);
    const source = this.attribute(element, "source");
    const target = this.attribute(element, "target");
    if (name !== "transportArc") return this.builder.addArc(source, target, weight, kind, offset);
    const transition = this.attribute(element, "transition");
    this.builder.addArc(source, transition, weight, kind, offset);
    this.builder.addArc(transition, target, weight, kind, offset);
  }

  private weightOf(labels: readonly NetLabel[], kind: ArcKind): number {
    const hasWeight = labels.some(({ name }) => name === "weight");
    const isWeight = ({ name, value, at }: NetLabel): boolean => {
      if (name !== "inscription") return name === "weight";
      const interval = INTERVAL.exec(value)?.[1];
      if (interval && !/^\[0,\s*inf\)$/.test(interval)) throw this.labels.unsupported("time intervals", at);
      // TAPAAL writes inscription="1" on an arc of any weight, and PIPE an empty one on an inhibitor arc.
      return !interval && !(hasWeight && value === "1") && !(value === "" && (hasWeight || kind === "inhibitor"));
    };
    const label = this.labels.single(labels.filter(isWeight), "weight", "inscription");
    return label ? this.labels.count(label) : 1;
  }

  private attribute(element: XmlElement, name: string): string {
    const value = attributeOf(element, name);
    if (!value) throw this.labels.error(`expected the attribute "${name}" on <${element.name}>`, element);
    return value;
  }
}

const isToolSection = ({ name }: XmlElement): boolean => name === "toolspecific";

function shownName(labels: readonly NetLabel[]): string {
  return labels.findLast(({ name }) => name === "name")?.value ?? "";
}
