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

const CHUNK = 1 << 15;

/**
 * The root element, less the inner elements named in `skipped`. `take` sees each inner element once it is complete, and
 * returns true to leave it out of the tree, so that a large file is never held whole. No DTD is read, so only XML's own
 * entities are known.
 */
export function parseXml(
  source: Source,
  budget: Budget,
  skipped: ReadonlySet<string>,
  take: (element: XmlElement, ancestors: readonly XmlElement[]) => boolean = () => false,
): XmlElement {
  // People leave blank lines before the declaration, which XML forbids.
  const start = Math.max(0, source.text.search(/\S/));
  const parser = new SaxesParser({ position: true, xmlns: false } as const);
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let skipping = 0;
  const position = (): number => Math.min(source.text.length, start + Math.max(0, parser.position - 1));
  const addText = (text: string): void => {
    if (skipping > 0 || open.length === 0) return;
    const element = open[open.length - 1];
    if (element.text !== "" || /\S/.test(text)) element.text += text;
  };
  parser.on("error", (error) => {
    const reason = error.message.replace(/^\d+:\d+: /, "").replace(/\.$/, "");
    const advice = /entity/.test(reason) ? "; entities declared in a DTD are not expanded" : "";
    throw source.error(`expected well-formed XML: ${reason}${advice}`, position());
  });
  parser.on("opentag", (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    if (skipping > 0 || (open.length > 0 && skipped.has(name))) return void skipping++;
    const offset = source.text.lastIndexOf("<", position());
    open.push({ name, attributes: tag.attributes, children: [], text: "", offset });
  });
  parser.on("closetag", () => {
    if (skipping > 0) return void skipping--;
    const element = open.pop() as XmlElement;
    element.text = element.text.trim();
    if (open.length === 0) root = element;
    else if (!take(element, open)) open[open.length - 1].children.push(element);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  for (let at = start; at < source.text.length; at += CHUNK) {
    parser.write(source.text.slice(at, at + CHUNK));
    budget.poll();
  }
  parser.close();
  return root as XmlElement;
}

export function childNamed(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child) => child.name === name);
}
