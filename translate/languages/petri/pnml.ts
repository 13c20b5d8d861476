import type { Budget } from "../../../bes/base/budget.js";
import type { Notes } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import type { Net } from "./net.js";
import { NetBuilder, type ArcKind } from "./net-builder.js";
import { LabelReader, type NetLabel } from "./pnml-labels.js";
import { attributeOf, parseXml, type XmlElement } from "./xml.js";

/** Layout, and the final markings of process miners, which mention places again. */
const SKIPPED = new Set(["graphics", "finalmarkings"]);
const COLOURED_TYPE = /symmetric|highlevel|hlpng|hlcore|colou?red/i;

const ARC_LABELS = new Set(["source", "target", "transition", "inscription", "weight", "type", "arctype"]);
/** The elements that make up a net, each with the labels that bear on its meaning. */
const PARTS = new Map<string, ReadonlySet<string>>([
  ["place", new Set(["name", "initialMarking", "marking", "capacity"])],
  ["transition", new Set(["name", "priority", "timed", "immediate", "distributionType"])],
  ["referencePlace", new Set(["ref"])],
  ["referenceTransition", new Set(["ref"])],
  ...["arc", "inputArc", "outputArc", "inhibitorArc", "transportArc"].map((name) => [name, ARC_LABELS] as const),
]);

/** TAPAAL calls every input arc timed. A transport arc keeps a token's age, which nothing reads in an untimed net. */
const ORDINARY_ARC = /^(normal|regular|timed|transport|)$/i;
const INHIBITOR_ARC = /^(tapn)?inhibitor$/i;
/** TAPAAL's time interval, with the number that pairs two transport arcs. */
const INTERVAL = /^([[(].*[\])])(:\d+)?$/;

export function parsePnml(source: Source, budget: Budget, notes: Notes): Net {
  const reader = new PnmlReader(new LabelReader(source, notes), budget);
  return reader.finish(parseXml(source, budget, SKIPPED, (element, ancestors) => reader.take(element, ancestors)));
}

class PnmlReader {
  private readonly builder: NetBuilder;
  /** Priorities change nothing if all transitions have the same. These are the first transition's. */
  private urgency: { readonly isImmediate: boolean; readonly priority: string } | undefined;
  private nets = 0;

  constructor(
    private readonly labels: LabelReader,
    budget: Budget,
  ) {
    this.builder = new NetBuilder(labels, budget);
  }

  /** Reads a complete element if it is a part of the net, a page or the net itself. */
  take(element: XmlElement, ancestors: readonly XmlElement[]): boolean {
    const { name } = element;
    const wanted = PARTS.get(name);
    if (!wanted && name !== "page" && name !== "net") return false;
    if (ancestors[0].name !== "pnml" || ancestors.some((each) => each.name === "toolspecific")) return false;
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

  finish(root: XmlElement): Net {
    if (root.name !== "pnml") throw this.labels.error(`expected <pnml> but found <${root.name}>`, root);
    if (this.nets === 0) throw this.labels.error("expected a <net> inside <pnml>", root);
    this.labels.read(root, new Set());
    return this.builder.build();
  }

  private takeNet(net: XmlElement, ancestors: readonly XmlElement[]): true {
    if (ancestors.length > 1) throw this.labels.unsupported("subprocesses and other nets inside a net", net);
    this.checkNet(net);
    this.labels.read(net, new Set(["type"]));
    this.nets++;
    return true;
  }

  private checkNet(net: XmlElement): void {
    if (net.name !== "net") throw this.labels.error(`expected <net> but found <${net.name}>`, net);
    if (this.nets > 0) throw this.labels.error("expected one <net> in the file, but this is a second", net);
    const type = attributeOf(net, "type") ?? "";
    if (this.builder.isEmpty && COLOURED_TYPE.test(type))
      throw this.labels.coloured(`its type is ${type.split("/").at(-1)}`, net);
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
    const stated = (name: string): string | undefined => this.labels.single(labels, name)?.value.toLowerCase();
    const distribution = stated("distributionType") ?? "exponential";
    if (distribution !== "exponential" && distribution !== "immediate")
      throw this.labels.unsupported(`${distribution} firing times`, element);
    const isImmediate = stated("timed") === "false" || stated("immediate") === "true" || distribution === "immediate";
    const priority = stated("priority") || "0";
    this.urgency ??= { isImmediate, priority };
    if (this.urgency.isImmediate !== isImmediate)
      throw this.labels.unsupported("immediate transitions beside timed ones", element);
    if (this.urgency.priority !== priority) throw this.labels.unsupported("priorities that differ", element);
    this.builder.addTransition(this.attribute(element, "id"), shownName(labels), element.offset);
  }

  private takeArc(element: XmlElement, labels: readonly NetLabel[]): void {
    const { name, offset } = element;
    const type = this.labels.single(labels, "type", "arctype")?.value ?? "";
    const kind: ArcKind = name === "inhibitorArc" || INHIBITOR_ARC.test(type) ? "inhibitor" : "ordinary";
    if (kind === "ordinary" && !ORDINARY_ARC.test(type)) throw this.labels.unsupported(`${type} arcs`, element);
    const weight = this.weightOf(labels, kind);
    const [source, target] = [this.attribute(element, "source"), this.attribute(element, "target")];
    if (name !== "transportArc") return this.builder.addArc({ source, target, weight, kind, offset });
    const transition = this.attribute(element, "transition");
    this.builder.addArc({ source, target: transition, weight, kind, offset });
    this.builder.addArc({ source: transition, target, weight, kind, offset });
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

function shownName(labels: readonly NetLabel[]): string {
  return labels.findLast(({ name }) => name === "name")?.value ?? "";
}
