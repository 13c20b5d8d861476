const WORD_END = /[\p{L}\p{N}\p{M}_']$/u;
const WORD_START = /^[\p{L}\p{N}\p{M}_']/u;

/** A space counts only between two words or numbers, as in `move 11 2`. */
function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, (space, at: number) => {
    const end = at + space.length;
    return WORD_END.test(text.slice(Math.max(at - 2, 0), at)) && WORD_START.test(text.slice(end, end + 2)) ? " " : "";
  });
}

/** The parts of a multi-action `a|b(1, x)`, without needless spaces, in written order. */
export function actionParts(action: string): string[] {
  const text = withoutSpaces(action);
  const parts: string[] = [];
  let depth = 0;
  let from = 0;
  for (let at = 0; at < text.length; at++) {
    if ("([{".includes(text[at])) depth++;
    else if (")]}".includes(text[at])) depth--;
    else if (text[at] === "|" && depth === 0) {
      parts.push(text.slice(from, at));
      from = at + 1;
    }
  }
  return [...parts, text.slice(from)];
}

/** Two actions match if these are equal: needless spaces and the order within a multi-action do not count. */
export function canonicalAction(action: string): string {
  return actionParts(action).sort().join("|");
}

/** Tells whether an action is `tau` or one of the further labels that count as it. */
export function silenceTest(further: readonly string[] = []): (action: string) => boolean {
  const silent = new Set(["tau", ...further.map(canonicalAction)]);
  return (action) => silent.has(canonicalAction(action));
}
