/** Edit distance, in which swapping two neighbours is one edit (Damerau and Levenshtein). */
function editDistance(left: string, right: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const substitution = last[column - 1] + Number(left[row - 1] !== right[column - 1]);
      const swapped =
        row > 1 && column > 1 && left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      const swap = swapped ? beforeLast[column - 2] + 1 : Infinity;
      current.push(Math.min(last[column] + 1, current[column - 1] + 1, substitution, swap));
    }
    [beforeLast, last] = [last, current];
  }
  return last[right.length];
}

const COMPARED_LENGTH = 60;
const MOST_COMPARED = 50_000;

/** The edit distance if it is small enough for a slip of the pen: about one character in three. Otherwise Infinity. */
function slips(left: string, right: string): number {
  const longest = Math.max(left.length, right.length);
  const allowed = Math.min(Math.floor((longest + 1) / 3), 3);
  const distance = Math.abs(left.length - right.length) > allowed ? Infinity : editDistance(left, right);
  if (distance <= allowed) return distance;
  const isAbbreviation = Math.min(left.length, right.length) >= 3 && (left.startsWith(right) || right.startsWith(left));
  return isAbbreviation ? allowed + 1 : Infinity;
}

/**
 * `; the nearest is "send"`, to end a message about an unknown name, or "" if no known one is near. What stands before
 * any arguments counts first, so `deliver` finds `deliver(tea)`.
 */
export function nearestHint(name: string, known: Iterable<string>): string {
  const comparable = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const headOf = (text: string): string => text.split("(", 1)[0];
  const wanted = comparable(name);
  let nearest: string | undefined;
  let least = Infinity;
  let compared = 0;
  for (const candidate of known) {
    if (compared++ === MOST_COMPARED) break;
    const text = comparable(candidate);
    const ofHeads = candidate === "" ? Infinity : (COMPARED_LENGTH + 1) * slips(headOf(wanted), headOf(text));
    const distance = ofHeads < least ? ofHeads + editDistance(wanted, text) : Infinity;
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? "" : `; the nearest is "${nearest}"`;
}
