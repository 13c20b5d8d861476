import { IntList, NONE } from "../../../bes/base/int-list.js";
import type { NetContext } from "../../../translate/languages/petri/model.js";
import {
  ALWAYS,
  complement,
  holdsIn,
  join,
  NEVER,
  type Predicate,
} from "../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "./dependencies.js";
import { Future } from "./future.js";
import { StateEquation } from "./linear/state-equation.js";
import { Guide } from "./walks/guide.js";
import { Walker } from "./walks/walker.js";

/** The operands of a larger predicate are not looked at one by one: a few constants among them would change little. */
const MAX_SPLIT_SIZE = 200;
/** If no whole test is proved constant, these parts of the work go to their operands, and then to `isTransient`. */
const [PARTS_SHARE, TRANSIENCE_SHARE] = [1 / 4, 1 / 2];

/** That no path from a reachable marking stays `within`, for ever or up to a deadlock that satisfies `atEnd`. */
interface Transience {
  readonly within: Predicate;
  readonly atEnd: Predicate;
}

/**
 * What is known to hold in all reachable markings of a net. A question that it cannot answer yet becomes a conjecture.
 * Walks refute most of those cheaply, and the state equation tries to prove the rest.
 */
export class Invariants {
  /** By key: true if no reachable marking satisfies the predicate, and false if one does. */
  private readonly unreachable = new Map<string, boolean>();
  /** The predicates that the state equation cannot rule out. */
  private readonly solvable = new Set<string>();
  /** By predicate: the firing counts that the state equation last suggested, even in a search that was cut off. */
  private readonly counts = new Map<string, ReadonlyMap<number, number>>();
  private readonly transient = new Map<string, boolean>();
  private readonly future: Future;
  private readonly equation: StateEquation;
  /** The keys of the predicates that one transition is enabled. */
  private enablings: ReadonlySet<string> | undefined;
  private walks = 0;

  constructor(
    private readonly context: NetContext,
    private readonly dependencies: Dependencies,
  ) {
    this.future = new Future(dependencies, context.net.initial);
    this.equation = new StateEquation(context, dependencies, this.future.mayFire);
  }

  /** A predicate with the same truth in every reachable marking. */
  simplify(predicate: Predicate, conjectures: Conjectures): Predicate {
    if (predicate === ALWAYS || predicate === NEVER) return predicate;
    this.context.budget().spend(predicate.size);
    const change = this.changeOf(predicate);
    if (this.unreachable.get(change.key) ?? this.future.keeps(complement(change)))
      return change === predicate ? NEVER : ALWAYS;
    if (predicate.kind !== "atMost" && predicate.size <= MAX_SPLIT_SIZE) {
      const operands = predicate.operands.map((operand) => this.simplify(operand, conjectures.ofParts));
      if (operands.some((operand, at) => operand !== predicate.operands[at]))
        return this.simplify(join(predicate.kind, operands), conjectures);
    }
    if (!this.unreachable.has(change.key)) conjectures.unreachable.set(change.key, change);
    return predicate;
  }

  isTransient(within: Predicate, atEnd: Predicate, conjectures: Conjectures): boolean {
    const key = `${within.key} ${atEnd.key}`;
    if (!this.transient.has(key)) conjectures.transient.set(key, { within, atEnd });
    return this.transient.get(key) === true;
  }

  /** The predicate or its complement, whichever fails at the start. */
  changeOf(predicate: Predicate): Predicate {
    return holdsIn(predicate, this.context.net.initial) ? complement(predicate) : predicate;
  }

  isReached({ key }: Predicate): boolean {
    return this.unreachable.get(key) === false;
  }

  isOpen({ key }: Predicate): boolean {
    return !this.unreachable.has(key);
  }

  learn({ key }: Predicate, isUnreachable: boolean): void {
    this.unreachable.set(key, isUnreachable);
  }

  /** How often each transition might fire on the way to the predicate. */
  countsFor({ key }: Predicate): ReadonlyMap<number, number> | undefined {
    return this.counts.get(key);
  }

  /** Walks towards each conjecture's counterexample in turn, until the work is spent or none is left. */
  refute(conjectures: Conjectures, work: number): void {
    let open = conjectures.all().filter((each) => this.isOpen(each));
    if (open.length === 0 && conjectures.transient.size === 0) return;
    const walker = new Walker(this.context);
    const guide = new Guide(walker, this.dependencies, this.walks);
    const { monitor } = walker;
    const watched = new Map(open.map((each) => [monitor.watch(each) >> 1, each]));
    const flips = (monitor.flips = new IntList());
    for (const until = walker.spend() + work; walker.spend() < until; walker.undoTo(0)) {
      const walk = guide.begin(++conjectures.walks);
      const goals = open.length > 0 ? [open[this.walks++ % open.length]] : [];
      if (goals.length > 0) guide.suggest(walk, this.countsFor(goals[0]));
      for (let step = 0; step < walk.length && walker.spend() < until; step++) {
        const transition = guide.choose(walk, goals);
        if (transition === NONE) break;
        flips.length = 0;
        walker.fire(transition);
        for (let at = 0; at < flips.length; at++) {
          const predicate = watched.get(flips.items[at]);
          if (!predicate || !monitor.holds(monitor.watch(predicate))) continue;
          if (!walker.isExact) return;
          this.learn(predicate, false);
          watched.delete(flips.items[at]);
        }
      }
      for (const [key, { atEnd }] of walker.isDead ? conjectures.transient : []) {
        walker.work += atEnd.size;
        if (holdsIn(atEnd, walker.marking) && conjectures.transient.delete(key)) this.transient.set(key, false);
      }
      open = open.filter((each) => this.isOpen(each));
      if (open.length === 0) return;
    }
  }

  /** Shares the work among the conjectures. Gives the means by which it has proved some. */
  prove(conjectures: Conjectures, work: number): string[] {
    const budget = this.context.budget();
    const means = new Set<string>();
    const share = (tasks: readonly (() => boolean)[], total: number): void => {
      const until = budget.spent + total;
      for (const [at, task] of tasks.entries()) {
        // Most proofs are short, so each may take more than its even share.
        const left = until - budget.spent;
        if (left <= 0 || !budget.slice({ work: left / Math.sqrt(tasks.length - at) }, task)) continue;
        for (const each of ["state equation", ...this.equation.used]) means.add(each);
      }
    };
    const refuting = (predicates: Iterable<Predicate>): (() => boolean)[] =>
      [...predicates]
        .filter((each) => this.isOpen(each) && !this.solvable.has(each.key))
        .sort((a, b) => a.size - b.size)
        .map((each) => () => this.isRuledOut(each));
    share(refuting(conjectures.unreachable.values()), work);
    if (means.size === 0) share(refuting(conjectures.ofParts.unreachable.values()), PARTS_SHARE * work);
    const transiences = [...conjectures.transient].filter(([key]) => !this.transient.has(key));
    if (means.size === 0)
      share(
        transiences.map(
          ([key, each]) =>
            () =>
              this.provesTransient(key, each),
        ),
        TRANSIENCE_SHARE * work,
      );
    return [...means];
  }

  private isRuledOut(predicate: Predicate): boolean {
    const { equation } = this;
    try {
      const isRefuted = equation.refute(predicate);
      if (isRefuted) this.learn(predicate, true);
      else this.solvable.add(predicate.key);
      return isRefuted;
    } finally {
      if (equation.counts) this.counts.set(predicate.key, equation.counts);
    }
  }

  private provesTransient(key: string, { within, atEnd }: Transience): boolean {
    const { equation, transient } = this;
    const isAcyclic = transient.get(within.key) ?? equation.refutesCycles(within);
    transient.set(within.key, isAcyclic);
    const holds = isAcyclic && equation.refute(join("and", [this.inDeadlock(atEnd), this.context.atoms.deadlock()]));
    transient.set(key, holds);
    return holds;
  }

  /** A predicate with the same truth in every deadlock: without its parts that say that a transition is enabled. */
  private inDeadlock(predicate: Predicate): Predicate {
    const { atoms, net, budget } = this.context;
    budget().spend(predicate.size);
    const enablings = (this.enablings ??= new Set(
      net.transitions.map((_, transition) => atoms.enabling(transition).key),
    ));
    const reduced = (part: Predicate): Predicate => {
      if (enablings.has(part.key)) return NEVER;
      if (enablings.has(complement(part).key)) return ALWAYS;
      return part.kind === "atMost" ? part : join(part.kind, part.operands.map(reduced));
    };
    return reduced(predicate);
  }
}

/** What would simplify one query if it were proved. */
export class Conjectures {
  readonly unreachable = new Map<string, Predicate>();
  readonly transient = new Map<string, Transience>();
  /** Those about the operands of tests, which matter less. */
  readonly ofParts: Conjectures;
  /** How many walks have tried to refute them. */
  walks = 0;

  constructor(isOfParts = false) {
    this.ofParts = isOfParts ? this : new Conjectures(true);
  }

  all(): Predicate[] {
    return [...new Map([...this.unreachable, ...this.ofParts.unreachable]).values()];
  }

  clear(): void {
    for (const each of [this.unreachable, this.transient, this.ofParts.unreachable]) each.clear();
  }
}
