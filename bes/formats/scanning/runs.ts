import { IntList } from "../../base/int-list.js";

/** Says whom the rows of some columns belong to, by runs of rows with one owner. Sorted rows cost nothing each. */
export class Runs {
  readonly owners: IntList;
  /** The first row of each run. */
  readonly firsts: IntList;

  constructor(capacity?: number) {
    this.owners = new IntList(capacity);
    this.firsts = new IntList(capacity);
  }

  begin(owner: number, row: number): void {
    this.owners.push(owner);
    this.firsts.push(row);
  }

  /**
   * Sorts the columns by owner, stably, in linear time. The rows of owner o are then those from start[o] up to, not
   * including, start[o + 1]. Columns that are in order already are not copied.
   */
  group(ownerCount: number, columns: Int32Array[]): { start: Int32Array; columns: Int32Array[] } {
    const runs = this.owners.length;
    const owners = this.owners.items;
    const firsts = this.firsts.items;
    const rows = columns[0].length;
    const endOf = (run: number): number => (run + 1 < runs ? firsts[run + 1] : rows);
    const start = new Int32Array(ownerCount + 1);
    let ordered = true;
    for (let run = 0; run < runs; run++) {
      start[owners[run] + 1] += endOf(run) - firsts[run];
      if (run > 0 && owners[run] < owners[run - 1]) ordered = false;
    }
    for (let owner = 0; owner < ownerCount; owner++) start[owner + 1] += start[owner];
    const sorted = (column: Int32Array): Int32Array => {
      const result = new Int32Array(rows);
      const next = start.slice();
      for (let run = 0; run < runs; run++) {
        for (let row = firsts[run], end = endOf(run); row < end; row++) result[next[owners[run]]++] = column[row];
      }
      return result;
    };
    return { start, columns: ordered ? columns : columns.map(sorted) };
  }
}
