import type { Budget } from "../../../../bes/base/budget.js";
import { Manager, type Holder } from "../../../../bes/bdd/manager.js";
import { Events, type Event } from "../../../../bes/bdd/saturation.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import type { NetDescription } from "../../../../translate/languages/petri/description.js";
import { NetModel } from "../../../../translate/languages/petri/model.js";
import { isEnabled, type Marking, type Transition } from "../../../../translate/languages/petri/net.js";
import type { Predicate } from "../../../../translate/languages/petri/predicate.js";
import type { Atom } from "../../../../translate/model/model.js";
import type { ModelPath } from "../../../../translate/model/path.js";
import { Job, type Steps } from "../job.js";
import type { Hazard, Point, StateSpace } from "../space.js";
import { Counters } from "./counters.js";

/** By place: where it stands from the top down, how many bits it has, and its first tokens. */
interface Layout {
  readonly order: readonly number[];
  readonly widths: readonly number[];
  readonly initial: Marking;
}

interface Firing extends Event {
  readonly enabled: Bdd;
}

/**
 * A net whose places have fixed widths. A step's label is its transition's number, in binary. It is of use once
 * `preparation` is done and `overflowing` is empty.
 */
export class NetSpace implements StateSpace, Holder {
  readonly manager: Manager;
  readonly stateVariables: readonly number[];
  readonly registerVariables: number[] = [];
  readonly preparation: Job;
  /** The places that some reachable marking would fill beyond their widths. */
  readonly overflowing = new Set<number>();
  initial: Bdd = FALSE;
  reached: Bdd = FALSE;
  mayDeadlock = true;
  /** Least significant first. */
  private readonly labelBits: number[];
  private readonly counters: Counters;
  private readonly firings: Firing[] = [];
  /** By key: the parts of the predicate in hand. */
  private readonly predicates = new Map<string, Bdd>();
  private readonly eventSets = new Map<string, Events>();

  constructor(
    private readonly description: NetDescription,
    readonly layout: Layout,
    budget: Budget,
  ) {
    this.manager = new Manager(budget);
    this.manager.holders.add(this);
    const labelWidth = 32 - Math.clz32(description.net.transitions.length);
    const first = this.manager.addGroup(labelWidth);
    this.labelBits = Array.from({ length: labelWidth }, (_, bit) => first + bit);
    this.counters = new Counters(this.manager, layout.order, layout.widths);
    this.stateVariables = this.counters.variables;
    this.preparation = new Job(this.manager, this.prepare());
  }

  roots(): Bdd[] {
    return [
      this.initial,
      this.reached,
      ...this.predicates.values(),
      ...this.firings.flatMap(({ relation, cube, enabled }) => [relation, cube, enabled]),
    ];
  }

  /** The places from the top down, once sifting has stopped shrinking the reachable markings much. */
  siftedOrder(): number[] {
    const { manager, counters } = this;
    for (let before = Infinity; manager.size(this.reached) < 0.9 * before; manager.reorder())
      before = manager.size(this.reached);
    const levelOf = (place: number): number => manager.order.levelOf[counters.bits[place][0]];
    return this.layout.order.toSorted((a, b) => levelOf(a) - levelOf(b));
  }

  atom(atom: Atom): Bdd {
    const markings = this.manager.keep(this.markings(this.description.predicate(atom)));
    this.predicates.clear();
    return markings;
  }

  actions(texts: readonly string[]): Bdd {
    const wanted = new Set(texts);
    const { transitions } = this.description.net;
    return transitions.reduce(
      (all, { name }, label) => (wanted.has(name) ? this.manager.or(all, this.labelled(label)) : all),
      FALSE,
    );
  }

  hazards(): Hazard[] {
    return [];
  }

  image(steps: Bdd): Bdd {
    return this.byLabel(steps, false).reduce(
      (all, [sources, events]) => this.manager.or(all, events.step(sources, TRUE)),
      FALSE,
    );
  }

  preimage(targets: Bdd, along: Bdd, within: Bdd): Bdd {
    const { manager } = this;
    return this.byLabel(along, true).reduce(
      (all, [sources, events]) => manager.or(all, events.step(targets, manager.and(sources, within))),
      FALSE,
    );
  }

  backwardClosure(targets: Bdd, along: Bdd, within: Bdd): Bdd {
    return this.byLabel(along, true).reduce(
      (all, [sources, events]) => events.closure(all, this.manager.and(sources, within)),
      targets,
    );
  }

  forwardClosure(sources: Bdd, within: Bdd): Bdd {
    return (within === TRUE || within === this.reached) && sources === this.initial
      ? this.reached
      : this.events(undefined, false).closure(sources, within);
  }

  stepBetween(source: Point, target: Point, along: Bdd): Point {
    const [before, after] = [this.marking(source), this.marking(target)];
    const changed = before.filter((tokens, place) => tokens !== after[place]).length;
    const step = source.slice();
    for (const [label, transition] of this.description.net.transitions.entries()) {
      const { effect } = transition;
      if (effect.length !== changed || effect.some(({ place, amount }) => before[place] + amount !== after[place]))
        continue;
      this.labelBits.forEach((variable, bit) => (step[variable] = (label >> bit) & 1));
      if (isEnabled(transition, before) && this.manager.evaluate(along, step)) return step;
    }
    throw new Error("no transition joins two markings of a path");
  }

  replay(points: readonly Point[], loop: number | undefined): ModelPath {
    const labelOf = (point: Point): number =>
      this.labelBits.reduceRight((label, variable) => 2 * label + point[variable], 0);
    return this.description.replay(points.slice(0, -1).map(labelOf), loop);
  }

  stateName(state: Point): string {
    const model = new NetModel(this.description);
    return model.stateName(model.stateOf(this.marking(state)));
  }

  countSteps(states: Bdd): { transitions: bigint; actions: bigint } {
    const { manager, stateVariables } = this;
    const counts = this.firings.map(({ enabled }) =>
      manager.scope(() => manager.count(manager.and(states, enabled), stateVariables)),
    );
    const fired = this.description.net.transitions.filter((_, label) => counts[label] > 0n);
    return {
      transitions: counts.reduce((sum, count) => sum + count, 0n),
      actions: BigInt(new Set(fired.map(({ name }) => name)).size),
    };
  }

  private marking(point: Point): Marking {
    return this.description.net.initial.map((_, place) => this.counters.tokens(point, place));
  }

  private labelled(label: number): Bdd {
    return this.manager.cube(this.labelBits, (variable) => ((label >> (variable - this.labelBits[0])) & 1) === 1);
  }

  /** The reachable markings that meet the predicate. Among all markings, a junction's diagram can be far larger. */
  private markings(predicate: Predicate): Bdd {
    const { manager, reached, predicates } = this;
    const build = (): Bdd => {
      if (predicate.kind === "atMost")
        return manager.and(reached, this.counters.atMost(predicate.terms, predicate.bound));
      const operands = predicate.operands.map((operand) => this.markings(operand));
      return predicate.kind === "and"
        ? operands.reduce((a, b) => manager.and(a, b), reached)
        : operands.reduce((a, b) => manager.or(a, b), FALSE);
    };
    if (!predicates.has(predicate.key)) predicates.set(predicate.key, manager.scope(build));
    return predicates.get(predicate.key) as Bdd;
  }

  /** Splits a set of steps into sets of sources, each with the transitions that may be fired from it. */
  private byLabel(steps: Bdd, isBackward: boolean): [Bdd, Events][] {
    const { manager, firings } = this;
    const labels = manager.cube(this.labelBits);
    if (manager.exists(steps, labels) === steps) return [[steps, this.events(undefined, isBackward)]];
    const bySources = new Map<Bdd, number[]>();
    firings.forEach((_, label) => {
      const sources = manager.product(steps, this.labelled(label), labels);
      if (sources !== FALSE && !bySources.get(sources)?.push(label)) bySources.set(sources, [label]);
    });
    return Array.from(bySources, ([sources, some]) => [sources, this.events(some, isBackward)]);
  }

  /** Of these transitions, or of all. */
  private events(labels: readonly number[] | undefined, isBackward: boolean): Events {
    const key = `${isBackward} ${labels}`;
    if (!this.eventSets.has(key))
      this.eventSets.set(
        key,
        new Events(this.manager, labels?.map((label) => this.firings[label]) ?? this.firings, isBackward),
      );
    return this.eventSets.get(key) as Events;
  }

  private firingOf(transition: Transition): Firing {
    const { manager, counters } = this;
    const tests = [
      ...transition.inputs.map(({ place, amount }) => counters.atLeast(place, amount)),
      ...transition.inhibitors.map(({ place, amount }) => counters.atLeast(place, amount) ^ 1),
    ];
    const enabled = tests.reduce((all, test) => manager.and(all, test), TRUE);
    const { effect } = transition;
    const relation = effect.reduce((all, { place, amount }) => manager.and(all, counters.adds(place, amount)), enabled);
    return { enabled, relation, cube: manager.cube(effect.flatMap(({ place }) => counters.bits[place])) };
  }

  private *prepare(): Steps {
    const { manager, counters, firings } = this;
    const { transitions } = this.description.net;
    // The relations alone say nothing about a good order for the markings.
    manager.isReordering = false;
    for (const transition of transitions) yield () => firings.push(this.firingOf(transition));
    yield () => (this.initial = counters.only(this.layout.initial));
    yield () => (this.reached = this.events(undefined, false).closure(this.initial, TRUE));
    for (const [label, { effect }] of transitions.entries()) {
      for (const { place, amount } of effect.filter(({ amount }) => amount > 0)) {
        yield () => {
          if (this.overflowing.has(place)) return;
          const full = manager.and(
            firings[label].enabled,
            counters.atLeast(place, counters.capacity(place) - amount + 1),
          );
          if (manager.and(this.reached, full) !== FALSE) this.overflowing.add(place);
        };
      }
    }
    if (this.overflowing.size > 0) return;
    yield () => (this.mayDeadlock = this.preimage(TRUE, TRUE, this.reached) !== this.reached);
    manager.isReordering = true;
  }
}
