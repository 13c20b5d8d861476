import { NONE } from "../../../../bes/base/int-list.js";
import { NameTable } from "../../names.js";

/**
 * Every value but a word is a 32-bit integer. FALSE and TRUE are 0 and 1, and symbolic constants take the numbers from
 * FIRST_SYMBOL up, below every integer.
 */
export const FIRST_SYMBOL = -(2 ** 31);
export const LEAST_INTEGER = -2_100_000_000;
export const GREATEST_INTEGER = 2 ** 31 - 1;

/** "mixed" has both integers and symbolic constants. */
export type ValueType = "boolean" | "integer" | "symbolic" | "mixed" | WordType;
type WordType = `${"signed" | "unsigned"} word[${number}]`;

export const wordType = (signed: boolean, width: number): WordType =>
  `${signed ? "signed" : "unsigned"} word[${width}]`;
export const isWord = (type: ValueType): type is WordType => type[type.length - 1] === "]";
export const isSigned = (type: ValueType): boolean => type.startsWith("signed");

/** A variable of a word type is stored in cells of this many bits, lowest first. */
export const CELL_BITS = 30;

export class Symbols {
  readonly names = new NameTable();
  readonly yielding = new Set<string>();

  declare(name: string): number {
    return (FIRST_SYMBOL + this.names.internText(name)) | 0;
  }

  /** The name of a process is a constant too, but yields to a variable of that name. */
  declareProcess(name: string): number {
    if (this.find(name) === undefined) this.yielding.add(name);
    return this.declare(name);
  }

  find(name: string): number | undefined {
    const number = this.names.numberOf(name);
    return number === NONE ? undefined : (FIRST_SYMBOL + number) | 0;
  }

  show(value: number, type: ValueType): string {
    if (type === "boolean") return value ? "TRUE" : "FALSE";
    return value < LEAST_INTEGER ? this.names.text(value - FIRST_SYMBOL) : String(value);
  }
}

const LONGEST_TABLE = 4096;

/** The values of a variable, numbered from 0 in rising order. */
export class Domain {
  static readonly BOOLEAN = new Domain("boolean", 0, 1);
  readonly size: number;
  /** The values as disjoint intervals: low, high, low, high, … */
  readonly intervals: readonly number[];
  private readonly indices?: Int16Array | Map<number, number>;

  /** `sparse` lists the values, if some between `low` and `high` are missing. */
  constructor(
    readonly type: ValueType,
    readonly low: number,
    readonly high: number,
    readonly sparse?: readonly number[],
  ) {
    this.size = sparse?.length ?? high - low + 1;
    this.intervals = sparse?.flatMap((value) => [value, value]) ?? [low, high];
    if (!sparse) return;
    if (high - low < LONGEST_TABLE) {
      const table = (this.indices = new Int16Array(high - low + 1).fill(-1));
      sparse.forEach((value, index) => (table[value - low] = index));
    } else this.indices = new Map(sparse.map((value, index) => [value, index]));
  }

  static of(type: ValueType, members: readonly number[]): Domain {
    const isRising = members.every((value, at) => at === 0 || members[at - 1] < value);
    const values = isRising ? members : [...new Set(members)].sort((left, right) => left - right);
    const [low, high] = [values[0], values[values.length - 1]];
    return new Domain(type, low, high, high - low + 1 === values.length ? undefined : values);
  }

  /** -1 for a value outside the domain. */
  indexOf(value: number): number {
    if (value < this.low || value > this.high) return -1;
    const { indices } = this;
    if (indices === undefined) return value - this.low;
    return indices instanceof Int16Array ? indices[value - this.low] : (indices.get(value) ?? -1);
  }

  /** True if some value lies from `low` to `high`, which are within the domain's own bounds or else crossed. */
  meets(low: number, high: number): boolean {
    if (low > high || !this.sparse) return low <= high;
    return low === high ? this.indexOf(low) >= 0 : this.sparse.some((value) => value >= low && value <= high);
  }

  /** The least number from `low` on that is no value. Beyond `high` it need not be exact. */
  firstOutside(low: number, high: number): number {
    if (!this.sparse) return low < this.low || low > this.high ? low : this.high + 1;
    while (low <= high && this.indexOf(low) >= 0) low++;
    return low;
  }

  spans({ low, high }: Pick<Domain, "low" | "high">): boolean {
    return this.firstOutside(low, high) > high;
  }

  /** True if it has all the values of some intervals: low, high, low, high, … */
  includes(intervals: readonly number[]): boolean {
    return intervals.every((low, at) => at % 2 === 1 || this.firstOutside(low, intervals[at + 1]) > intervals[at + 1]);
  }

  valueAt(index: number): number {
    return this.sparse ? this.sparse[index] : this.low + index;
  }

  describe(symbols: Symbols): string {
    if (this.type === "integer" && !this.sparse) return `${this.low}..${this.high}`;
    const shown = Array.from({ length: Math.min(this.size, 12) }, (_, at) => symbols.show(this.valueAt(at), this.type));
    return `{${shown.join(", ")}${this.size > shown.length ? ", …" : ""}}`;
  }
}
