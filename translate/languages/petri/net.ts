/** The most tokens on a place or an arc, and the largest number in an atom. Doubles count exactly up to here. */
export const MAX_TOKENS = Number.MAX_SAFE_INTEGER - 1;

/** Tokens by place. */
export type Marking = Float64Array;

export interface Amount {
  readonly place: number;
  readonly amount: number;
}

export interface Transition {
  readonly name: string;
  /** What must be there for it to fire. Each list is sorted by place, and has a place at most once. */
  readonly inputs: readonly Amount[];
  /** Inhibitor arcs: it can fire only while each of these places has fewer tokens than the amount. */
  readonly inhibitors: readonly Amount[];
  /** What firing adds, which may be negative but is never 0. */
  readonly effect: readonly Amount[];
}

/** A place/transition net. */
export interface Net {
  readonly places: readonly string[];
  readonly transitions: readonly Transition[];
  readonly initial: Marking;
  /** Further names that atoms may use: from what an editor shows to the id. */
  readonly aliases: ReadonlyMap<string, string>;
}

/** Sorted by place, with one entry for each. */
function merged(amounts: readonly Amount[], combine: (a: number, b: number) => number): Amount[] {
  const sorted = amounts.slice().sort((a, b) => a.place - b.place);
  let length = 0;
  for (const entry of sorted) {
    const { place, amount } = entry;
    if (length === 0 || sorted[length - 1].place !== place) sorted[length++] = entry;
    else sorted[length - 1] = { place, amount: combine(sorted[length - 1].amount, amount) };
  }
  sorted.length = length;
  return sorted;
}

/** Added up by place, sorted, and without zeros. */
export function summed(amounts: readonly Amount[]): Amount[] {
  const sums = merged(amounts, (a, b) => a + b);
  return sums.some(({ amount }) => amount === 0) ? sums.filter(({ amount }) => amount !== 0) : sums;
}

export function scaled(amounts: readonly Amount[], factor: number): Amount[] {
  return amounts.map(({ place, amount }) => ({ place, amount: amount * factor }));
}

/** 0 if the list does not have the place. */
export function amountOn(amounts: readonly Amount[], place: number): number {
  return amounts.find((each) => each.place === place)?.amount ?? 0;
}

export function isEnabled({ inputs, inhibitors }: Transition, marking: Marking): boolean {
  for (const { place, amount } of inputs) if (marking[place] < amount) return false;
  for (const { place, amount } of inhibitors) if (marking[place] >= amount) return false;
  return true;
}
