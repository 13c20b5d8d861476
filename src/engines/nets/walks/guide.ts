import { NONE } from "../../../../bes/base/int-list.js";
import { seededRandom, type Random } from "../../../../bes/base/random.js";
import type { Predicate } from "../../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "../dependencies.js";
import type { Walker } from "./walker.js";

/**
 * How a walk chooses. Uniform choice stays near the net's usual markings. Taking the newest transition runs one process
 * ahead, repeating one piles tokens up, and fixed ranks starve some transitions and soon close a cycle.
 */
const ORDERS = ["uniform", "newest", "ranked", "repeat", "ranked"] as const;
/** The share of steps, in sixteenths, that head for the goal. The others get a walk out of a blind alley. */
const DIRECTEDNESS = [0, 0, 8, 15, 16];
/** An order other than by rank gives way to a uniform choice once in so many steps. */
const NOISE = 16;
/** Each doubling of the number of walks brings about this many very long ones. */
const LONG_WALKS = 4;
/** The shortest walk. */
const BASE_LENGTH = 24;
/** A plan this much longer than the net has transitions is going round in circles. */
const PLAN_SLACK = 64;

/** 1, 1, 2, 1, 1, 2, 4, …: restarts that are within a logarithmic factor of the best (Luby, Sinclair and Zuckerman). */
export function luby(index: number): number {
  for (;;) {
    const half = 2 ** (31 - Math.clz32(index));
    if (index === 2 * half - 1) return half;
    index -= half - 1;
  }
}

/** The choices of one walk. */
export interface Walk {
  readonly length: number;
  readonly order: (typeof ORDERS)[number];
  readonly directedness: number;
  /** Fixes the ranks, and which operand of a disjunction the walk heads for. */
  readonly salt: number;
  /** Transitions that are to fire, the last first. */
  readonly plan: number[];
  /** Transitions that have led the walk astray. They are not chosen by rank or plan again. */
  readonly avoided: Set<number>;
  /** If set, the walk fires each transition about so often, as a solution of the state equation suggests. */
  counts?: Map<number, number>;
}

/** Chooses the steps of walks, from a fixed seed. */
export class Guide {
  readonly random: Random;
  /** For the search backwards: entries that equal `stamp` are visited, and each transition has one that it is to enable. */
  private readonly visited: Int32Array;
  private readonly enables: Int32Array;
  private readonly queue: Int32Array;
  private stamp = 0;

  constructor(
    private readonly walker: Walker,
    private readonly dependencies: Dependencies,
    seed: number,
  ) {
    const { places, transitions } = dependencies.net;
    this.random = seededRandom(seed);
    this.visited = new Int32Array(transitions.length + 2 * places.length);
    this.enables = new Int32Array(transitions.length);
    this.queue = new Int32Array(transitions.length);
  }

  /** `number` counts the walks for one purpose, from 1. */
  begin(number: number): Walk {
    const { random } = this;
    // Luby's lengths suit a near goal, those that grow with the number a deep one, and the rare squares a very deep one.
    const factor =
      random(number) < LONG_WALKS
        ? (number * number) / LONG_WALKS
        : number % 2 === 0
          ? luby(number / 2)
          : random(number);
    const length = BASE_LENGTH * Math.ceil(factor + 0.5);
    return {
      length,
      order: ORDERS[random(ORDERS.length)],
      directedness: DIRECTEDNESS[random(DIRECTEDNESS.length)],
      salt: random(2 ** 31),
      plan: [],
      avoided: new Set(),
    };
  }

  /** An enabled transition, or NONE in a deadlock. `goals` are wanted all at once. */
  choose(walk: Walk, goals: readonly Predicate[]): number {
    const { walker, random } = this;
    if (walker.isDead) return NONE;
    const directed = walk.counts
      ? this.counted(walk.counts)
      : goals.length > 0 && random(16) < walk.directedness
        ? this.towards(walk, goals)
        : NONE;
    if (directed !== NONE) return directed;
    if (walk.order === "ranked") return this.byRank(walk);
    if (walk.order === "uniform" || random(NOISE) === 0) return this.uniform();
    const { candidates, trail } = walker;
    const last = trail.length > 0 ? trail.items[trail.length - 1] : NONE;
    const chosen = walk.order === "newest" ? candidates.items[candidates.length - 1] : last;
    const fits = chosen !== NONE && walker.rule.obstacle(chosen, walker.marking) === NONE && !walk.avoided.has(chosen);
    return fits ? chosen : this.uniform();
  }

  private uniform(): number {
    const { walker } = this;
    for (;;) {
      const index = this.random(walker.candidates.length);
      if (walker.keeps(index)) return walker.candidates.items[index];
    }
  }

  private byRank({ salt, avoided }: Walk): number {
    const { walker } = this;
    let best = NONE;
    let bestRank = -Infinity;
    walker.work += walker.candidates.length;
    for (let index = walker.candidates.length - 1; index >= 0; index--) {
      const transition = walker.candidates.items[index];
      const rank = mixed(transition, salt);
      if (rank < bestRank || !walker.keeps(index) || avoided.has(transition)) continue;
      best = transition;
      bestRank = rank;
    }
    return best === NONE ? this.uniform() : best;
  }

  private counted(counts: Map<number, number>): number {
    const enabled = this.walker.enabled();
    const first = this.random(enabled.length);
    for (let at = 0; at < enabled.length; at++) {
      const transition = enabled[(first + at) % enabled.length];
      const left = counts.get(transition) ?? 0;
      this.walker.work += 4;
      if (left <= 0) continue;
      counts.set(transition, left - 1);
      return transition;
    }
    return NONE;
  }

  /** Means-ends analysis: fire what nears the goal, or else what removes an obstacle to that, and so on. */
  private towards(walk: Walk, goals: readonly Predicate[]): number {
    const { plan } = walk;
    if (plan.length > this.queue.length + PLAN_SLACK || this.random(4 * NOISE) === 0) plan.length = 0;
    const wanted = plan.length > 0 ? plan.splice(-1) : this.helpers(goals, walk.salt);
    const found = this.nearestEnabled(wanted, walk.avoided);
    if (found === NONE) plan.length = 0;
    const from = plan.length;
    for (let next = found; next !== NONE && (next = this.enables[next]) !== NONE;) plan.push(next);
    for (let low = from, high = plan.length - 1; low < high; low++, high--)
      [plan[low], plan[high]] = [plan[high], plan[low]];
    return found;
  }

  /** The transitions that near one of the inequalities that the conjuncts still lack. */
  private helpers(conjuncts: readonly Predicate[], salt: number): readonly number[] {
    const { monitor } = this.walker;
    const first = this.random(conjuncts.length);
    for (let at = 0; at < conjuncts.length; at++) {
      let lacking = conjuncts[(first + at) % conjuncts.length];
      this.walker.work += 4;
      if (monitor.holds(monitor.watch(lacking))) continue;
      while (lacking.kind === "or" && lacking.operands.length > 0)
        lacking = lacking.operands[(mixed(monitor.watch(lacking), salt) >>> 1) % lacking.operands.length];
      return lacking.kind === "atMost" ? this.dependencies.lowering(lacking) : this.helpers(lacking.operands, salt);
    }
    return [];
  }

  /** Searches breadth first from the wanted transitions, through those that remove their obstacles. */
  private nearestEnabled(wanted: readonly number[], avoided: ReadonlySet<number>): number {
    const { walker, visited, enables, queue } = this;
    const stamp = ++this.stamp;
    let end = 0;
    for (let next = 0, parent = NONE, list = wanted; ;) {
      const first = list.length > 1 ? this.random(list.length) : 0;
      for (let at = 0; at < list.length; at++) {
        const transition = list[(first + at) % list.length];
        walker.work += 3;
        if (visited[transition] === stamp || (avoided.size > 0 && avoided.has(transition))) continue;
        visited[transition] = stamp;
        enables[transition] = parent;
        if (walker.rule.obstacle(transition, walker.marking) === NONE) return transition;
        queue[end++] = transition;
      }
      if (next === end) return NONE;
      parent = queue[next++];
      const obstacle = walker.rule.obstacle(parent, walker.marking);
      list = visited[queue.length + obstacle] === stamp ? NO_TRANSITIONS : this.dependencies.removing(obstacle);
      visited[queue.length + obstacle] = stamp;
    }
  }
}

const NO_TRANSITIONS: readonly number[] = [];

function mixed(value: number, salt: number): number {
  const bits = Math.imul(value ^ salt, 0x9e3779b1);
  return Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
}
