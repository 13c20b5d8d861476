import type { Budget } from "../../../bes/base/budget.js";
import type { InputError } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LITERAL = /true|false|null/y;

/** Walks JSON text value by value. Unlike JSON.parse it knows where it is, and sees repeated keys. */
export class JsonCursor {
  private at = 0;

  constructor(
    readonly source: Source,
    private readonly budget: Budget,
  ) {}

  /** Where the next token starts. */
  offset(): number {
    const { text } = this.source;
    for (let code; (code = text.charCodeAt(this.at)) <= 32 || code === 0xa0;) this.at++;
    return this.at;
  }

  /** The next token's first character; "" at the end. */
  peek(): string {
    return this.source.text.charAt(this.offset());
  }

  expected(what: string): InputError {
    const token = /^(?:"[^"\n]*"|[\w.+-]+|.)/su.exec(this.source.text.slice(this.offset(), this.at + 40))?.[0];
    const shown = token?.startsWith('"') && token.length > 1 ? `the string ${token}` : JSON.stringify(token);
    return this.source.error(`expected ${what}, but ${token ? `found ${shown}` : "the file ends"}`, this.at);
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset();
    const text = pattern.exec(this.source.text)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  /** Undefined if something else comes next. */
  number(): number | undefined {
    const text = this.match(NUMBER);
    return text === undefined ? undefined : Number(text);
  }

  takeNull(): boolean {
    return this.peek() === "n" && this.match(LITERAL) !== undefined;
  }

  string(what: string): string {
    if (this.peek() !== '"') throw this.expected(what);
    const { text } = this.source;
    const from = this.at;
    let escaped = false;
    let at = from + 1;
    for (let code; (code = text.charCodeAt(at)) !== 0x22; at++) {
      if (code === 10 || at >= text.length) throw this.source.error("expected this string's closing quote", from);
      if (code === 0x5c) [escaped, at] = [true, at + 1];
    }
    this.at = at + 1;
    try {
      return escaped ? (JSON.parse(text.slice(from, this.at)) as string) : text.slice(from + 1, at);
    } catch {
      throw this.source.error("this string has a bad escape; expected \\\\ for a backslash", from);
    }
  }

  private sequence(open: string, close: string, what: string, item: () => void): void {
    if (!this.take(open)) throw this.expected(what);
    if (this.take(close)) return;
    do {
      item();
      this.budget.spend(16);
    } while (this.take(","));
    if (!this.take(close)) throw this.expected(`"," or "${close}"`);
  }

  /** `item` reads one value. */
  array(what: string, item: () => void): void {
    this.sequence("[", "]", what, item);
  }

  /** `entry` reads the key's value. */
  object(what: string, entry: (key: string, offset: number) => void): void {
    this.sequence("{", "}", what, () => {
      const offset = this.offset();
      const key = this.string("a key in double quotes");
      if (!this.take(":")) throw this.expected('":"');
      entry(key, offset);
    });
  }

  skipValue(depth = 0): void {
    if (depth > this.budget.limits.maxNesting) {
      throw this.source.error("this value is nested too deeply; raise --max-nesting", this.offset());
    }
    const next = this.peek();
    if (next === "[") this.array("a list", () => this.skipValue(depth + 1));
    else if (next === "{") this.object("an object", () => this.skipValue(depth + 1));
    else if (this.number() === undefined && this.match(LITERAL) === undefined) this.string("a value");
  }
}
