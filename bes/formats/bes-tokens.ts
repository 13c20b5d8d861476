import { CLOSE, END, OPEN, SEMICOLON, Scanner, isDigit } from "./scanning/scanner.js";

export const KEYWORDS = ["mu", "nu", "true", "false", "val", "init", "pbes"] as const;

/** "other" is a byte that starts no token. */
export type Token =
  (typeof KEYWORDS)[number] | "name" | "(" | ")" | ";" | "=" | "!" | "&&" | "||" | "=>" | "end" | "other";

const PERCENT = 37;
const NAME_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 0x80 || /[\w']/.test(String.fromCharCode(byte))),
);

/** The tokens of a .bes file. The last one read runs from `from` up to `at`. */
export class BesTokens extends Scanner {
  from = 0;

  next(): Token {
    let byte = this.skipSpace();
    for (; byte === PERCENT; byte = this.skipSpace()) this.at = this.lineEnd();
    this.from = this.at;
    if (byte === END) return "end";
    if (NAME_BYTES[byte] && !isDigit(byte)) return this.word();
    this.at++;
    switch (byte) {
      case OPEN:
        return "(";
      case CLOSE:
        return ")";
      case SEMICOLON:
        return ";";
      case 0x21:
        return "!";
      case 0x26:
        return this.follows(0x26) ? "&&" : "other";
      case 0x7c:
        return this.follows(0x7c) ? "||" : "other";
      case 0x3d:
        return this.follows(0x3e) ? "=>" : "=";
      default:
        return "other";
    }
  }

  /** Reads the next token, which must be `token`. */
  need(token: Token, expected = `"${token}"`): void {
    if (this.next() !== token) throw this.expected(expected, this.from);
  }

  private follows(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  private word(): Token {
    const { bytes, from } = this;
    let at = from;
    while (NAME_BYTES[bytes[at]] && (bytes[at] !== 0xc2 || bytes[at + 1] !== 0xa0)) at++;
    this.at = at;
    this.peek();
    if (bytes[from] < 0x66 || at - from > 5) return "name";
    for (const keyword of KEYWORDS) {
      if (keyword.length !== at - from) continue;
      let index = 0;
      while (index < keyword.length && bytes[from + index] === keyword.charCodeAt(index)) index++;
      if (index === keyword.length) return keyword;
    }
    return "name";
  }
}
