import type { Budget } from "../../../../bes/base/budget.js";
import type { Source } from "../../../../bes/base/source.js";
import { ParseError } from "../../../formula/parse.js";
import { words } from "./tree.js";

export const SECTIONS = words(
  "MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE COMPASSION ISA " +
    "SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE PRED PREDICATES MIRROR",
);
const OTHER_KEYWORDS = words(
  "EX AX EF AF EG AG X F G Y Z H O EBF ABF EBG ABG xor xnor mod union in U V S T A E BU " +
    "TRUE FALSE case esac init next process array of boolean",
);
/** Maps a slice of the text to the one string that the parser compares with. */
const KEYWORDS = new Map([...SECTIONS, ...OTHER_KEYWORDS].map((keyword) => [keyword, keyword]));
const LONGEST_KEYWORD = 10;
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

const [SPACE, LETTER, DIGIT, IN_NAME, STARTS_LONG_SIGN] = [1, 2, 4, 8, 16];
const CLASSES = Uint8Array.from({ length: 256 }, (_, code) =>
  [/[ \t\r\n\f\u00a0]/, /[A-Za-z_]/, /\d/, /[\w$#-]/, /[<>!.:-]/].reduce(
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
    return KEYWORDS.has(this.token);
  }

  advance(): void {
    this.budget.spend(4);
    this.previousEnd = this.end;
    this.start = this.skipSpace(this.end);
    this.token = this.scan(this.start);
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
    const { token, start, end, previousEnd } = this;
    const result = look();
    Object.assign(this, { token, start, end, previousEnd });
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
    return at < this.text.length && ((CLASSES[this.text.charCodeAt(at)] ?? 0) & kind) !== 0;
  }

  private skipSpace(at: number): number {
    const { text } = this;
    for (; at < text.length; at++) {
      if (this.is(SPACE, at)) continue;
      const code = text.charCodeAt(at);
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
    if (this.is(LETTER, start)) {
      // NuSMV reads `p->q` as `p- > q`, and then finds no `p-`.
      while (this.is(IN_NAME, end) && (text.charCodeAt(end) !== DASH || text.charCodeAt(end + 1) !== GREATER)) end++;
      this.end = end;
      return (end - start <= LONGEST_KEYWORD && KEYWORDS.get(text.slice(start, end))) || NAME;
    }
    if (this.is(DIGIT, start)) {
      WORD_PATTERN.lastIndex = start;
      if (this.is(LETTER, end) && WORD_PATTERN.test(text)) return ((this.end = WORD_PATTERN.lastIndex), WORD_CONSTANT);
      while (this.is(DIGIT, this.end)) this.end++;
      return NUMBER;
    }
    if (text.charCodeAt(start) === QUOTE) {
      while (end < text.length && text.charCodeAt(end) !== QUOTE && text[end] !== "\n") end++;
      if (text.charCodeAt(end) === QUOTE) return ((this.end = end + 1), NAME);
    }
    if (this.is(STARTS_LONG_SIGN, start)) {
      for (const sign of LONG_SIGNS) if (text.startsWith(sign, start)) return ((this.end = start + sign.length), sign);
    }
    if (this.takesForeignSigns) {
      for (const [sign, own] of FOREIGN_SIGNS)
        if (text.startsWith(sign, start)) return ((this.end = start + sign.length), own);
    }
    return text[start];
  }
}
