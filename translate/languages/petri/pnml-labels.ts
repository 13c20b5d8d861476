import { MAX_TOKENS } from "./net.js";
import { attributeOf, childNamed, type XmlElement } from "./xml.js";
import { XmlFault } from "./xml-tokens.js";

/** An attribute of an element, a child, or an entry in a tool's section: editors write one fact in any of these ways. */
export interface NetLabel {
  readonly name: string;
  readonly value: string;
  readonly at: XmlElement;
}

const SUPPORTED = "expected a place/transition net";
const COLOURED = new Set(["hlinitialMarking", "hlinscription", "declaration", "condition"]);

/** Labels that change which transitions can fire, each with the values that do not. */
const UNSUPPORTED = new Map<string, readonly [what: string, neutral?: RegExp]>([
  ["guard", ["guards", /^(true)?$/i]],
  ["delay", ["time intervals"]],
  ["interval", ["time intervals"]],
  ["invariant", ["age invariants", /^<\s*inf$/]],
  ["subprocess", ["subprocesses", /^false$/i]],
]);

const words = (text: string): Set<string> => new Set(text.split(" "));

/** Layout, documentation, rates and resources: they leave the possible firings as they are. */
const HARMLESS = words(
  "id name tool version xmlns displayName description documentation comment tokengraphics " +
    // NUPN, whose units only state which places are never marked together
    "size structure " +
    // TAPAAL. Urgency only keeps time from passing, and whatever reads the time is refused.
    "active positionX positionY nameOffsetX nameOffsetY markingOffsetX markingOffsetY angle arcpath urgent " +
    "isTimed isColored value firingMode weight placeHolder k-bound query constant shared-place shared-transition " +
    // PIPE
    "orientation rate infiniteServer tagged labels token definition stategroup rateparameter " +
    // ProM and PM4Py
    "activity localNodeID logevent spline variables readVariable writeVariable invisible distributionParameters " +
    // WoPeD, whose operators are written out as plain transitions
    "bounds scale treeWidth treeWidthRight treeHeightOverview treePanelVisible overviewPanelVisible verticalLayout " +
    "resources simulations partnerLinks operator trigger transitionResource time timeUnit probability " +
    "displayProbabilityOn displayProbabilityPosition",
);

/** TAPAAL's labels that ask another question of the net: each with the values that do not, and the question answered. */
const DISREGARDED = new Map<string, readonly [neutral: RegExp, reading: string]>([
  ["player", [/^0$/, "the net is not read as a game"]],
  ["isGame", [/^false$/, "the net is not read as a game"]],
  // TAPAAL writes "constant" in any net, and heeds it only in a stochastic one.
  ["distribution", [/^(constant|exponential)$/, "any enabled transition may fire next"]],
  ["isStochastic", [/^false$/, "any enabled transition may fire next"]],
]);

/** The standard puts a label's value in <text>; older editors use <value>. */
export function valueOf(label: XmlElement): string {
  return (childNamed(label, "text") ?? childNamed(label, "value"))?.text ?? attributeOf(label, "value") ?? label.text;
}

/** Gives a reader the labels that it asks for. Any other is known to be harmless, refused, or warned of. */
export class LabelReader {
  /** Each with the offset at which it first applies. */
  readonly warnings = new Map<string, number>();
  /** Of the `read` in hand. */
  private owner: XmlElement | undefined;
  private wanted: ReadonlySet<string> = new Set();
  private found: NetLabel[] = [];

  /** The element's labels whose names are `wanted`. */
  read(element: XmlElement, wanted: ReadonlySet<string>): NetLabel[] {
    this.owner = element;
    this.wanted = wanted;
    this.found = [];
    this.addAttributes(element);
    for (const child of element.children) {
      if (child.name === "toolspecific" || child.name === "feature") this.addSection(child);
      else this.add(child.name, valueOf(child), child);
    }
    return this.found;
  }

  /** The label under one of the names. Several must agree. */
  single(labels: readonly NetLabel[], name: string, synonym = name): NetLabel | undefined {
    let found: NetLabel | undefined;
    for (const label of labels) {
      if (label.name !== name && label.name !== synonym) continue;
      if (found && found.value !== label.value)
        throw this.error(`expected one ${name}, but there are both ${found.value} and ${label.value}`, label.at);
      found = label;
    }
    return found;
  }

  count({ name, value, at }: NetLabel): number {
    // PIPE names the one kind of token.
    const count = Number(/^(?:Default,\s*)?\+?(\d+)$/.exec(value)?.[1]);
    if (count <= MAX_TOKENS) return count;
    if (/^[^\d,]+,\s*\d+/.test(value)) throw this.coloured(`it has the tokens "${value.slice(0, 40)}"`, at);
    const expected = `a whole number from 0 to ${MAX_TOKENS} as the ${name}`;
    throw this.error(`expected ${expected}, but found "${value.slice(0, 40)}"`, at);
  }

  unsupported(what: string, at: Pick<XmlElement, "offset">): XmlFault {
    return this.error(`${what} are not supported; ${SUPPORTED}`, at);
  }

  coloured(sign: string, at: XmlElement): XmlFault {
    return this.error(`coloured nets are not supported (${sign}); ${SUPPORTED}, so unfold it first`, at);
  }

  error(message: string, { offset }: Pick<XmlElement, "offset">): XmlFault {
    return new XmlFault(message, offset);
  }

  private addAttributes(element: XmlElement): void {
    const { attributes } = element;
    for (let index = 0; index < attributes.length; index += 2)
      this.add(attributes[index], attributes[index + 1], element);
  }

  private addSection(section: XmlElement): void {
    this.addAttributes(section);
    for (const entry of section.children) {
      // Tina's colour is that of its drawing. Another tool may mean that of tokens.
      if (entry.name === "color" && attributeOf(section, "tool") === "Tina") continue;
      this.add(attributeOf(entry, "key") ?? entry.name, valueOf(entry), entry);
    }
    if (section.text !== "")
      this.add(`toolspecific text of ${attributeOf(section, "tool") ?? ""}`, section.text, section);
  }

  private add(name: string, value: string, at: XmlElement): void {
    // These attributes are the reader's own to read.
    if (at === this.owner && (name === "id" || name === "source" || name === "target")) return;
    if (this.wanted.has(name)) this.found.push({ name, value, at });
    else if (!HARMLESS.has(name)) this.passOver({ name, value, at }, this.owner as XmlElement);
  }

  private passOver({ name, value, at }: NetLabel, owner: XmlElement): void {
    // A prefix marks a namespace or a schema.
    if (at === owner && name.includes(":")) return;
    if (COLOURED.has(name) || (name === "type" && childNamed(at, "structure")))
      throw this.coloured(`it has <${name}>`, at);
    if (/.arc$/i.test(name)) throw this.unsupported(`<${name}> elements`, at);
    const [what, neutral] = UNSUPPORTED.get(name) ?? [];
    if (neutral?.test(value) && (value !== "" || at === owner || at.children.length === 0)) return;
    if (what) throw this.unsupported(what, at);
    const [usual, reading] = DISREGARDED.get(name) ?? [];
    if (usual?.test(value)) return;
    const verdict = reading ? `is disregarded: ${reading}` : "is unknown, and is taken to have no effect on the net";
    const message = `"${name}" in <${owner.name}> ${verdict}`;
    if (!this.warnings.has(message)) this.warnings.set(message, at.offset);
  }
}
