/** Stands for `row[0] + row[1] x1 + row[2] x2 + … >= 0`. Its entries are whole numbers. */
export type Row = Float64Array;

/** Entries up to this size can be multiplied in pairs and subtracted without rounding. */
const EXACT = 2 ** 52;

/**
 * True if it is proved that no x >= 0 satisfies all rows. This is the simplex method with Bland's rule, on whole
 * numbers, so no rounding can make a proof. It gives up where a number would be inexact. It tells `spend` how many
 * operations come next. The rows given are not changed.
 */
export function isInfeasible(given: readonly Row[], spend: (operations: number) => void): boolean {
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
    const support: number[] = [];
    for (let at = 0; at < width; at++) if (pivot[at] !== 0) support.push(at);
    for (let other = 0; other < rows.length; other++) {
      if (other === row || rows[other][column] === 0) continue;
      spend(width);
      const substituted = substitute(rows[other], pivot, support, column);
      if (!substituted) return false;
      rows[other] = substituted;
    }
    spend(width + rows.length);
    rows[row] = pivot.slice();
    for (const at of support) rows[row][at] = at === column ? 1 : -pivot[at];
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

/**
 * The row with the pivot row's own value in place of the column's variable, scaled to whole numbers. `support` lists
 * the pivot row's columns that are not 0.
 */
function substitute(row: Row, pivot: Row, support: readonly number[], column: number): Row | undefined {
  const scale = pivot[column];
  const factor = row[column];
  const result = row.slice();
  if (scale !== 1)
    for (let at = 0; at < row.length; at++) if (Math.abs((result[at] *= scale)) >= EXACT) return undefined;
  for (const at of support) {
    const taken = factor * pivot[at];
    if (Math.abs(result[at]) >= EXACT || Math.abs(taken) >= EXACT) return undefined;
    result[at] -= taken;
  }
  result[column] = factor;
  let divisor = Math.abs(factor);
  for (let at = 0; at < row.length && divisor !== 1; at++) {
    for (let rest = Math.abs(result[at]); rest !== 0;) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor === 1 ? result : result.map((entry) => entry / divisor);
}
