import type { Budget } from "../../../bes/base/budget.js";
import type { Input } from "../../../bes/base/input.js";
import { COMMA, END, LINE_FEED, QUOTE, Scanner, textOf } from "../../../bes/formats/scanning/scanner.js";
import type { NameTable } from "../names.js";

export const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const [COLON, BACKSLASH] = [0x3a, 0x5c];
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Walks JSON value by value. Unlike JSON.parse it knows where it is, sees repeated keys, and needs no whole text. */
export class JsonCursor extends Scanner {
  constructor(
    input: Input,
    protected readonly budget: Budget,
  ) {
    super(input);
  }

  /** The next token's first byte. */
  next(): number {
    let byte = this.bytes[this.at];
    while (byte === /* space */ 0x20) byte = this.bytes[++this.at];
    return byte > 0x20 && byte < 0x80 ? byte : this.skipSpace();
  }

  accept(byte: number): boolean {
    if (this.next() !== byte) return false;
    this.at++;
    return true;
  }

  /** Takes these bytes if they come next. False also if the window ends among them, so it serves only as a shortcut. */
  acceptBytes(expected: Uint8Array): boolean {
    const { bytes, at } = this;
    for (let index = 0; index < expected.length; index++) if (bytes[at + index] !== expected[index]) return false;
    this.at += expected.length;
    return true;
  }

  open(byte: number, what: string): void {
    if (!this.accept(byte)) throw this.expected(what);
  }

  /** Whether an item follows in a list or an object. It takes the comma before the item, or else the closing bracket. */
  hasItem(isFirst: boolean, close: number): boolean {
    if (this.accept(close)) return false;
    if (!isFirst && !this.accept(COMMA)) throw this.expected(`"," or "${String.fromCharCode(close)}"`);
    this.budget.spend(16);
    this.next();
    return true;
  }

  colon(): void {
    this.open(COLON, '":"');
  }

  /** A number, `true`, `false` or `null`, as text; "" and nothing taken if something else comes next. */
  literal(): string {
    this.next();
    const from = this.at;
    let text = "";
    for (
      let byte;
      (byte = this.peek()) >= 0x2b && byte <= 0x7a && !",:[]".includes(String.fromCharCode(byte));
      this.at++
    )
      text += String.fromCharCode(byte);
    if (NUMBER.test(text) || text === "true" || text === "false" || text === "null") return text;
    this.at = from;
    return "";
  }

  /** The number of a string in the table, to which it is added if it is new. */
  name(table: NameTable, what: string): number {
    if (this.next() !== QUOTE) throw this.expected(what);
    const from = this.at;
    if (this.skipString()) return table.internText(this.unescaped(from));
    return table.internBytes(this.bytes, this.view, from + 1, this.at - 1);
  }

  string(what: string): string {
    if (this.next() !== QUOTE) throw this.expected(what);
    const from = this.at;
    return this.skipString() ? this.unescaped(from) : textOf(this.bytes, from + 1, this.at - 1);
  }

  /** Returns whether it has an escape. */
  private skipString(): boolean {
    let isEscaped = false;
    const { bytes } = this;
    let at = this.at + 1;
    // Most strings end within this first loop, in which bytes are literals since V8 loads a module's constant at each use.
    while (bytes[at] > /* " */ 0x22 && bytes[at] !== /* backslash */ 0x5c) at++;
    for (let byte; (byte = this.peek(at)) !== QUOTE; at++) {
      if (byte === LINE_FEED || byte === END) throw this.error("expected this string's closing quote");
      if (byte !== BACKSLASH) continue;
      isEscaped = true;
      if (this.peek(at + 1) !== END) at++;
    }
    this.at = at + 1;
    return isEscaped;
  }

  private unescaped(from: number): string {
    try {
      return JSON.parse(textOf(this.bytes, from, this.at)) as string;
    } catch {
      throw this.error("this string has a bad escape; expected \\\\ for a backslash", from);
    }
  }

  list<Item>(what: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.open(OPEN_LIST, what);
    while (this.hasItem(items.length === 0, CLOSE_LIST)) items.push(item());
    return items;
  }

  skipValue(depth = 0): void {
    const next = this.next();
    if (depth > this.budget.limits.maxNesting) throw this.error("this value is nested too deeply; raise --max-nesting");
    if (next !== OPEN_LIST && next !== OPEN_OBJECT) return void (this.literal() || this.string("a value"));
    this.at++;
    for (let isFirst = true; this.hasItem(isFirst, next === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT); isFirst = false) {
      if (next === OPEN_OBJECT) {
        this.string("a key in double quotes");
        this.colon();
      }
      this.skipValue(depth + 1);
    }
  }
}
