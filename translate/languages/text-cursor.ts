import type { Budget } from "../../bes/base/budget.js";
import type { InputError } from "../../bes/base/errors.js";
import type { Source } from "../../bes/base/source.js";
import { ParseError } from "../formula/parse.js";

/** For each ASCII code, 1 if the pattern matches that character. */
export function characterClass(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
}

/**
 * The base of the parsers for model languages that people type and programs also generate. They build no syntax tree,
 * which would be fifty times the size of the text. Every method skips the space before its token.
 */
export class TextCursor {
  protected readonly text: string;
  protected at = 0;

  constructor(
    protected readonly source: Source,
    protected readonly budget: Budget,
    /** The characters that start a comment, which runs to the end of the line. */
    private readonly commentStart: Uint8Array,
    private readonly linesEndStatements = false,
  ) {
    this.text = source.text;
  }

  /** The code of the next token's first character; NaN at the end. */
  protected peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === 10 && this.linesEndStatements) return code;
      if (code === 32 || code === 10 || code === 9 || code === 13 || code === 0xa0) continue;
      if (code > 127 || this.commentStart[code] === 0) return code;
      // A slash starts a comment only if it is doubled.
      if (code === 0x2f && text.charCodeAt(this.at + 1) !== code) return code;
      this.at = (text.indexOf("\n", this.at) + 1 || text.length + 1) - 2;
    }
    return NaN;
  }

  protected atEnd(): boolean {
    return Number.isNaN(this.peek());
  }

  protected take(token: string): boolean {
    if (this.peek() !== token.charCodeAt(0) || (token.length > 1 && !this.text.startsWith(token, this.at)))
      return false;
    this.at += token.length;
    this.budget.spend(8);
    return true;
  }

  protected expect(token: string, what?: string): void {
    if (!this.take(token)) throw this.expected(what ?? JSON.stringify(token));
  }

  /** Passes over a word, and returns where it starts. */
  protected word(first: Uint8Array, rest: Uint8Array, what: string): number {
    const code = this.peek();
    if (!(code < 128 && first[code] === 1)) throw this.expected(what);
    const from = this.at++;
    this.skipAll(rest);
    return from;
  }

  protected skipAll(characters: Uint8Array): void {
    const { text } = this;
    let { at } = this;
    for (let code; at < text.length && (code = text.charCodeAt(at)) < 128 && characters[code] === 1;) at++;
    this.at = at;
  }

  protected weight(): number {
    const from = this.word(DIGIT, DIGIT, "a weight: a whole number");
    const weight = Number(this.text.slice(from, this.at));
    if (!Number.isSafeInteger(weight))
      throw this.source.error("this weight is too large; expected one below 2^53", from);
    return weight;
  }

  protected expected(what: string): InputError {
    const token = this.atEnd() ? undefined : /^(\w{1,20}|.)/su.exec(this.text.slice(this.at, this.at + 20))?.[0];
    const found =
      token === undefined ? "the text ends" : token === "\n" ? "the line ends" : `found ${JSON.stringify(token)}`;
    return new ParseError(`expected ${what}, but ${found}`, this.source.place(this.at));
  }
}

const DIGIT = characterClass(/\d/);
