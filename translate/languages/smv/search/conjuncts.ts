import type { Slot, SmvTerm } from "../terms/term.js";

/**
 * What a conjunct does, in the order in which such conjuncts are best met: it gives one slot its value, or limits it;
 * chooses among guarded commands; gives a slot its value from others; or only rejects values.
 */
const EFFECTS = ["value", "limit", "command", "equation", "test"] as const;

export interface Conjunct {
  readonly term: SmvTerm;
  /** In rising order. */
  readonly slots: readonly Slot[];
  readonly effect: (typeof EFFECTS)[number];
}

/** Orders conjuncts by effect, but brings one forward as soon as those before it will have closed its slots. */
export function orderConjuncts(conjuncts: readonly Conjunct[]): Conjunct[] {
  const openSlots = new Map(conjuncts.map((conjunct) => [conjunct, conjunct.slots.length]));
  const waiting = new Map<Slot, Conjunct[]>();
  for (const conjunct of conjuncts) {
    for (const slot of conjunct.slots) if (!waiting.get(slot)?.push(conjunct)) waiting.set(slot, [conjunct]);
  }
  const rank = ({ effect }: Conjunct): number => EFFECTS.indexOf(effect);
  const lastSlot = ({ effect, slots }: Conjunct): number => (effect === "test" ? slots[slots.length - 1] : 0);
  const placed: Conjunct[] = [];
  const place = (conjunct: Conjunct): void => {
    if (openSlots.delete(conjunct)) placed.push(conjunct);
  };
  let done = 0;
  for (const next of conjuncts.toSorted(
    (left, right) => rank(left) - rank(right) || lastSlot(left) - lastSlot(right),
  )) {
    for (place(next); done < placed.length; done++) {
      const { effect, slots } = placed[done];
      if (effect === "limit" || effect === "command") continue;
      for (const slot of slots) {
        for (const other of waiting.get(slot) ?? []) {
          const left = (openSlots.get(other) ?? 0) - 1;
          if (left <= Number(other.effect === "equation")) place(other);
          else openSlots.set(other, left);
        }
        waiting.delete(slot);
      }
    }
  }
  return placed;
}
