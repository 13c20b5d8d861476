import { withCapacity } from "../../../../bes/base/int-list.js";

/** Products up to this size can be added in pairs without rounding. */
const EXACT = 2 ** 52;
/** Adding a term to a new row takes as long as handling this many entries. */
const TERM_WORK = 4;
/** A column is rid of the rows that have left it when it is this many times as long as need be, unless it is short. */
const [MAX_COLUMN_WASTE, MIN_TIDIED_COLUMN] = [4, 16];

/** A number has grown too large for a double, or the tableau too large to be quick. The tableau is then of no further use. */
export class Overflow extends Error {}

/** `scale * basic = Σ factors[i] * variables[i]`, in whole numbers. The variables rise, and none of them is basic. */
export interface Row {
  basic: number;
  /** Positive. */
  scale: number;
  variables: number[];
  factors: number[];
  /** The value of the right side. */
  total: number;
}

/** Sparse linear equations over whole numbers, solved for their basic variables. The others have whole values. */
export class Tableau {
  /** By variable: its row if it is basic. */
  readonly rowOf: (Row | undefined)[] = [];
  /** By variable that is not basic. */
  readonly values: number[] = [];
  readonly occurrences: number[] = [];
  /** The rows whose total or basic variable has changed since they were last taken out. */
  readonly changed = new Set<Row>();
  entries = 0;
  /** The entries handled since this was last cleared. */
  work = 0;
  /** By variable: the rows that have it, and perhaps some that no longer do. */
  private readonly columns: Row[][] = [];
  /** By variable, for `addSum`, which leaves it all 0. */
  private sums: Float64Array = new Float64Array(0);

  addVariable(): number {
    this.values.push(0);
    this.occurrences.push(0);
    this.columns.push([]);
    return this.rowOf.push(undefined) - 1;
  }

  /** A new variable that equals the sum. */
  addSum(variables: readonly number[], factors: readonly number[]): number {
    const { rowOf } = this;
    let scale = 1;
    for (const variable of variables) {
      const own = rowOf[variable]?.scale ?? 1;
      scale = exact(scale * (own / gcd(scale, own)));
    }
    const sums = (this.sums = withCapacity(this.sums, rowOf.length));
    const met: number[] = [];
    const add = (variable: number, factor: number): void => {
      if (sums[variable] === 0) met.push(variable);
      sums[variable] = exact(sums[variable] + exact(factor));
    };
    for (let at = 0; at < variables.length; at++) {
      const definition = rowOf[variables[at]];
      const factor = exact(factors[at] * (scale / (definition?.scale ?? 1)));
      if (!definition) add(variables[at], factor);
      else definition.variables.forEach((inner, index) => add(inner, factor * definition.factors[index]));
      this.work += definition?.variables.length ?? 1;
    }
    const row: Row = { basic: this.addVariable(), scale, variables: [], factors: [], total: 0 };
    for (const variable of new Int32Array(met).sort()) {
      if (sums[variable] === 0) continue;
      this.enter(variable, row);
      row.variables.push(variable);
      row.factors.push(sums[variable]);
      sums[variable] = 0;
    }
    this.work += TERM_WORK * met.length;
    this.recompute((rowOf[row.basic] = row));
    return row.basic;
  }

  valueOf(variable: number): number {
    const row = this.rowOf[variable];
    return row ? row.total / row.scale : this.values[variable];
  }

  /** For a variable that is not basic. */
  assign(variable: number, value: number): void {
    const change = exact(value - this.values[variable]);
    const rows = [...new Set(this.columns[variable])].filter((row) => positionOf(row, variable) >= 0);
    this.values[variable] = value;
    this.columns[variable] = rows;
    this.work += 8 * rows.length;
    for (const row of rows) {
      row.total = exact(row.total + exact(change * row.factors[positionOf(row, variable)]));
      this.changed.add(row);
    }
  }

  /** Solves the row for `entering`. Its basic variable stops being one, and gets the value. */
  pivot(row: Row, entering: number, value: number): void {
    const { basic: leaving, variables, factors } = row;
    const at = positionOf(row, entering);
    const sign = Math.sign(factors[at]);
    const scale = Math.abs(factors[at]);
    variables.splice(at, 1);
    factors.splice(at, 1);
    this.leave(entering);
    for (let index = 0; index < factors.length; index++) factors[index] *= -sign;
    const to = ~positionOf(row, leaving);
    variables.splice(to, 0, leaving);
    factors.splice(to, 0, sign * row.scale);
    this.enter(leaving, row);
    row.basic = entering;
    row.scale = scale;
    this.rowOf[leaving] = undefined;
    this.rowOf[entering] = row;
    this.values[leaving] = value;
    this.recompute(row);
    for (const other of this.columns[entering].splice(0)) if (this.substitute(other, row)) this.recompute(other);
  }

  /** Replaces the basic variable of `definition` in the row. False if it does not occur. */
  private substitute(row: Row, definition: Row): boolean {
    const position = positionOf(row, definition.basic);
    if (position < 0) return false;
    const common = gcd(row.factors[position], definition.scale);
    const [own, other] = [definition.scale / common, row.factors[position] / common];
    const [ownVariables, otherVariables] = [row.variables, definition.variables];
    const variables: number[] = [];
    const factors: number[] = [];
    for (let i = 0, j = 0; i < ownVariables.length || j < otherVariables.length;) {
      const inOwn = j === otherVariables.length || (i < ownVariables.length && ownVariables[i] <= otherVariables[j]);
      const variable = inOwn ? ownVariables[i] : otherVariables[j];
      let factor = inOwn ? exact(own * row.factors[i++]) : 0;
      if (j < otherVariables.length && otherVariables[j] === variable) factor += exact(other * definition.factors[j++]);
      if (factor === 0 || variable === definition.basic) {
        this.leave(variable);
        continue;
      }
      if (!inOwn) this.enter(variable, row);
      variables.push(variable);
      factors.push(factor);
    }
    let divisor = (row.scale = exact(own * row.scale));
    for (let at = 0; at < factors.length && divisor > 1; at++) divisor = gcd(divisor, factors[at]);
    row.scale /= divisor;
    row.variables = variables;
    row.factors = divisor === 1 ? factors : factors.map((factor) => factor / divisor);
    this.work += 16 + ownVariables.length + otherVariables.length;
    return true;
  }

  private recompute(row: Row): void {
    const { variables, factors } = row;
    let total = 0;
    for (let at = 0; at < variables.length; at++)
      total = exact(total + exact(factors[at] * this.values[variables[at]]));
    row.total = total;
    this.work += variables.length;
    this.changed.add(row);
  }

  private enter(variable: number, row: Row): void {
    let column = this.columns[variable];
    if (column.length > MIN_TIDIED_COLUMN + MAX_COLUMN_WASTE * this.occurrences[variable]) {
      this.work += 8 * column.length;
      column = this.columns[variable] = [...new Set(column)].filter((each) => positionOf(each, variable) >= 0);
    }
    column.push(row);
    this.occurrences[variable]++;
    this.entries++;
  }

  private leave(variable: number): void {
    this.occurrences[variable]--;
    this.entries--;
  }
}

function exact(value: number): number {
  if (value >= EXACT || value <= -EXACT) throw new Overflow();
  return value;
}

export function gcd(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return Math.abs(a);
}

/** By bisection. If the row lacks the variable, the complement of the position where it belongs. */
function positionOf({ variables }: Row, variable: number): number {
  let low = 0;
  for (let high = variables.length; low < high;) {
    const middle = (low + high) >> 1;
    if (variables[middle] < variable) low = middle + 1;
    else high = middle;
  }
  return low < variables.length && variables[low] === variable ? low : ~low;
}
