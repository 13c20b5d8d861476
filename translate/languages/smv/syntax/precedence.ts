/** Loosest first. Unary temporal operators come between U and the comparisons; `!` and `-` bind tightest. */
const LEVELS = "->, <->, ?, | xor xnor, &, U V S T, = != < > <= >=, in, union, .., << >>, + -, * / mod, ::".split(", ");
const LEVEL_OF = new Map(LEVELS.flatMap((symbols, level) => symbols.split(" ").map((symbol) => [symbol, level])));

/** -1 for what is no infix operator. */
export function precedence(symbol: string): number {
  return LEVEL_OF.get(symbol) ?? -1;
}
