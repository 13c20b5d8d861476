/** Something that is so in a state: a subformula's value, a fairness condition met, or a further line. */
export interface Annotation {
  readonly kind: "holds" | "fails" | "fair" | "detail";
  readonly text: string;
}

const QUOTED = /"(?:[^"\\]|\\.)*"/g;

/** True if the text ends with the bracket that closes its first one, as `(p & q)` and `ready(1)` do. */
function endsWithFirstBracket(text: string): boolean {
  const bare = text.replace(QUOTED, "");
  let depth = 0;
  for (const { 0: bracket, index } of bare.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth === 0) return index === bare.length - 1;
  }
  return false;
}

/** What the whole text negates, if it plainly does. */
function negated(text: string): string | undefined {
  if (!text.startsWith("!")) return undefined;
  const rest = text.slice(1);
  if (/^[\w.']+$/.test(rest) || rest.replace(QUOTED, '"') === '"') return rest;
  if (!/^[\w.']*\(/.test(rest) || !endsWithFirstBracket(rest)) return undefined;
  return rest.startsWith("(") ? rest.slice(1, -1) : rest;
}

/** "fails: !p" reads better as "holds: p". */
export function withoutNegation(annotation: Annotation): Annotation {
  const { kind } = annotation;
  const text = kind === "holds" || kind === "fails" ? negated(annotation.text) : undefined;
  return text === undefined ? annotation : withoutNegation({ kind: kind === "holds" ? "fails" : "holds", text });
}
