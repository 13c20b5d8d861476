import { InputError, type Place } from "../../base/errors.js";
import type { Input } from "../../base/input.js";
import { withCapacity } from "../../base/int-list.js";

export const END = 0;
export const LINE_FEED = 10;
export const SPACE = 32;
export const QUOTE = 34;
export const OPEN = 40;
export const CLOSE = 41;
export const COMMA = 44;
const ZERO = 48;
export const SEMICOLON = 59;

const EXCERPT_RADIUS = 100;
/** Room after the window, for reading whole words. */
const PADDING = 16;
const LONGEST_ITEM = 1 << 29;
/** Thrown when an item runs past the bytes in hand. */
const MORE = Symbol("more");
const decoder = new TextDecoder();

export function textOf(bytes: Uint8Array, from: number, to: number): string {
  return decoder.decode(bytes.subarray(from, to));
}

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

/**
 * A window on an input that is read item by item. `bytes[end]` is END, which decoded text never holds, so a loop over
 * bytes needs no bounds check. An item that runs past the window is read again from its `mark` once there is more:
 * it must change nothing until it is complete.
 */
export class Scanner {
  bytes = new Uint8Array(PADDING);
  view = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;
  line = 1;
  /** Negative if the start of the line has left the window. */
  lineStart = 0;
  private final = false;
  private markAt = 0;
  private markLine = 1;
  private markLineStart = 0;

  constructor(private readonly input: Input) {}

  /** Calls `items`, which reads items until the input ends, anew for every window. */
  async run(items: () => void): Promise<void> {
    // Waiting for twice the bytes of an unfinished item keeps the total cost linear.
    let wanted = 1 << 12;
    for await (const chunk of this.input.chunks()) {
      this.bytes = withCapacity(this.bytes, this.end + chunk.length + PADDING);
      this.view = new DataView(this.bytes.buffer);
      this.bytes.set(chunk, this.end);
      this.end += chunk.length;
      this.bytes[this.end] = END;
      if (this.end < wanted) continue;
      try {
        items();
      } catch (error) {
        if (error !== MORE) throw error;
      }
      this.keepFromMark();
      if (this.end > LONGEST_ITEM) throw this.error("this runs on for more than 512 MB; expected its end");
      wanted = Math.min(2 * this.end, LONGEST_ITEM);
    }
    this.final = true;
    items();
  }

  private keepFromMark(): void {
    const dropped = Math.max(this.markLineStart, this.markAt - EXCERPT_RADIUS);
    this.bytes.copyWithin(0, dropped, this.end + 1);
    this.end -= dropped;
    this.at = this.markAt - dropped;
    this.line = this.markLine;
    this.lineStart = this.markLineStart - dropped;
    this.mark();
  }

  /** Everything before this point is done with. */
  mark(): void {
    this.markAt = this.at;
    this.markLine = this.line;
    this.markLineStart = this.lineStart;
  }

  /** END only at the end of the input. */
  peek(at = this.at): number {
    if (at === this.end && !this.final) throw MORE;
    return this.bytes[at];
  }

  /** Skips spaces, also no-break ones, within the line, and returns the next byte. */
  skipBlanks(): number {
    for (;;) {
      const byte = this.peek();
      if (byte <= SPACE && byte !== LINE_FEED && byte !== END) this.at++;
      else if (byte === 0xc2 && this.peek(this.at + 1) === 0xa0) this.at += 2;
      else return byte;
    }
  }

  /** Goes on to the next line if this one has ended. */
  skipLineFeed(): void {
    if (this.bytes[this.at] === LINE_FEED) this.passLines(1, this.at + 1);
  }

  /** Moves to `lineStart`, which is `count` lines further on. */
  passLines(count: number, lineStart: number): void {
    if (count === 0) return;
    this.line += count;
    this.at = this.lineStart = lineStart;
  }

  /** Skips spaces and line ends, and returns the next byte. */
  skipSpace(): number {
    for (;;) {
      const byte = this.skipBlanks();
      if (byte !== LINE_FEED) return byte;
      this.skipLineFeed();
    }
  }

  lineEnd(): number {
    let at = this.at;
    while (this.peek(at) !== LINE_FEED && at < this.end) at++;
    return at;
  }

  /** Takes `word`, given in lower case, if it comes next in any case. */
  takeWord(word: string): boolean {
    for (let index = 0; index < word.length; index++) {
      if ((this.peek(this.at + index) | 0x20) !== word.charCodeAt(index)) return false;
    }
    this.at += word.length;
    return true;
  }

  /** Takes one byte, after any blanks. */
  take(byte: number, expected = `"${String.fromCharCode(byte)}"`): void {
    if (this.skipBlanks() !== byte) throw this.expected(expected);
    this.at++;
  }

  /** Takes a natural number, after any blanks. */
  number(expected: string): number {
    if (!isDigit(this.skipBlanks())) throw this.expected(expected);
    const from = this.at;
    let value = 0;
    for (; isDigit(this.peek()); this.at++) value = value * 10 + (this.bytes[this.at] - ZERO);
    if (value > Number.MAX_SAFE_INTEGER) throw this.error("this number is too large; expected one below 2^53", from);
    return value;
  }

  /** `at` lies on the current line or an earlier one in the window. */
  place(at = this.at): Place {
    const { bytes } = this;
    let { line, lineStart } = this;
    if (at < lineStart) {
      for (let next = at; next < lineStart; next++) if (bytes[next] === LINE_FEED) line--;
      lineStart = at <= this.markAt ? this.markLineStart : bytes.lastIndexOf(LINE_FEED, at - 1) + 1;
      if (lineStart === 0) lineStart = this.markLineStart;
    }
    let from = Math.max(lineStart, at - EXCERPT_RADIUS, 0);
    while ((bytes[from] & 0xc0) === 0x80) from++;
    let to = at;
    while (this.peek(to) !== LINE_FEED && to < this.end && to < at + EXCERPT_RADIUS) to++;
    const column = textOf(bytes, Math.max(lineStart, 0), at).length + Math.max(-lineStart, 0) + 1;
    const excerptColumn = column - textOf(bytes, from, at).length;
    return { file: this.input.name, line, column, excerpt: textOf(bytes, from, to), excerptColumn };
  }

  error(message: string, at = this.at): InputError {
    return new InputError(message, this.place(at));
  }

  expected(what: string, at = this.at): InputError {
    const place = this.place(at);
    const token = /^(\w{1,20}|.)/su.exec(textOf(this.bytes, at, Math.min(at + 20, this.end)))?.[0];
    const found =
      token === undefined ? "the file ends" : token === "\n" ? "the line ends" : `found ${JSON.stringify(token)}`;
    return new InputError(`expected ${what}, but ${found}`, place);
  }
}

/**
 * Places a fault that shows only once all is read, so that no reader need keep places. `search` reads the input again
 * and throws `message` at its place. Of a long pipe only the start can be read again.
 */
export async function placedLater(input: Input, message: string, search: () => Promise<void>): Promise<InputError> {
  try {
    await search();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.message === message) return error;
  }
  return new InputError(`${input.name}: ${message}`);
}
