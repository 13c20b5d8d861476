import { SaxesParser } from "saxes";
import type { Budget } from "../../../bes/base/budget.js";
import type { Source } from "../../../bes/base/source.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  /** The text directly inside, trimmed. */
  text: string;
  /** Of the opening "<" in the source. */
  readonly offset: number;
}

const CHUNK = 1 << 16;

/** The root element, less the inner elements named in `skipped`. No DTD is read, so only XML's own entities are known. */
export function parseXml(source: Source, budget: Budget, skipped: ReadonlySet<string> = new Set()): XmlElement {
  // People leave blank lines before the declaration, which XML forbids.
  const start = Math.max(0, source.text.search(/\S/));
  const parser = new SaxesParser({ position: true, xmlns: false } as const);
  const document: XmlElement = { name: "", attributes: {}, children: [], text: "", offset: 0 };
  const open = [document];
  let skipping = 0;
  const position = (): number => Math.min(source.text.length, start + Math.max(0, parser.position - 1));
  const addText = (text: string): void => {
    const element = open[open.length - 1];
    if (skipping === 0 && (element.text !== "" || /\S/.test(text))) element.text += text;
  };
  parser.on("error", (error) => {
    const reason = error.message.replace(/^\d+:\d+: /, "").replace(/\.$/, "");
    const advice = /entity/.test(reason) ? "; entities declared in a DTD are not expanded" : "";
    throw source.error(`expected well-formed XML: ${reason}${advice}`, position());
  });
  parser.on("opentag", (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    if (skipping > 0 || (open.length > 1 && skipped.has(name))) return void skipping++;
    const offset = source.text.lastIndexOf("<", position());
    const element: XmlElement = { name, attributes: tag.attributes, children: [], text: "", offset };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => {
    if (skipping > 0) return void skipping--;
    const [element] = open.splice(-1);
    element.text = element.text.trim();
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  for (let at = start; at < source.text.length; at += CHUNK) {
    parser.write(source.text.slice(at, at + CHUNK));
    budget.spend(CHUNK);
  }
  parser.close();
  return document.children[0];
}

export function childNamed(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child) => child.name === name);
}
