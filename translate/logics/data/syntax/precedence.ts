import type { Syntax } from "./tree.js";

/** Loosest first. Binders have level 0. */
const LEVELS = ["=>", "||", "&&", "== !=", "< <= > >= in", "|>", "<|", "++", "+ -", "/ div mod", "*", "prefix", "."];
const LEVEL_OF = new Map(LEVELS.flatMap((signs, index) => signs.split(" ").map((sign) => [sign, index + 1])));

export const PREFIX_LEVEL = LEVELS.indexOf("prefix") + 1;

export function infixLevel({ kind, text }: Syntax): number {
  return LEVEL_OF.get(kind === "operator" ? text : kind) ?? 0;
}
