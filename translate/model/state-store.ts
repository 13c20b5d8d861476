import type { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { NONE } from "../../bes/base/int-list.js";
import type { State } from "./model.js";

const FIRST_SLOTS = 64;
/** Copying or hashing takes some milliseconds for so many. */
const WORDS_BETWEEN_POLLS = 1 << 20;
/** Finding a state's slot takes as long as hashing this many words. */
const SLOT_WORDS = 8;

function hashOf(vector: Int32Array, from: number, words: number): number {
  let hash = 0;
  for (let at = from, end = from + words; at < end; at++) {
    hash = Math.imul(hash ^ vector[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

function allocate(length: number, states: number): Int32Array {
  try {
    return new Int32Array(length);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LimitError(`no memory for more than ${states} states, whatever --max-states allows`);
  }
}

/**
 * Numbers vectors of `words` 32-bit words as 0, 1, 2, … in the order in which they come. A state costs its words and
 * 5 to 11 bytes of hash table. A LimitError leaves the store as it was.
 */
export class StateStore {
  count = 0;
  /** State s is data[s * words] up to data[(s + 1) * words]. `intern` and `repack` may replace the array. */
  data: Int32Array;
  /**
   * Linear probing, at most three quarters full. The bits of a slot under the mask (length - 1) hold the state plus
   * one, or 0 if it is free. The bits above hold those of the hash, which spares most comparisons of vectors.
   */
  private slots: Int32Array = new Int32Array(FIRST_SLOTS);
  private hashes = new Int32Array(0);

  /** `budget` gives the budget of the task in hand, whose `maxStates` bounds the count. */
  constructor(
    public words: number,
    private readonly budget: () => Budget,
  ) {
    this.data = new Int32Array(words * 16);
  }

  get bytes(): number {
    return 4 * (this.count * this.words + this.slots.length);
  }

  /** The number of the vector that starts at vector[from]. It is new if it equals `count` before the call. */
  intern(vector: Int32Array, from = 0): State {
    const hash = hashOf(vector, from, this.words);
    const state = this.search(vector, from, hash);
    return state === NONE ? this.add(vector, from, hash) : state;
  }

  /**
   * Interns the first `count` vectors, which lie end to end, and writes their numbers to `states`. A look-up mostly
   * waits for memory, twice; these passes let the processor wait for all at once.
   */
  internAll(vectors: Int32Array, count: number, states: Int32Array): void {
    if (count >= this.hashes.length) this.hashes = new Int32Array(2 * count + 1);
    const { slots, data, words, hashes } = this;
    const mask = slots.length - 1;
    for (let at = 0; at < count; at++) hashes[at] = hashOf(vectors, at * words, words);
    for (let at = 0; at < count; at++) states[at] = slots[hashes[at] & mask];
    let fetched = 0;
    for (let at = 0; at < count; at++) {
      const slot = states[at];
      if (slot !== 0 && ((slot ^ hashes[at]) & ~mask) === 0) fetched ^= data[((slot & mask) - 1) * words];
    }
    // Stored only so that the compiler keeps the reads.
    hashes[hashes.length - 1] = fetched;
    for (let at = 0; at < count; at++) {
      const state = this.search(vectors, at * words, hashes[at]);
      states[at] = state === NONE ? this.add(vectors, at * words, hashes[at]) : state;
    }
  }

  /** As `intern`, but gives NONE for a vector that is not stored. */
  find(vector: Int32Array, from = 0): State {
    return this.search(vector, from, hashOf(vector, from, this.words));
  }

  /** Copies a state's words to into[at] and onwards. */
  read(state: State, into: Int32Array, at = 0): void {
    const { data, words } = this;
    for (let word = 0, from = state * words; word < words; word++) into[at + word] = data[from + word];
  }

  /**
   * Changes the packing, and keeps the numbers. `convert` reads a state at old[from] and writes it at fresh[to], which
   * is zeroed. It must keep distinct states distinct.
   */
  repack(words: number, convert: (old: Int32Array, from: number, fresh: Int32Array, to: number) => void): void {
    const fresh = allocate(words * (this.count + (this.count >> 1) + 16), this.count);
    for (let state = 0; state < this.count; state++) convert(this.data, state * this.words, fresh, state * words);
    this.data = fresh;
    this.words = words;
    this.index(this.slots.fill(0));
  }

  private search(vector: Int32Array, from: number, hash: number): State {
    const { slots, data, words } = this;
    const mask = slots.length - 1;
    for (let at = hash & mask; ; at = (at + 1) & mask) {
      const slot = slots[at];
      if (slot === 0) return NONE;
      if (((slot ^ hash) & ~mask) !== 0) continue;
      const state = (slot & mask) - 1;
      const start = state * words;
      let word = 0;
      while (word < words && data[start + word] === vector[from + word]) word++;
      if (word === words) return state;
    }
  }

  private add(vector: Int32Array, from: number, hash: number): State {
    const { words, count: state } = this;
    const budget = this.budget();
    if (state >= budget.limits.maxStates) budget.enforce("maxStates", state + 1);
    const start = state * words;
    if (start + words > this.data.length) {
      const grown = allocate(2 * this.data.length, state);
      for (let done = 0; done < start; done += WORDS_BETWEEN_POLLS) {
        if (done > 0) budget.poll();
        grown.set(this.data.subarray(done, done + WORDS_BETWEEN_POLLS), done);
      }
      this.data = grown;
    }
    if (state >= 3 * (this.slots.length >> 2)) this.index(allocate(2 * this.slots.length, state), budget);
    const { data } = this;
    for (let word = 0; word < words; word++) data[start + word] = vector[from + word];
    place(this.slots, state, hash);
    return this.count++;
  }

  /** A `budget` may interrupt this, which leaves the old table in use. */
  private index(slots: Int32Array, budget?: Budget): void {
    const { data, words, count } = this;
    const period = Math.ceil(WORDS_BETWEEN_POLLS / (words + SLOT_WORDS));
    for (let state = 0; state < count; state++) {
      if (state % period === period - 1) budget?.poll();
      place(slots, state, hashOf(data, state * words, words));
    }
    this.slots = slots;
  }
}

function place(slots: Int32Array, state: State, hash: number): void {
  const mask = slots.length - 1;
  let at = hash & mask;
  while (slots[at] !== 0) at = (at + 1) & mask;
  slots[at] = (hash & ~mask) | (state + 1);
}
