import { AND, OR } from "../../../bes/system.js";
import { newestIn, Unknown } from "../data/values.js";
import type { Instance, Resolved } from "./instance.js";

/** Looking ahead stops after this many fixpoints with parameters. */
const MOST_CALLS = 200;

/** All that an instance can refer to, with any label. Undefined if that is not known. */
export type Successors = (instance: Instance) => readonly Resolved[] | undefined;

const isInstance = (part: Resolved): part is Instance => typeof part === "object" && !(part instanceof Unknown);

/**
 * Unfolds a quantifier's body over all labels, without regard to states, to find how its variables must be split. It
 * follows only instances that hold a Generic newer than `older`, and may stop early. That is safe: an Unknown that it
 * misses is met while the product is built, and the formula is then refused.
 */
export class Lookahead {
  readonly unknowns: Unknown[] = [];
  private readonly graph = new Map<Instance, readonly Resolved[]>();

  constructor(
    private readonly start: Instance,
    older: number,
    successors: Successors,
  ) {
    let calls = 0;
    const reached = new Set<Resolved>([start]);
    for (const each of reached) {
      if (each instanceof Unknown) this.unknowns.push(each);
      if (!isInstance(each) || newestIn(each.values) <= older) continue;
      const hasParameters = each.formula.kind === "fixpoint" && each.formula.parameters.length > 0;
      const next = hasParameters && ++calls > MOST_CALLS ? undefined : successors(each);
      if (next) this.graph.set(each, next);
      for (const successor of next ?? []) reached.add(successor);
    }
  }

  /**
   * True if the start has this value in every state for a plain reason, as `[true*.a(n)]f` is true for an n that no
   * label has. For true, this is the greatest set closed under conjunctions, boxes, disjunctions and ν-fixpoints.
   */
  isAlways(value: boolean): boolean {
    const sure = new Set<Resolved>([value, ...this.graph.keys()]);
    const stays = (instance: Instance, next: readonly Resolved[]): boolean => {
      const { formula } = instance;
      if (formula.kind === "fixpoint") return formula.isGreatest === value && sure.has(next[0]);
      if (instance.operator === (value ? AND : OR)) return next.every((each) => sure.has(each));
      return !instance.isStep && next.some((each) => sure.has(each));
    };
    const deepestFirst = [...this.graph].reverse();
    for (let size = 0; size !== sure.size && sure.has(this.start);) {
      size = sure.size;
      for (const [instance, next] of deepestFirst) if (!stays(instance, next)) sure.delete(instance);
    }
    return sure.has(this.start);
  }
}
