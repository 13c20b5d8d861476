import type { Budget } from "../../../bes/base/budget.js";
import type { Source } from "../../../bes/base/source.js";
import { LESS_THAN, MORE, XmlFault, XmlTokens, type XmlName } from "./xml-tokens.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** Names and values in turn. */
  readonly attributes: readonly string[];
  readonly children: readonly XmlElement[];
  /** The text directly inside, trimmed. */
  readonly text: string;
  /** Of the opening "<" in the source. */
  readonly offset: number;
}

interface OpenElement extends XmlElement {
  attributes: string[];
  children: XmlElement[];
  text: string;
}

/** Sees each inner element once it is complete. True leaves it out of the tree, so that a large file is never held whole. */
type Take = (element: XmlElement, ancestors: readonly XmlElement[]) => boolean;

const [SLASH, EQUALS, GREATER_THAN] = [0x2f, 0x3d, 0x3e];
/** Shared by the elements without attributes or children, and never added to. */
const EMPTY: never[] = [];
const TAG_COST = 16;

const setting = (name: string, value: string): string => `(\\s+${name}\\s*=\\s*("${value}"|'${value}'))`;
const DECLARATION = new RegExp(
  `^${setting("version", "1\\.\\d+")}${setting("encoding", "[A-Za-z][\\w.-]*")}?${setting("standalone", "(yes|no)")}?\\s*$`.replaceAll(
    "\\s",
    "[ \\t\\n\\r]",
  ),
);

/** The root element of a text that is held whole. */
export function parseXml(source: Source, budget: Budget, skipped: ReadonlySet<string>): XmlElement {
  try {
    return new XmlParser(budget, skipped).end(source.text);
  } catch (error) {
    throw error instanceof XmlFault ? source.error(error.message, error.offset) : error;
  }
}

export function childNamed({ children }: XmlElement, name: string): XmlElement | undefined {
  for (let index = 0; index < children.length; index++) if (children[index].name === name) return children[index];
  return undefined;
}

export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  for (let index = 0; index < attributes.length; index += 2)
    if (attributes[index] === name) return attributes[index + 1];
  return undefined;
}

/**
 * Makes a tree, less the inner elements named in `skipped`, and throws an XmlFault unless the text is well-formed XML
 * 1.0. No DTD is read, so only XML's own entities are known. The libraries that check well-formedness take longer over a
 * large net than all of reading it should; the tests hold this parser against one of them.
 */
export class XmlParser extends XmlTokens {
  /** The tags that are open, outermost first, and the elements of those that are not skipped. */
  private readonly tags: XmlName[] = [];
  private readonly open: OpenElement[] = [];
  private root: XmlElement | undefined;
  /** What the prolog may still have. */
  private admits: "declaration" | "doctype" | "nothing" = "declaration";
  /** The attributes of the tag in hand. */
  private readonly attributes: string[] = [];
  /** The window's last "<". No tag or text runs across one, so those that start before it are whole. */
  private limit = 0;
  private unread: string[] = [];
  /** Waiting for twice the length of an unfinished part keeps the total cost linear. */
  private missing = 0;

  constructor(
    private readonly budget: Budget,
    private readonly skipped: ReadonlySet<string>,
    private readonly onElement: Take = () => false,
  ) {
    super();
  }

  /** A piece must not split a surrogate pair. */
  write(piece: string): void {
    this.unread.push(piece);
    if ((this.missing -= piece.length) > 0 && !this.isLast) return;
    const text = (this.text = this.unread.join(""));
    this.limit = this.isLast ? text.length : text.lastIndexOf("<");
    let done = (this.at = 0);
    try {
      for (; done < this.limit; done = this.at) {
        this.budget.spend(TAG_COST);
        if (this.tags.length > 0) this.inRoot();
        else this.outsideRoot();
      }
    } catch (error) {
      if (error !== MORE) throw error;
    }
    this.unread = [text.slice(done)];
    this.missing = text.length - done;
    this.base += done;
  }

  /** Takes the last piece, and gives the root element. */
  end(piece = ""): XmlElement {
    this.isLast = true;
    this.write(piece);
    const tag = this.tags.at(-1);
    if (tag) throw this.malformed(`<${tag.written}> is not closed`, 0);
    if (!this.root) throw this.malformed("the root element is missing", 0);
    return this.root;
  }

  private outsideRoot(): void {
    const { text, at: start, admits } = this;
    // People leave blank lines before the declaration, which XML forbids.
    if (admits === "declaration" && /\s/.test(text[start])) return void this.at++;
    if (admits === "declaration" && /^<\?xml[\s?]/.test(text.slice(start, start + 6)) && this.take("<?xml")) {
      if (!DECLARATION.test(this.through("?>", "the declaration")))
        throw this.malformed('the declaration is not like <?xml version="1.0" encoding="UTF-8"?>', start);
    } else if (admits !== "nothing" && this.take("<!DOCTYPE")) {
      this.skipDoctype();
      this.admits = "nothing";
    } else if ((this.skipSpace(), this.at === start) && !this.skipComment()) {
      if (this.root) throw this.malformed("there is more after the root element");
      if (text[start] !== "<") throw this.malformed("there is text before the root element");
      this.admits = "nothing";
      if (this.startTag()) this.close();
    }
    if (this.admits === "declaration") this.admits = "doctype";
  }

  /** Takes some text, or a tag or the like with the spaces before it. */
  private inRoot(): void {
    const { text, tags, open, at: from } = this;
    const keeps = open.length === tags.length;
    const element = open[open.length - 1];
    if (this.skipSpace() !== LESS_THAN || (this.at > from && element.text !== "")) {
      if (element.text !== "") this.at = from;
      element.text += this.characters(LESS_THAN, keeps);
      return;
    }
    if (this.at === this.limit) return;
    const code = text.charCodeAt(this.at + 1);
    if (code === SLASH) this.endTag();
    else if (code !== /* ! */ 0x21 && code !== /* ? */ 0x3f) {
      if (this.startTag()) this.close();
    } else if (this.take("<![CDATA[")) {
      const data = this.through("]]>", "this CDATA section");
      if (keeps) element.text += data;
    } else if (!this.skipComment()) throw this.malformed('"<!" begins neither a comment nor a CDATA section');
  }

  /** True if the tag ends its element too. */
  private startTag(): boolean {
    const { tags, open, attributes } = this;
    const offset = this.base + this.at++;
    const tag = this.name();
    const keeps = open.length === tags.length && (open.length === 0 || !this.skipped.has(tag.local));
    let count = 0;
    for (;;) {
      const from = this.at;
      const code = this.skipSpace();
      if (code === GREATER_THAN || code === SLASH) break;
      if (this.at === from) throw this.malformed(`a space or ">" is missing in <${tag.written}>`);
      const name = this.name();
      if (name.lastTag === offset) throw this.malformed(`the attribute "${name.written}" is given twice`, from + 1);
      name.lastTag = offset;
      const value = this.value(keeps);
      if (!keeps) continue;
      attributes[count++] = name.written;
      attributes[count++] = value;
    }
    const isEmpty = this.text.charCodeAt(this.at) === SLASH;
    if (isEmpty && this.text.charCodeAt(++this.at) !== GREATER_THAN) throw this.malformed('">" is missing after "/"');
    this.at++;
    tags.push(tag);
    if (keeps) {
      const own = count === 0 ? EMPTY : attributes.slice(0, count);
      open.push({ name: tag.local, attributes: own, children: EMPTY, text: "", offset });
    }
    return isEmpty;
  }

  private value(keeps: boolean): string {
    if (this.skipSpace() !== EQUALS) throw this.malformed("an attribute has no value");
    this.at++;
    const quote = this.skipSpace();
    if (quote !== /* " */ 0x22 && quote !== /* ' */ 0x27) throw this.malformed("a value is not in quotes");
    const start = this.at++;
    const value = this.characters(quote, keeps);
    if (this.at++ === this.text.length) throw this.malformed("this quote is not closed", start);
    return value;
  }

  private endTag(): void {
    const tag = this.tags[this.tags.length - 1];
    const start = this.at;
    this.at += 2;
    if (!this.takeName(tag) && this.name() !== tag)
      throw this.malformed(`this is not the end tag of <${tag.written}>`, start);
    if (this.skipSpace() !== GREATER_THAN) throw this.malformed(`">" is missing after </${tag.written}`);
    this.at++;
    this.close();
  }

  private close(): void {
    const { tags, open } = this;
    tags.pop();
    if (open.length <= tags.length) return;
    const element = open.pop() as OpenElement;
    if (element.text !== "") element.text = element.text.trim();
    if (open.length === 0) return void (this.root = element);
    if (this.onElement(element, open)) return;
    const parent = open[open.length - 1];
    if (parent.children === EMPTY) parent.children = [element];
    else parent.children.push(element);
  }

  /** Takes a comment or a processing instruction, if one comes next. */
  private skipComment(): boolean {
    const start = this.at;
    if (this.take("<!--")) {
      this.through("--", "this comment");
      if (!this.take(">")) throw this.malformed('a comment holds "--"', this.at - 2);
    } else if (this.take("<?")) {
      if (/^xml$/i.test(this.name().written)) throw this.malformed("the declaration must come first", start);
      if (/^[^ \t\n\r]/.test(this.through("?>", "this processing instruction")))
        throw this.malformed("a space is missing after the name of this processing instruction", start);
    }
    return this.at > start;
  }

  /** Only finds its end. */
  private skipDoctype(): void {
    for (let inSubset = false; this.at < this.limit;) {
      this.budget.spend(1);
      if (inSubset && this.skipComment()) continue;
      const character = this.character();
      if (character === ">" && !inSubset) return;
      if (character === '"' || character === "'") this.through(character, "this quote");
      else if (character === "[" || character === "]") inSubset = character === "[";
    }
    if (!this.isLast) throw MORE;
    throw this.malformed("the DOCTYPE is not closed");
  }
}
