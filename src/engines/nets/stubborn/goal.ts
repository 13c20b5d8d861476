import type { Marking } from "../../../../translate/languages/petri/net.js";
import { excess, holdsIn, type Predicate } from "../../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "../dependencies.js";

/** A predicate to be reached. */
export class Goal {
  private readonly parts: Goal[];
  /** For an inequality, the transitions that lower its sum. */
  private readonly helpers: readonly number[];
  /** An estimate of the size of an up-set. */
  private readonly breadth: number;

  constructor(
    readonly predicate: Predicate,
    dependencies: Dependencies,
    made = new Map<string, Goal>(),
  ) {
    const { kind } = predicate;
    const goalFor = (part: Predicate): Goal => made.get(part.key) ?? new Goal(part, dependencies, made);
    this.helpers = kind === "atMost" ? dependencies.lowering(predicate) : [];
    this.parts = kind === "atMost" ? [] : predicate.operands.map(goalFor).sort((a, b) => a.breadth - b.breadth);
    const total = this.parts.reduce((sum, { breadth }) => sum + breadth, this.helpers.length);
    this.breadth = kind === "and" ? total / Math.max(1, this.parts.length) : total;
    made.set(predicate.key, this);
  }

  /** Passes on transitions of which one must fire before the goal holds. It must not hold in the marking. */
  upSet(marking: Marking, add: (transitions: readonly number[]) => void): void {
    const { kind } = this.predicate;
    if (kind === "atMost") add(this.helpers);
    else if (kind === "or") for (const part of this.parts) part.upSet(marking, add);
    else this.parts.find(({ predicate }) => !holdsIn(predicate, marking))?.upSet(marking, add);
  }

  /** How many tokens are amiss. It only guides the order of search. */
  distance(marking: Marking): number {
    const { predicate, parts } = this;
    if (predicate.kind === "atMost") return Math.max(0, excess(predicate, marking));
    let distance = predicate.kind === "and" ? 0 : Infinity;
    for (const part of parts) {
      distance =
        predicate.kind === "and" ? distance + part.distance(marking) : Math.min(distance, part.distance(marking));
    }
    return distance;
  }
}
