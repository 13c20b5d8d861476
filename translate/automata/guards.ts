import type { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";

/** A Boolean function of letters. Equal functions are equal numbers, and the lowest bit negates. */
export type Guard = number;
export const NEVER: Guard = 0;
export const ALWAYS: Guard = 1;

/** A conjunction of letters, each with its value. */
export type Cube = readonly (readonly [letter: number, value: boolean])[];

const PAIR = 2 ** 26;
const MOST_NODES = 2 ** 24;
const MOST_CACHE_BITS = 20;
const ENTRY = 3;
const NODES_PER_STATE = 40;

export function guardLimitError(): LimitError {
  return new LimitError("an automaton's edges and guards have grown too large; raise --max-automaton");
}

/** Reduced ordered binary decision diagrams (Bryant) with complemented edges. Lower letters are tested first. */
export class Guards {
  private readonly letters = [MOST_NODES];
  private readonly lows = [NEVER];
  private readonly highs = [NEVER];
  private readonly unique: Map<number, Guard>[] = [];
  /** Recent conjunctions by hash: both operands, then the result. It grows with the work done. */
  private cacheBits = 6;
  private cache = new Int32Array(ENTRY << this.cacheBits);
  private misses = 0;

  constructor(readonly budget: Budget) {}

  letter(letter: number): Guard {
    return this.decision(letter, NEVER, ALWAYS);
  }

  not(guard: Guard): Guard {
    return guard ^ 1;
  }

  and(left: Guard, right: Guard): Guard {
    if (left > right) return this.and(right, left);
    if (left === NEVER || left === (right ^ 1)) return NEVER;
    if (left === ALWAYS || left === right) return right;
    const known = this.slot(left, right);
    if (this.cache[known] === left && this.cache[known + 1] === right) return this.cache[known + 2];
    this.budget.spend(8);
    const top = Math.min(this.top(left), this.top(right));
    const low = this.and(this.branch(left, top, false), this.branch(right, top, false));
    const result = this.decision(top, low, this.and(this.branch(left, top, true), this.branch(right, top, true)));
    if (++this.misses > this.cache.length && this.cacheBits < MOST_CACHE_BITS) {
      this.cache = new Int32Array(ENTRY << (this.cacheBits += 2));
    }
    const slot = this.slot(left, right);
    this.cache[slot] = left;
    this.cache[slot + 1] = right;
    this.cache[slot + 2] = result;
    return result;
  }

  or(left: Guard, right: Guard): Guard {
    return this.and(left ^ 1, right ^ 1) ^ 1;
  }

  without(left: Guard, right: Guard): Guard {
    return this.and(left, right ^ 1);
  }

  implies(left: Guard, right: Guard): boolean {
    return this.without(left, right) === NEVER;
  }

  /** The guard with one letter fixed. */
  restrict(guard: Guard, letter: number, value: boolean, done = new Map<Guard, Guard>()): Guard {
    const top = this.top(guard);
    if (top >= letter) return this.branch(guard, letter, value);
    let result = done.get(guard);
    if (result === undefined) {
      const low = this.restrict(this.branch(guard, top, false), letter, value, done);
      result = this.decision(top, low, this.restrict(this.branch(guard, top, true), letter, value, done));
      done.set(guard, result);
    }
    return result;
  }

  /** The guard for some value of the letter. */
  exists(guard: Guard, letter: number): Guard {
    return this.or(this.restrict(guard, letter, false), this.restrict(guard, letter, true));
  }

  /** The letters that the guard depends on, in order. */
  support(guard: Guard): number[] {
    const nodes = new Set([guard >> 1]);
    for (const node of nodes) nodes.add(this.lows[node] >> 1).add(this.highs[node] >> 1);
    nodes.delete(0);
    return [...new Set(Array.from(nodes, (node) => this.letters[node]))].sort((a, b) => a - b);
  }

  /** An irredundant sum of products (Minato and Morreale). */
  cubes(guard: Guard): Cube[] {
    return this.cover(guard, guard).cubes;
  }

  /** `name` gives a letter's text, in brackets if it needs them. */
  print(guard: Guard, name: (letter: number) => string, constants = ["false", "true"]): string {
    if (guard <= ALWAYS) return constants[guard];
    const printCube = (cube: Cube): string =>
      cube.map(([letter, value]) => (value ? "" : "!") + name(letter)).join(" & ");
    return this.cubes(guard).map(printCube).join(" | ");
  }

  private cover(least: Guard, most: Guard): { cubes: Cube[]; guard: Guard } {
    if (least === NEVER) return { cubes: [], guard: NEVER };
    if (most === ALWAYS) return { cubes: [[]], guard: ALWAYS };
    const top = Math.min(this.top(least), this.top(most));
    const [leastLow, leastHigh] = [this.branch(least, top, false), this.branch(least, top, true)];
    const [mostLow, mostHigh] = [this.branch(most, top, false), this.branch(most, top, true)];
    const low = this.cover(this.without(leastLow, mostHigh), mostLow);
    const high = this.cover(this.without(leastHigh, mostLow), mostHigh);
    const left = this.or(this.without(leastLow, low.guard), this.without(leastHigh, high.guard));
    const rest = this.cover(left, this.and(mostLow, mostHigh));
    const prefix = (cubes: Cube[], value: boolean): Cube[] => cubes.map((cube) => [[top, value], ...cube]);
    const cubes = [...prefix(high.cubes, true), ...prefix(low.cubes, false), ...rest.cubes];
    this.budget.spend(cubes.length);
    if (cubes.length > this.budget.limits.maxAutomaton) throw guardLimitError();
    return { cubes, guard: this.or(this.decision(top, low.guard, high.guard), rest.guard) };
  }

  private slot(left: Guard, right: Guard): number {
    return ENTRY * (Math.imul(Math.imul(left, 0x9e3779b1) + right, 0x85ebca6b) >>> (32 - this.cacheBits));
  }

  /** The first letter that the guard tests. */
  top(guard: Guard): number {
    return this.letters[guard >> 1];
  }

  /** `letter` is not below the guard's top. */
  private branch(guard: Guard, letter: number, value: boolean): Guard {
    return this.top(guard) === letter ? (value ? this.highs : this.lows)[guard >> 1] ^ (guard & 1) : guard;
  }

  /** A stored low branch is never complemented, which makes the form canonical. */
  private decision(letter: number, low: Guard, high: Guard): Guard {
    if (low === high) return low;
    if (low & 1) return this.decision(letter, low ^ 1, high ^ 1) ^ 1;
    const table = (this.unique[letter] ??= new Map<number, Guard>());
    let guard = table.get(low * PAIR + high);
    if (guard === undefined) {
      const size = this.letters.length;
      if (size >= MOST_NODES || size > NODES_PER_STATE * this.budget.limits.maxAutomaton) throw guardLimitError();
      table.set(low * PAIR + high, (guard = 2 * size));
      this.letters.push(letter);
      this.lows.push(low);
      this.highs.push(high);
    }
    return guard;
  }
}
