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
  /** What must be there for it to fire. Each place occurs once, here and in `effect`. */
  readonly inputs: readonly Amount[];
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

/** `taken` and `given` are the arcs' weights by place. */
export function transitionOf(
  name: string,
  taken: ReadonlyMap<number, number>,
  given: ReadonlyMap<number, number>,
): Transition {
  const effect = new Map(given);
  for (const [place, amount] of taken) effect.set(place, (effect.get(place) ?? 0) - amount);
  return { name, inputs: amountsOf(taken), effect: amountsOf(effect) };
}

/** Sorted by place, without zeros. */
export function amountsOf(byPlace: ReadonlyMap<number, number>): Amount[] {
  return Array.from(byPlace, ([place, amount]) => ({ place, amount }))
    .filter(({ amount }) => amount !== 0)
    .sort((a, b) => a.place - b.place);
}

export function isEnabled({ inputs }: Transition, marking: Marking): boolean {
  for (const { place, amount } of inputs) if (marking[place] < amount) return false;
  return true;
}
