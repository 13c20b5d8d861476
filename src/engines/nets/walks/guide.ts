import { NONE } from "../../../../bes/base/int-list.js";
import { seededRandom, type Random } from "../../../../bes/base/random.js";
import type { Marking } from "../../../../translate/languages/petri/net.js";
import type { Predicate } from "../../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "../dependencies.js";
import type { Literal } from "./monitor.js";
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
/** Of the walks that look for a cycle, one in so many steers back to a marking that it has passed. */
const HOMING_WALKS = 3;
/** Such a walk takes one in so many markings for its home, so that it does not always take the first. */
const HOME_PERIOD = 4;
/** It gives a home up after a number of steps that is drawn from these. */
const HOMING_STEPS = [24, 48, 96, 192];
/** Chance adds up to this many tokens to what a step home gains, or the same few steps would always be taken. */
const HOMING_JITTER = 2;
/** A plan is dropped once in so many steps, since it may have gone stale. */
const PLAN_PERIOD = 64;
/** What reading a transition's arcs, and what making an object or a map's entry, cost in array accesses. */
const [TRANSITION_WORK, ALLOCATION_WORK] = [8, 16];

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
  /** It grows while the walk nears its goal, which may take thousands of tokens. */
  length: number;
  /** By inequality of the goal: its least shortfall so far. */
  readonly nearest: Map<Literal, number>;
  /** Transitions to fire before all else, the last first. Those that are not enabled in their turn are left out. */
  script: number[];
  /** True if the walk steers back to `home`, a marking that it had at that depth, once it has reached its goals. */
  readonly isHoming: boolean;
  home: { readonly marking: Marking; readonly depth: number; readonly steps: number } | undefined;
  readonly order: (typeof ORDERS)[number];
  readonly directedness: number;
  /** Fixes the ranks, and which operand of a disjunction the walk heads for. */
  readonly salt: number;
  /** Transitions that are to fire, the last first. */
  readonly plan: number[];
  /** Transitions that have led the walk astray. They are not chosen by rank or plan again. */
  readonly avoided: Set<number>;
  /** If set, the walk fires each transition about so often, as a solution of the state equation suggests. */
  counts: Map<number, number> | undefined;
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
  begin(number: number, wantsCycle = false): Walk {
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
      nearest: new Map(),
      script: [],
      isHoming: wantsCycle && random(HOMING_WALKS) === 0,
      home: undefined,
      counts: undefined,
      order: ORDERS[random(ORDERS.length)],
      directedness: DIRECTEDNESS[random(DIRECTEDNESS.length)],
      salt: random(2 ** 31),
      plan: [],
      avoided: new Set(),
    };
  }

  /** Makes every other walk follow the firing counts, and gives it the steps for that. */
  suggest(walk: Walk, counts: ReadonlyMap<number, number> | undefined): void {
    if (!counts || this.random(2) === 0) return;
    walk.counts = new Map(counts);
    for (const count of counts.values()) walk.length += count;
    this.walker.work += ALLOCATION_WORK * counts.size;
  }

  /** An enabled transition, or NONE in a deadlock. `goals` are wanted all at once. */
  choose(walk: Walk, goals: readonly Predicate[]): number {
    const { walker, random } = this;
    if (walker.isDead) return NONE;
    while (walk.script.length > 0) {
      const next = walk.script.pop() as number;
      walker.work += 2;
      if (this.fits(next, walk)) return next;
    }
    let directed = walk.isHoming ? this.homewards(walk, goals) : walk.counts?.size ? this.counted(walk.counts) : NONE;
    if (directed === NONE && goals.length > 0 && random(16) < walk.directedness) directed = this.towards(walk, goals);
    if (directed !== NONE) return directed;
    if (walk.order === "ranked") return this.byRank(walk);
    if (walk.order === "uniform" || random(NOISE) === 0) return this.uniform();
    const { candidates, trail } = walker;
    const last = trail.length > 0 ? trail.items[trail.length - 1] : NONE;
    const chosen = walk.order === "newest" ? candidates.items[candidates.length - 1] : last;
    return chosen !== NONE && this.fits(chosen, walk) ? chosen : this.uniform();
  }

  private fits(transition: number, { avoided }: Walk): boolean {
    const { rule, marking } = this.walker;
    return rule.obstacle(transition, marking) === NONE && !(avoided.size > 0 && avoided.has(transition));
  }

  /** Where many tokens move at once, chance closes no cycle. So this moves on only tokens that have left home. */
  private homewards(walk: Walk, goals: readonly Predicate[]): number {
    const { walker, random } = this;
    const { marking, trail, depth } = walker;
    if (walk.home && (depth < walk.home.depth || depth > walk.home.depth + walk.home.steps)) walk.home = undefined;
    if (!walk.home) {
      if (random(HOME_PERIOD) > 0 || this.helpers(goals, walk).length > 0) return NONE;
      walk.home = { marking: marking.slice(), depth, steps: HOMING_STEPS[random(HOMING_STEPS.length)] };
      walker.work += ALLOCATION_WORK + (marking.length >> 2);
    }
    const home = walk.home.marking;
    const { start, places, amounts } = walker.rule.effects;
    let best = NONE;
    let bestGain = -Infinity;
    let stranded: readonly number[] = NO_TRANSITIONS;
    for (let back = depth - 1; back >= walk.home.depth && best === NONE; back--) {
      for (let arc = start[trail.items[back]]; arc < start[trail.items[back] + 1]; arc++) {
        walker.work++;
        if (amounts[arc] < 0 || marking[places[arc]] <= home[places[arc]]) continue;
        stranded = this.dependencies.decreasers[places[arc]];
        for (const transition of stranded) {
          walker.work += 2;
          if (!this.fits(transition, walk)) continue;
          let gain = random(HOMING_JITTER * 16) / 16;
          for (let at = start[transition]; at < start[transition + 1]; at++) {
            const surplus = marking[places[at]] - home[places[at]];
            gain += Math.abs(surplus) - Math.abs(surplus + amounts[at]);
          }
          walker.work += TRANSITION_WORK;
          if (gain <= bestGain) continue;
          best = transition;
          bestGain = gain;
        }
      }
    }
    return best !== NONE ? best : this.nearestEnabled(stranded, walk.avoided);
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
      if (left > 1) counts.set(transition, left - 1);
      else counts.delete(transition);
      return transition;
    }
    return NONE;
  }

  /** Means-ends analysis: fire what nears the goal, or else what removes an obstacle to that, and so on. */
  private towards(walk: Walk, goals: readonly Predicate[]): number {
    const { plan } = walk;
    if (plan.length > this.queue.length + PLAN_SLACK || this.random(PLAN_PERIOD) === 0) plan.length = 0;
    const wanted = plan.length > 0 ? plan.splice(-1) : this.helpers(goals, walk);
    const found = this.nearestEnabled(wanted, walk.avoided);
    if (found === NONE) plan.length = 0;
    const from = plan.length;
    for (let next = found; next !== NONE && (next = this.enables[next]) !== NONE;) plan.push(next);
    for (let low = from, high = plan.length - 1; low < high; low++, high--)
      [plan[low], plan[high]] = [plan[high], plan[low]];
    return found;
  }

  /** The transitions that near one of the inequalities that the conjuncts still lack. */
  private helpers(conjuncts: readonly Predicate[], walk: Walk): readonly number[] {
    const { monitor } = this.walker;
    const first = this.random(conjuncts.length);
    for (let at = 0; at < conjuncts.length; at++) {
      let lacking = conjuncts[(first + at) % conjuncts.length];
      this.walker.work += 4;
      if (monitor.holds(monitor.watch(lacking))) continue;
      while (lacking.kind === "or" && lacking.operands.length > 0)
        lacking = lacking.operands[(mixed(monitor.watch(lacking), walk.salt) >>> 1) % lacking.operands.length];
      if (lacking.kind !== "atMost") return this.helpers(lacking.operands, walk);
      const literal = monitor.watch(lacking);
      const [shortfall, nearest] = [monitor.shortfall(literal), walk.nearest.get(literal)];
      if (shortfall < (nearest ?? Infinity) && shortfall > 1) {
        walk.nearest.set(literal, shortfall);
        if (nearest !== undefined) walk.length += BASE_LENGTH;
      }
      return this.dependencies.lowering(lacking);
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
