import type { Budget } from "../../../../bes/base/budget.js";
import type { Source } from "../../../../bes/base/source.js";
import { ParseError } from "../../../formula/parse.js";
import { precedence } from "./precedence.js";
import { words } from "./tree.js";

export const SECTIONS = words(
  "MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE COMPASSION ISA " +
    "SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE PRED PREDICATES MIRROR",
);
const OTHER_KEYWORDS = words(
  "EX AX EF AF EG AG X F G Y Z H O EBF ABF EBG ABG xor xnor mod union in U V S T A E BU " +
    "TRUE FALSE case esac init next process array of boolean",
);
const KEYWORDS = new Set([...SECTIONS, ...OTHER_KEYWORDS]);
/** By first character, so that a name is told from a keyword without making a string of it. */
const KEYWORDS_FROM = Array.from({ length: 128 }, (_, code) =>
  [...KEYWORDS].filter((keyword) => keyword.charCodeAt(0) === code),
);
const LONG_SIGNS = ["<->", "->", "!=", "<=", ">=", "<<", ">>", "..", "::", ":="];
const FOREIGN_SIGNS = new Map([
  ["==", "="],
  ["≠", "!="],
  ["≤", "<="],
  ["≥", ">="],
]);

/** The kinds of token that are not their own text. No keyword or sign has brackets round it. */
export const NAME = "<name>";
export const NUMBER = "<number>";
export const WORD_CONSTANT = "<word>";
export const END = "<end>";

const [SPACE, LETTER, DIGIT, IN_NAME, STARTS_LONG_SIGN, CONTINUES_LONG_SIGN] = [1, 2, 4, 8, 16, 32];
const CLASSES = Uint8Array.from({ length: 256 }, (_, code) =>
  [/[ \t\r\n\f\u00a0]/, /[A-Za-z_]/, /\d/, /[\w$#-]/, /[<>!.:-]/, /[<>=.:-]/].reduce(
    (bits, pattern, at) => bits | (Number(pattern.test(String.fromCharCode(code))) << at),
    0,
  ),
);
const [DASH, GREATER, SLASH, HASH, QUOTE] = [...'->/#"'].map((sign) => sign.charCodeAt(0));
const WORD_PATTERN = /0[us]?[bBoOdDhH]\d*_\w*/y;

/** The tokens of NuSMV's language, one at a time. */
export class Lexer {
  /** A keyword, a sign, or one of NAME, NUMBER, WORD_CONSTANT and END. */
  token = END;
  /** The token's precedence; -1 unless it is an infix operator. */
  level = -1;
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  private readonly text: string;

  /** `takesForeignSigns` admits the comparisons of our other logics, such as `==`. */
  constructor(
    readonly source: Source,
    private readonly budget: Budget,
    private readonly takesForeignSigns = false,
  ) {
    this.text = source.text;
    this.advance();
  }

  get written(): string {
    return this.text.slice(this.start, this.end);
  }

  get isKeyword(): boolean {
    return this.token !== NAME && KEYWORDS.has(this.token);
  }

  advance(): void {
    this.budget.spend(4);
    this.previousEnd = this.end;
    this.start = this.skipSpace(this.end);
    const token = (this.token = this.scan(this.start));
    this.level = token === NAME || token === NUMBER ? -1 : precedence(token);
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.unexpected(`"${token}"`);
  }

  /** Takes a name that has a meaning only in this place, and so is not reserved. */
  acceptName(name: string): boolean {
    return this.token === NAME && this.written === name && this.accept(NAME);
  }

  name(): string {
    const { written } = this;
    if (!this.accept(NAME)) this.unexpected("a name");
    return written;
  }

  /** The result of `look`, after which the lexer is back at this token. */
  lookAhead<Result>(look: () => Result): Result {
    const { token, level, start, end, previousEnd } = this;
    const result = look();
    this.token = token;
    this.level = level;
    this.start = start;
    this.end = end;
    this.previousEnd = previousEnd;
    return result;
  }

  /** The token after this one. */
  peek(): string {
    return this.lookAhead(() => (this.advance(), this.token));
  }

  fail(message: string, at = this.start): never {
    throw new ParseError(message, this.source.place(at));
  }

  unexpected(expected: string): never {
    this.fail(
      `expected ${expected} but ${this.token === END ? "end of input" : JSON.stringify(this.written.slice(0, 40))} found`,
    );
  }

  private is(kind: number, at: number): boolean {
    return (this.classAt(at) & kind) !== 0;
  }

  /** As `startsWith`, which takes longer over so short a word. */
  private has(word: string, at: number): boolean {
    for (let index = 0; index < word.length; index++)
      if (this.text.charCodeAt(at + index) !== word.charCodeAt(index)) return false;
    return true;
  }

  private classAt(at: number): number {
    const code = at < this.text.length ? this.text.charCodeAt(at) : 0;
    return code < 256 ? CLASSES[code] : 0;
  }

  private skipSpace(at: number): number {
    const { text } = this;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 256 && CLASSES[code] === SPACE) continue;
      if (code === SLASH && text.startsWith("/--", at)) {
        const close = text.indexOf("--/", at + 3);
        if (close < 0) this.fail('this comment has no end; expected "--/"', at);
        at = close + 2;
      } else if (code === DASH ? text.startsWith("--", at) : code === HASH && this.isLineMark(at)) {
        at = text.indexOf("\n", at);
        if (at < 0) return text.length;
      } else break;
      this.budget.spend(4);
    }
    return at;
  }

  /** The C preprocessor leaves lines such as `# 1 "model.smv"`. */
  private isLineMark(at: number): boolean {
    const start = this.text.slice(at, at + 40);
    if (/^# *[a-z]/.test(start)) this.fail("preprocessor directives are not supported; expected the output of cpp", at);
    return /^# \d/.test(start);
  }

  /** Sets `end`. */
  private scan(start: number): string {
    const { text } = this;
    let end = (this.end = Math.min(start + 1, text.length));
    if (start === text.length) return END;
    const first = this.classAt(start);
    if (first & LETTER) {
      while (this.is(IN_NAME, end)) end++;
      // NuSMV reads `p->q` as `p- > q`, and then finds no `p-`.
      if (text.charCodeAt(end - 1) === DASH && text.charCodeAt(end) === GREATER) end--;
      this.end = end;
      for (const keyword of KEYWORDS_FROM[text.charCodeAt(start)])
        if (keyword.length === end - start && this.has(keyword, start)) return keyword;
      return NAME;
    }
    if (first & DIGIT) {
      if (this.is(LETTER, end)) {
        WORD_PATTERN.lastIndex = start;
        if (WORD_PATTERN.test(text)) return ((this.end = WORD_PATTERN.lastIndex), WORD_CONSTANT);
      }
      while (this.is(DIGIT, end)) end++;
      this.end = end;
      return NUMBER;
    }
    if (text.charCodeAt(start) === QUOTE) {
      while (end < text.length && text.charCodeAt(end) !== QUOTE && text[end] !== "\n") end++;
      if (text.charCodeAt(end) === QUOTE) return ((this.end = end + 1), NAME);
    }
    if (first & STARTS_LONG_SIGN && this.is(CONTINUES_LONG_SIGN, end)) {
      for (const sign of LONG_SIGNS) if (this.has(sign, start)) return ((this.end = start + sign.length), sign);
    }
    if (this.takesForeignSigns) {
      for (const [sign, own] of FOREIGN_SIGNS)
        if (text.startsWith(sign, start)) return ((this.end = start + sign.length), own);
    }
    return text[start];
  }
}
