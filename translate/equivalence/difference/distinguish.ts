import type { Budget } from "../../../bes/base/budget.js";
import type { State } from "../../model/model.js";
import { obligations, TAU } from "../joint.js";
import type { Observer } from "../observer.js";
import { Explorer } from "./explorer.js";
import { HmlTable, type Hml } from "./formulas.js";
import type { Separation } from "./separation.js";
import { perform, TooLarge, type Task } from "./task.js";

/** In steps looked at: a few seconds each. */
const SEARCH_WORK = 50_000_000;
const PRUNING_WORK = 10_000_000;
/** In nodes. */
const SMALL_FORMULA = 20;
const LARGEST_FORMULA = 200_000;

/** A step that the other state cannot match. */
interface Attack {
  readonly action: number;
  readonly target: State;
  /** Where the other state's answers end. */
  readonly answers: readonly State[];
  /** The highest rank between the target and an answer. */
  readonly depth: number;
  /** For branching: the states up to the step's source, and the first ones on the other's tau paths that differ. */
  readonly path: readonly State[];
  readonly exits: readonly State[];
}

function isBetter(attack: Attack, other: Attack | undefined): boolean {
  const width = ({ answers, exits, path }: Attack): number => answers.length + exits.length * path.length;
  return !other || (attack.depth - other.depth || width(attack) - width(other)) < 0;
}

/**
 * Reads a formula off a separation, as Cleaveland and, for branching, Korver do. To keep it small it takes the
 * shallowest attack, and adds no conjunct for a state that earlier ones rule out (Martens and Groote). A thorough one
 * follows an attack from each side, and keeps the formula that costs least for each state that it rules out.
 */
class Distinguisher {
  readonly table = new HmlTable();
  private readonly known = new Map<string, Hml[]>();
  private readonly explorer: Explorer;
  private readonly judge: Explorer;

  constructor(
    private readonly separation: Separation,
    private readonly observer: Observer,
    budget: Budget,
    private readonly thorough: boolean,
  ) {
    const holdsAtom = (text: string, state: State): boolean =>
      observer.holds(text, separation.joint.observation(state));
    this.explorer = new Explorer(separation, budget, holdsAtom, thorough ? PRUNING_WORK : SEARCH_WORK);
    this.judge = new Explorer(separation, budget, holdsAtom, PRUNING_WORK);
  }

  /** True in all of `states`, and false in all of `others`. */
  *separate(states: readonly State[], others: readonly State[]): Task<Hml> {
    const { separation, judge, table } = this;
    const cases: Hml[] = [];
    for (const state of states) {
      if (cases.some((each) => judge.truth(each, state) === true)) continue;
      const parts: Hml[] = [];
      let left = others.toSorted((one, two) => separation.rank(state, two) - separation.rank(state, one));
      while (left.length > 0) {
        this.explorer.spend(left.length);
        const key = `${state} ${left[0]}`;
        if (!this.known.has(key)) yield* this.tell(state, left[0], key);
        const choices = (this.known.get(key) as Hml[]).map((formula) => {
          const rest = left.slice(1).filter((other) => judge.truth(formula, other) !== false);
          return { formula, rest, price: formula.size / (left.length - rest.length) };
        });
        const best = choices.reduce((one, two) => (two.price < one.price ? two : one));
        if (best.formula.size > LARGEST_FORMULA) throw new TooLarge();
        parts.push(best.formula);
        left = best.rest;
      }
      cases.push(table.and(parts));
    }
    return table.or(cases);
  }

  /** Keeps under `key` one or two formulas that are true in `state` and false in `other`. */
  private *tell(state: State, other: State, key: string): Generator<Task<Hml>, void, Hml> {
    const { table, separation } = this;
    if (this.known.size > LARGEST_FORMULA) throw new TooLarge();
    const atom = this.byObservation(state, other);
    const forth = atom ? undefined : this.attack(state, other);
    const back = atom || separation.relation === "simulation" ? undefined : this.attack(other, state);
    const attacks = (back && isBetter(back, forth) ? [back, forth] : [forth, back]).filter(
      (each) => each !== undefined,
    );
    const formulas = atom ? [atom] : [];
    for (const attack of this.thorough ? attacks : attacks.slice(0, 1)) {
      const { action, target, answers, path, exits } = attack;
      const body = yield this.separate([target], answers);
      const formula =
        separation.answers === "branching"
          ? table.until(yield this.separate(path, exits), action, body)
          : table.diamond(action, body);
      formulas.push(attack === forth ? formula : table.not(formula));
    }
    if (formulas.length === 0) throw new Error("two states differ, but no step shows it");
    this.known.set(key, formulas);
  }

  private byObservation(state: State, other: State): Hml | undefined {
    const [own, others] = [state, other].map((each) => this.separation.joint.observation(each));
    if (own === others) return undefined;
    const atom = this.observer.atomOnlyIn(own, others);
    return atom === undefined
      ? this.table.not(this.table.atom(this.observer.atomOnlyIn(others, own) as string))
      : this.table.atom(atom);
  }

  private attack(state: State, other: State): Attack | undefined {
    const { separation, explorer } = this;
    const rank = separation.rank(state, other);
    const branching = separation.answers === "branching";
    const isInert = (each: State): boolean => separation.rank(state, each) >= rank;
    const reached = branching ? explorer.closure(new Set([other]), isInert) : new Set<State>();
    if (!reached) return undefined;
    const region = [...reached].filter(isInert);
    const exits = [...reached].filter((each) => !isInert(each));
    const cache = new Map<number, State[] | undefined>();
    const answersTo = (action: number): State[] | undefined => {
      if (!cache.has(action)) {
        const ends = !branching
          ? explorer.after(other, action)
          : action === TAU
            ? reached
            : explorer.successors(region, action);
        cache.set(action, ends && [...ends]);
      }
      return cache.get(action);
    };

    let best: Attack | undefined;
    const cameFrom = new Map([[state, state]]);
    for (const source of cameFrom.keys()) {
      const { labels, targets, first, end } = explorer.steps(source);
      for (let step = first; step < end && best?.answers.length !== 0; step++) {
        const [action, target] = [labels[step], targets[step]];
        if (branching && separation.nested && action === TAU && isInert(target)) {
          if (!cameFrom.has(target)) cameFrom.set(target, source);
          continue;
        }
        const answers = answersTo(action);
        const depth = answers ? this.depthOf(target, answers, rank) : rank;
        if (!answers || depth >= rank) continue;
        const attack = { action, target, answers, depth, path: [source], exits };
        if (isBetter(attack, best)) best = attack;
      }
      if (!best) continue;
      const path = [source];
      while (path[path.length - 1] !== state) path.push(cameFrom.get(path[path.length - 1]) as State);
      return { ...best, path };
    }
    return undefined;
  }

  /** Stops at `limit`. */
  private depthOf(target: State, answers: readonly State[], limit: number): number {
    let depth = -1;
    for (let index = 0; index < answers.length && depth < limit; index++) {
      depth = Math.max(depth, this.separation.rank(target, answers[index]));
      this.explorer.spend(1);
    }
    return depth;
  }
}

/** A formula that holds in every initial state of one side, but not in every one of the other. May throw TooLarge. */
export function distinguish(
  separation: Separation,
  observer: Observer,
  budget: Budget,
): { formula: Hml; holdsIn: "left" | "right" } {
  const { joint, relation } = separation;
  const unmet = obligations(joint, relation).find(({ state, candidates }) =>
    candidates.every((candidate) => separation.rank(state, candidate) < Infinity),
  );
  if (!unmet) throw new Error("the models differ, but every initial state has a counterpart");
  const { side, state, candidates } = unmet;
  // A formula true in only one of several initial states does not hold in the model, but its negation holds in the other.
  const negate = joint[side].length > 1;
  const attempt = (thorough: boolean): Hml | undefined => {
    const distinguisher = new Distinguisher(separation, observer, budget, thorough);
    try {
      const formula = perform(distinguisher.separate([state], candidates));
      return negate ? distinguisher.table.not(formula) : formula;
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
  };
  let formula = attempt(false);
  if (relation !== "simulation" && (!formula || formula.size > formula.depth + SMALL_FORMULA)) {
    const second = attempt(true);
    if (!formula || (second && second.size < formula.size)) formula = second;
  }
  if (!formula || formula.size > LARGEST_FORMULA) throw new TooLarge();
  return { formula, holdsIn: (side === "left") !== negate ? "left" : "right" };
}
