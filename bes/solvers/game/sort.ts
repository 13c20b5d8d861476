import { lowestBit } from "../../base/bits.js";

const SHORT = 24;

/** Sorts variables by falling priority, stably and in linear time: a radix sort with digits no wider than needed. */
export class PrioritySorter {
  private readonly counts = new Int32Array(1 << 11);

  constructor(private readonly priorities: Int32Array) {}

  /** Sorts variables[from..to), and overwrites the same range of `spare`. */
  sort(variables: Int32Array, spare: Int32Array, from: number, to: number): void {
    const { priorities } = this;
    if (to - from <= SHORT) return this.insertionSort(variables, from, to);
    let highest = 0;
    for (let index = from; index < to; index++) highest = Math.max(highest, priorities[variables[index]]);
    const bits = 32 - Math.clz32(highest);
    const passes = Math.ceil(bits / Math.min(11, 33 - Math.clz32(to - from)));
    const width = Math.ceil(bits / passes);
    for (let pass = 0; pass < passes; pass++) {
      if (pass % 2 === 0) this.distribute(variables, spare, from, to, pass * width, (1 << width) - 1);
      else this.distribute(spare, variables, from, to, pass * width, (1 << width) - 1);
    }
    if (passes % 2 === 1) for (let index = from; index < to; index++) variables[index] = spare[index];
  }

  private distribute(
    input: Int32Array,
    output: Int32Array,
    from: number,
    to: number,
    shift: number,
    mask: number,
  ): void {
    const { priorities, counts } = this;
    counts.fill(0, 0, mask + 1);
    for (let index = from; index < to; index++) counts[(priorities[input[index]] >> shift) & mask]++;
    for (let digit = mask, next = from; digit >= 0; digit--) {
      const count = counts[digit];
      counts[digit] = next;
      next += count;
    }
    for (let index = from; index < to; index++) {
      output[counts[(priorities[input[index]] >> shift) & mask]++] = input[index];
    }
  }

  private insertionSort(variables: Int32Array, from: number, to: number): void {
    const { priorities } = this;
    for (let index = from + 1; index < to; index++) {
      const variable = variables[index];
      let hole = index;
      for (; hole > from && priorities[variables[hole - 1]] < priorities[variable]; hole--) {
        variables[hole] = variables[hole - 1];
      }
      variables[hole] = variable;
    }
  }
}

/** Sorts the distinct variables[from..to) by number, through a bit set that is empty before and after. */
export function sortByNumber(variables: Int32Array, from: number, to: number, bits: Int32Array): void {
  for (let index = from; index < to; index++) bits[variables[index] >> 5] |= 1 << variables[index];
  for (let word = 0; from < to; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
      variables[from++] = (word << 5) | lowestBit(rest);
    }
    bits[word] = 0;
  }
}
