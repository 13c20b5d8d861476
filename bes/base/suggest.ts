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

/** `; the nearest is "send"`, to end a message about an unknown name, or "" if there is no known one. */
export function nearestHint(name: string, known: Iterable<string>): string {
  const comparable = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const distance = editDistance(comparable(name), comparable(candidate));
    if (candidate !== "" && distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? "" : `; the nearest is "${nearest}"`;
}
