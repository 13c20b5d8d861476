/** Operators as textbooks and Spin spell them, and the past operators, whose letters are common names too. */
export const PREFIX_WORDS = new Map<string, "not" | "X" | "F" | "G" | "Y" | "Z" | "O" | "H">([
  ["not", "not"],
  ["NOT", "not"],
  ["next", "X"],
  ["eventually", "F"],
  ["always", "G"],
  ...(["Y", "Z", "O", "H"] as const).map((letter) => [letter, letter] as const),
]);

export const INFIX_WORDS = new Map<string, "and" | "or" | "implies" | "iff" | "U" | "W" | "R" | "S" | "T">([
  ["and", "and"],
  ["AND", "and"],
  ["or", "or"],
  ["OR", "or"],
  ["implies", "implies"],
  ["iff", "iff"],
  ["equivalent", "iff"],
  ["until", "U"],
  ["stronguntil", "U"],
  ["weakuntil", "W"],
  ["release", "R"],
  ["S", "S"],
  ["T", "T"],
]);

/** True for a word that is a name only in some places or for some models, and so is quoted in printed formulas. */
export function isKeyword(word: string): boolean {
  return PREFIX_WORDS.has(word) || INFIX_WORDS.has(word) || /^(true|false|tt|ff|present|xn?or)$/.test(word);
}

/** Decides which words of one text are operators. A name of the model wins wherever the text can be read with it. */
export class Words {
  constructor(
    private readonly text: string,
    readonly hasName: (word: string) => boolean = () => false,
  ) {}

  /** The word at `at` is followed by an operand. */
  isPrefix(word: string, at: number): boolean {
    if (!PREFIX_WORDS.has(word)) return false;
    const end = at + word.length;
    if (this.endsLine(end)) return word.length > 1 && !this.hasName(word);
    if (!"([".includes(this.text[end])) return true;
    // `H(1)` is a name with an argument, and `next(x)` is SMV's.
    return word !== "next" && !/\d/.test(this.text[end + 1]) && !this.hasName(word);
  }

  /** The word at `at` follows an operand. At the start of a line, it may also begin the next formula. */
  isInfix(word: string, at: number): boolean {
    if (!INFIX_WORDS.has(word)) return false;
    let before = at - 1;
    while (/[^\S\n]/.test(this.text[before])) before--;
    if (this.text[before] !== "\n") return true;
    return !this.hasName(word) && (word.length > 1 || !this.endsLine(at + 1));
  }

  /** Spot reads `GFa` as `G F a`. Gives the length of the operators, or 0 unless the model has only the rest. */
  gluedOperators(text: string): number {
    const [name] = text.split(/[([]/, 1);
    if (!/^[AEXFG]./.test(name) || this.hasName(name)) return 0;
    for (let length = 1; length < name.length && "AEXFG".includes(name[length - 1]); length++) {
      if (/^[\p{L}_]/u.test(name.slice(length)) && this.hasName(name.slice(length))) return length;
    }
    return 0;
  }

  private endsLine(at: number): boolean {
    const rest = /[^\S\n]*(\n|$|[%#]|--|\/\/)/y;
    rest.lastIndex = at;
    return rest.test(this.text);
  }
}
