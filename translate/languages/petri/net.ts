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

/** The maps hold the arcs' weights by place. */
export function transitionOf(
  name: string,
  taken: ReadonlyMap<number, number>,
  given: ReadonlyMap<number, number>,
  inhibiting: ReadonlyMap<number, number> = new Map(),
): Transition {
  const effect = new Map(given);
  for (const [place, amount] of taken) effect.set(place, (effect.get(place) ?? 0) - amount);
  return { name, inputs: amountsOf(taken), inhibitors: amountsOf(inhibiting), effect: amountsOf(effect) };
}

/** Sorted by place, without zeros. */
export function amountsOf(byPlace: ReadonlyMap<number, number>): Amount[] {
  return Array.from(byPlace, ([place, amount]) => ({ place, amount }))
    .filter(({ amount }) => amount !== 0)
    .sort((a, b) => a.place - b.place);
}

export function isEnabled({ inputs, inhibitors }: Transition, marking: Marking): boolean {
  for (const { place, amount } of inputs) if (marking[place] < amount) return false;
  for (const { place, amount } of inhibitors) if (marking[place] >= amount) return false;
  return true;
}
