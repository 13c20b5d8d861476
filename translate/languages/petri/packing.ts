import { NONE } from "../../../bes/base/int-list.js";
import { MAX_TOKENS, type Marking, type Net } from "./net.js";

/** The widest field. A place that needs more keeps the rest of its count in a word of its own. */
const FIELD_BITS = 30;
const FIELD_RANGE = 2 ** FIELD_BITS;
/** Places that start empty are given at most this many bits, until they need more. */
const GUESSED_BITS = 8;
/** After so many widenings, places of one width grow together, which bounds how often a store is repacked. */
const SINGLE_WIDENINGS = 3;

const bitsFor = (count: number): number => count.toString(2).length;

/** Where each place's count lies in a vector of 32-bit words. No field crosses a word. */
export class Packing {
  readonly words: number;
  /** By place: the most tokens that fit. */
  readonly capacity: Float64Array;
  /** True if a count is split over two words. Otherwise a transition's effect is one addition a word. */
  readonly split: boolean;
  readonly word: Int32Array;
  readonly shift: Int32Array;
  /** Word w holds the places from firstIn[w] up to firstIn[w + 1], leaving high words aside. */
  readonly firstIn = [0];
  readonly mask: Int32Array;
  private readonly highWord: Int32Array;

  private constructor(
    private readonly bits: Int32Array,
    private readonly widenings: number,
  ) {
    this.capacity = Float64Array.from(bits, (width) => (width > FIELD_BITS ? MAX_TOKENS : 2 ** width - 1));
    this.mask = bits.map((width) => 2 ** Math.min(width, FIELD_BITS) - 1);
    this.word = new Int32Array(bits.length);
    this.shift = new Int32Array(bits.length);
    let [word, used] = [0, 0];
    for (const [place, wanted] of bits.entries()) {
      const width = Math.min(wanted, FIELD_BITS);
      if (used + width > 32) [word, used] = [this.firstIn.push(place) - 1, 0];
      this.word[place] = word;
      this.shift[place] = used;
      used += width;
    }
    this.firstIn.push(bits.length);
    this.highWord = bits.map((width) => (width > FIELD_BITS ? ++word : NONE));
    this.split = bits.some((width) => width > FIELD_BITS);
    this.words = word + 1;
  }

  /** Guesses that any place may get as many tokens as the fullest has at the start. */
  static guess({ initial }: Net): Packing {
    const usual = Math.min(GUESSED_BITS, bitsFor(initial.reduce((most, count) => Math.max(most, count), 1)));
    return new Packing(
      Int32Array.from(initial, (count) => Math.max(usual, bitsFor(count))),
      0,
    );
  }

  fits(marking: Marking): boolean {
    for (let place = 0; place < marking.length; place++) if (marking[place] > this.capacity[place]) return false;
    return true;
  }

  /** A packing that holds all that this one does, and the marking. */
  widened(marking: Marking): Packing {
    const outgrown = (place: number): boolean => marking[place] > this.capacity[place];
    const together = new Set(this.widenings < SINGLE_WIDENINGS ? [] : this.bits.filter((_, place) => outgrown(place)));
    const doubled = (width: number): number => (width < FIELD_BITS ? Math.min(2 * width, FIELD_BITS) : width);
    const bits = this.bits.map((width, place) =>
      outgrown(place) || together.has(width) ? Math.max(doubled(width), bitsFor(marking[place])) : width,
    );
    return new Packing(bits, this.widenings + 1);
  }

  private tokens(data: Int32Array, from: number, place: number): number {
    const low = (data[from + this.word[place]] >>> this.shift[place]) & this.mask[place];
    return this.split && this.highWord[place] !== NONE ? low + FIELD_RANGE * data[from + this.highWord[place]] : low;
  }

  unpack(data: Int32Array, from: number, marking: Marking): void {
    for (let place = 0; place < marking.length; place++) marking[place] = this.tokens(data, from, place);
  }

  /** The marking must fit. */
  pack(marking: Marking, data: Int32Array, to: number): void {
    for (let word = 0; word < this.words; word++) data[to + word] = 0;
    for (let place = 0; place < marking.length; place++) {
      data[to + this.word[place]] |= (marking[place] & this.mask[place]) << this.shift[place];
      if (this.highWord[place] !== NONE) data[to + this.highWord[place]] = Math.floor(marking[place] / FIELD_RANGE);
    }
  }
}

/** Unpacks one vector after another, and touches only the words in which it differs from the last. */
export class Unpacker {
  readonly marking: Marking;
  private packing: Packing | undefined;
  private last = new Int32Array(0);

  constructor(places: number) {
    this.marking = new Float64Array(places);
  }

  read(packing: Packing, data: Int32Array, from: number): void {
    const { marking } = this;
    if (packing.split) return packing.unpack(data, from, marking);
    if (packing !== this.packing) {
      this.packing = packing;
      this.last = new Int32Array(packing.words);
      marking.fill(0);
    }
    const { last } = this;
    const { firstIn, shift, mask } = packing;
    for (let word = 0; word < last.length; word++) {
      const bits = data[from + word];
      if (bits === last[word]) continue;
      last[word] = bits;
      for (let place = firstIn[word], end = firstIn[word + 1]; place < end; place++)
        marking[place] = (bits >>> shift[place]) & mask[place];
    }
  }
}
