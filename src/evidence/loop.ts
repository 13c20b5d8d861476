// The page of a report uses this too, so it imports nothing.

/** A place on a loop of a play. */
interface Unfolding {
  readonly node: number;
  readonly priority: number;
  readonly fixpoint?: string;
}

/**
 * The place that decides the loop. Subformulas share the priority of the fixpoint round them, so the fixpoint itself
 * comes first; of two with one priority, the outer is numbered earlier.
 */
export function outermost<Place extends Unfolding>(loop: readonly Place[]): Place {
  const lead = (a: Place, b: Place): number =>
    a.priority - b.priority || Number(a.fixpoint !== undefined) - Number(b.fixpoint !== undefined) || b.node - a.node;
  return loop.reduce((best, place) => (lead(place, best) > 0 ? place : best));
}

export function whyLoopDecides(fixpoint: string, priority: number): [what: string, why: string] {
  return [
    `the loop unfolds ${fixpoint} for ever, and no fixpoint further out`,
    priority % 2 === 0
      ? "a greatest fixpoint may be unfolded for ever, so it holds"
      : "a least fixpoint may be unfolded only finitely often, so it fails",
  ];
}
