import { characterClass } from "../text-cursor.js";

/** The name of an element or attribute. A text has one such object for each spelling. */
export interface XmlName {
  readonly written: string;
  /** Without its namespace prefix. */
  readonly local: string;
  /** The offset of the last tag that had an attribute of this name. */
  lastTag: number;
}

/** Bad input, at an offset that has yet to be made a place. */
export class XmlFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** Thrown when a comment or the like runs past the window. */
export const MORE = Symbol("more");

// The productions of XML 1.0, fifth edition.
const NAME_START =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const NAME = new RegExp(`[${NAME_START}][\\u0300-\\u036f${NAME_START}.0-9\\xb7\\u203f\\u2040-]*`, "uy");
const NO_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const REFERENCE = /&(?:#(\d+)|#x([\da-fA-F]+)|([^\s&;<#]+));/y;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

const ENDS_NAME = characterClass(/[ \t\n/=>]/);
/** The characters that stand for themselves, in text and in the value of an attribute. */
const PLAIN = characterClass(/[^\0-\x1f"&'<\]]/); // eslint-disable-line no-control-regex
const MOST_RECENT_NAMES = 24;
export const LESS_THAN = 0x3c;

/** The words of an XML text. A loop takes plain ASCII, and the rest is held against the standard's productions. */
export class XmlTokens {
  /** A window on the whole text, which begins at the offset `base`. */
  protected text = "";
  protected base = 0;
  protected isLast = false;
  protected at = 0;
  private readonly names = new Map<string, XmlName>();
  /** By first character. A file has few names, and finding one here makes no string. */
  private readonly recent = Array.from({ length: 128 }, (): XmlName[] => []);

  /** The code of the next character that is no space; 0 at the end. */
  protected skipSpace(): number {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 32 || code === 10 || code === 9 || code === 13) continue;
      this.at = at;
      return code;
    }
    this.at = text.length;
    return 0;
  }

  protected name(): XmlName {
    const recent = this.recent[this.text.charCodeAt(this.at) & 127];
    for (let index = 0; index < recent.length; index++) if (this.takeName(recent[index])) return recent[index];
    NAME.lastIndex = this.at;
    const written = NAME.exec(this.text)?.[0];
    if (written === undefined) throw this.malformed("a name is missing");
    this.at += written.length;
    let name = this.names.get(written);
    if (name) return name;
    name = { written: shared(written), local: shared(written.slice(written.indexOf(":") + 1)), lastTag: -1 };
    this.names.set(written, name);
    if (recent.length < MOST_RECENT_NAMES) recent.push(name);
    return name;
  }

  /** Takes the name if it comes next, and a space or a tag's punctuation follows. */
  protected takeName({ written }: XmlName): boolean {
    const { text, at } = this;
    const end = at + written.length;
    if (end >= text.length || ENDS_NAME[text.charCodeAt(end)] !== 1) return false;
    for (let index = 0; index < written.length; index++) {
      if (text.charCodeAt(at + index) !== written.charCodeAt(index)) return false;
    }
    this.at = end;
    return true;
  }

  /** What stands before `stop`, which is a quote or "<", or before the end. It is only checked unless `keeps`. */
  protected characters(stop: number, keeps: boolean): string {
    const { text } = this;
    let result = "";
    let from = this.at;
    for (let at = from; ;) {
      let code = stop;
      while (at < text.length && (code = text.charCodeAt(at)) < 128 && PLAIN[code] === 1) at++;
      this.at = at;
      if (code === stop || at === text.length) return keeps ? result + text.slice(from, at) : "";
      const meaning = this.special(code, stop !== LESS_THAN);
      if (meaning !== undefined && keeps) [result, from] = [result + text.slice(from, at) + meaning, this.at];
      at = this.at;
    }
  }

  /** Takes a character that is not plain, or a reference. Undefined if it stands for itself. */
  private special(code: number, inValue: boolean): string | undefined {
    if (code === /* & */ 0x26) return this.reference();
    if (code === LESS_THAN) throw this.malformed('the value of an attribute holds "<"');
    if (code === /* ] */ 0x5d && !inValue && this.text.startsWith("]]>", this.at))
      throw this.malformed('the text holds "]]>"');
    const isSpace = code === 10 || code === 9 || code === 13;
    if (isSpace || (code >= 32 && code < 0xd800)) this.at++;
    else this.character();
    return isSpace && inValue ? " " : undefined;
  }

  private reference(): string {
    REFERENCE.lastIndex = this.at;
    const [whole, decimal, hexadecimal, entity] = REFERENCE.exec(this.text) ?? [];
    if (!whole) throw this.malformed('"&" begins no reference; write "&amp;"');
    const code = decimal ? Number(decimal) : parseInt(hexadecimal, 16);
    const meaning = code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(entity);
    if (meaning === undefined && entity)
      throw this.malformed(`undefined entity ${whole.slice(0, 40)} and entities declared in a DTD are not expanded`);
    if (meaning === undefined || NO_CHARACTER.test(meaning)) throw this.malformed("XML has no such character");
    this.at += whole.length;
    return meaning;
  }

  /** What stands before `end`, which is taken too. */
  protected through(end: string, what: string): string {
    const found = this.text.indexOf(end, this.at);
    if (!this.isLast && (found < 0 || found + end.length === this.text.length)) throw MORE;
    if (found < 0) throw this.malformed(`${what} is not closed`);
    const passed = this.passTo(found);
    this.at += end.length;
    return passed;
  }

  protected character(): string {
    return this.passTo(this.at + String.fromCodePoint(this.text.codePointAt(this.at) as number).length);
  }

  private passTo(end: number): string {
    const passed = this.text.slice(this.at, end);
    const fault = passed.search(NO_CHARACTER);
    if (fault >= 0) throw this.malformed("XML has no such character", this.at + fault);
    this.at = end;
    return passed;
  }

  protected take(token: string): boolean {
    const isNext = this.text.startsWith(token, this.at);
    if (isNext) this.at += token.length;
    return isNext;
  }

  protected malformed(reason: string, at = this.at): XmlFault {
    return new XmlFault(`expected well-formed XML: ${reason}`, this.base + at);
  }
}

/** The engine keeps one copy of a property's key, and so compares it with a literal by address. */
function shared(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}
