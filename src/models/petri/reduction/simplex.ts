/** Stands for `row[0] + row[1] x1 + row[2] x2 + … >= 0`. Its entries are whole numbers. */
export type Row = Float64Array;

/** Entries up to this size can be multiplied in pairs and subtracted without rounding. */
const EXACT = 2 ** 52;

/**
 * True if it is proved that no x >= 0 satisfies all rows. This is the simplex method with Bland's rule, on whole
 * numbers, so no rounding can make a proof. It gives up where a number would be inexact, or when `afford` refuses
 * the next so many operations. The rows given are not changed.
 */
export function isInfeasible(given: readonly Row[], afford: (operations: number) => boolean): boolean {
  const rows = [...given];
  const width = rows[0]?.length ?? 0;
  const columnVariables = Array.from({ length: width }, (_, column) => column);
  const rowVariables = rows.map((_, row) => width + row);
  for (;;) {
    const row = leastWhere(rowVariables, (each) => rows[each][0] < 0);
    if (row < 0) return false;
    const pivot = rows[row];
    const column = leastWhere(columnVariables, (each) => pivot[each] > 0);
    if (column < 0) return true;
    for (const [other, entries] of rows.entries()) {
      if (other === row || entries[column] === 0) continue;
      const substituted = afford(width) && substitute(entries, pivot, column);
      if (!substituted) return false;
      rows[other] = substituted;
    }
    if (!afford(width + rows.length)) return false;
    rows[row] = pivot.map((entry, each) => (each === column ? 1 : -entry));
    [rowVariables[row], columnVariables[column]] = [columnVariables[column], rowVariables[row]];
  }
}

/** The position of the least variable among those that qualify, or -1. */
function leastWhere(variables: readonly number[], qualifies: (position: number) => boolean): number {
  let best = -1;
  for (let at = 0; at < variables.length; at++)
    if (qualifies(at) && (best < 0 || variables[at] < variables[best])) best = at;
  return best;
}

/** The row with the pivot row's own value in place of the column's variable, scaled to whole numbers. */
function substitute(row: Row, pivot: Row, column: number): Row | undefined {
  const result = new Float64Array(row.length);
  const [scale, factor] = [pivot[column], row[column]];
  let divisor = Math.abs(factor);
  for (let at = 0; at < row.length; at++) {
    const kept = scale * row[at];
    const taken = factor * pivot[at];
    if (Math.abs(kept) >= EXACT || Math.abs(taken) >= EXACT) return undefined;
    result[at] = kept - taken;
    for (let rest = Math.abs(result[at]); divisor !== 1 && rest !== 0;) [divisor, rest] = [rest, divisor % rest];
  }
  result[column] = factor;
  return divisor === 1 ? result : result.map((entry) => entry / divisor);
}
