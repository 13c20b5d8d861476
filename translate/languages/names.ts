import { NONE, withCapacity } from "../../bes/base/int-list.js";
import { ByteTable } from "../../bes/formats/scanning/byte-table.js";

const MOST_STEMS = 4;
const MOST_DIGITS = 7;
/** No UTF-8 holds this byte. It begins a name that is kept as JSON escapes. */
const ILL_FORMED = 0xff;
const encoder = new TextEncoder();

/** The names that are one stem and then a number, as `s17` is. */
interface Series {
  readonly stem: Uint8Array;
  /** By that number, outside the run: the name's own number plus 1, or 0. */
  entries: Int32Array;
  /** The run: numbers from `runStart` up to `runEnd` came first and in order. Each name's own is that plus `offset`. */
  runStart: number;
  runEnd: number;
  offset: number;
}

function addToSeries(series: Series, counter: number, index: number): number {
  if (series.runStart === series.runEnd) {
    series.runStart = series.runEnd = counter;
    series.offset = index - counter;
  }
  if (counter === series.runEnd && index === counter + series.offset) series.runEnd++;
  else {
    series.entries = withCapacity(series.entries, counter + 1);
    series.entries[counter] = index + 1;
  }
  return index;
}

/**
 * Numbers names, given as bytes or within a string. Programs mostly name states by a stem and a counter, so the names of
 * the first few such series are found through an array, which misses the cache once where hashing misses it three times.
 * A series' first names need no look-up at all, as far as they came in order.
 */
export class NameTable {
  private readonly table = new ByteTable();
  private readonly series: Series[] = [];
  /** The names with half of a surrogate pair, which their bytes do not give back. */
  private readonly illFormed = new Map<number, string>();
  private bytes = new Uint8Array(64);
  private view = new DataView(this.bytes.buffer);

  get size(): number {
    return this.table.size;
  }

  text(index: number): string {
    return this.illFormed.get(index) ?? this.table.text(index);
  }

  /** `view` shows the same bytes, and has four to spare at its end. */
  internBytes(bytes: Uint8Array, view: DataView, from: number, to: number): number {
    return this.inSeries(bytes, view, from, to, true) ?? this.table.intern(view, from, to);
  }

  internText(text: string, from = 0, to = text.length): number {
    const length = this.encode(text, from, to);
    const index = this.internBytes(this.bytes, this.view, 0, length);
    if (length > 0 && this.bytes[0] === ILL_FORMED) this.illFormed.set(index, text.slice(from, to));
    return index;
  }

  /** NONE for a name that is not here. */
  numberOf(text: string, from = 0, to = text.length): number {
    const length = this.encode(text, from, to);
    return this.inSeries(this.bytes, this.view, 0, length, false) ?? this.table.numberOf(this.view, 0, length);
  }

  *texts(include: (index: number) => boolean = () => true): Generator<string> {
    for (let index = 0; index < this.size; index++) if (include(index)) yield this.text(index);
  }

  /** Undefined if the name belongs to no series. */
  private inSeries(bytes: Uint8Array, view: DataView, from: number, to: number, adds: boolean): number | undefined {
    let stemEnd = to;
    while (stemEnd > from && (bytes[stemEnd - 1] - /* 0 */ 0x30) >>> 0 < 10) stemEnd--;
    const digits = to - stemEnd;
    if (digits === 0 || digits > MOST_DIGITS || (digits > 1 && bytes[stemEnd] === 0x30)) return undefined;
    const series = this.seriesOf(bytes, from, stemEnd, adds);
    if (!series) return undefined;
    let counter = 0;
    for (let at = stemEnd; at < to; at++) counter = 10 * counter + bytes[at] - 0x30;
    if (counter >= series.runStart && counter < series.runEnd) return counter + series.offset;
    if (counter < series.entries.length && series.entries[counter] !== 0) return series.entries[counter] - 1;
    return adds ? addToSeries(series, counter, this.table.add(view, from, to)) : NONE;
  }

  private seriesOf(bytes: Uint8Array, from: number, to: number, adds: boolean): Series | undefined {
    const { series } = this;
    for (let index = 0; index < series.length; index++) {
      const { stem } = series[index];
      let same = 0;
      while (same < stem.length && stem[same] === bytes[from + same]) same++;
      if (same === stem.length && same === to - from) return series[index];
    }
    if (!adds || series.length === MOST_STEMS) return undefined;
    series.push({ stem: bytes.slice(from, to), entries: new Int32Array(16), runStart: 0, runEnd: 0, offset: 0 });
    return series[series.length - 1];
  }

  private encode(text: string, from: number, to: number): number {
    if (6 * (to - from) + 8 > this.bytes.length) {
      this.bytes = new Uint8Array(12 * (to - from) + 8);
      this.view = new DataView(this.bytes.buffer);
    }
    const { bytes } = this;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f) return this.encodeUnicode(text.slice(from, to));
      bytes[at - from] = code;
    }
    return to - from;
  }

  private encodeUnicode(name: string): number {
    if (!/\p{Surrogate}/u.test(name)) return encoder.encodeInto(name, this.bytes).written;
    this.bytes[0] = ILL_FORMED;
    return 1 + encoder.encodeInto(JSON.stringify(name).slice(1, -1), this.bytes.subarray(1)).written;
  }
}

/** A map from names that keeps no strings. With many names it is several times faster than a Map. */
export class NameMap<Value> {
  /** In the order in which they were added. */
  readonly values: Value[] = [];
  readonly names = new NameTable();

  get(name: string): Value | undefined {
    const index = this.names.numberOf(name);
    return index === NONE ? undefined : this.values[index];
  }

  /** False, and nothing changes, if the name is taken. */
  add(name: string, value: Value): boolean {
    return this.names.internText(name) === this.values.length && this.values.push(value) > 0;
  }
}
