import type { Budget } from "../../../../bes/base/budget.js";
import { Manager, type Holder, type Renaming } from "../../../../bes/bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import type { Atom } from "../../../../translate/model/model.js";
import type { ModelPath } from "../../../../translate/model/path.js";
import type { Relation, SymbolicModel, TransitionSystem, Valuation } from "../../../../translate/symbolic/model.js";
import { Job, type Steps } from "../job.js";
import { Exploration, type Hazard, type Point, type StateSpace } from "../space.js";
import { Encoding } from "./encoding.js";
import { Interleaving } from "./interleaving.js";
import type { Bit } from "./order.js";
import { Partition } from "./partition.js";

/** Breadth-first search gives way to saturation once the reached states take this many nodes. */
const SATURATE_FROM = 1000;

/** One disjunct of the step relation. */
interface Process {
  partition: Partition;
  /** Puts the current value for the next of each variable that the process leaves as it is. */
  readonly unchanged: Renaming;
}

/** A transition system that is given as a circuit. It is of use once `preparation` is done. */
export class CircuitSpace implements StateSpace, Holder {
  readonly manager: Manager;
  readonly stateVariables: readonly number[];
  readonly mayDeadlock: boolean;
  readonly registerVariables: number[] = [];
  readonly preparation: Job;
  readonly exploration: Exploration;
  /** Offered once the reachable states are there to bound it. */
  backwardClosure: StateSpace["backwardClosure"];
  initial: Bdd = TRUE;
  reached: Bdd = FALSE;
  /** Holds the reached states whose steps have not been followed. */
  private frontier: Bdd = FALSE;
  private readonly encoding: Encoding;
  private readonly interleaving: Interleaving;
  private readonly processes: Process[] = [];

  constructor(
    private readonly model: SymbolicModel,
    readonly system: TransitionSystem,
    order: readonly Bit[],
    budget: Budget,
  ) {
    this.manager = new Manager(budget);
    this.manager.holders.add(this);
    this.mayDeadlock = system.mayDeadlock;
    this.encoding = new Encoding(this.manager, model.circuit, order);
    this.stateVariables = this.encoding.stateVariables;
    this.interleaving = new Interleaving(this.manager);
    this.preparation = new Job(this.manager, this.prepare());
    this.exploration = new Exploration(this.manager, this.explore());
  }

  *roots(): Iterable<Bdd> {
    yield* [this.initial, this.reached, this.frontier];
    for (const { partition } of this.processes) yield* partition.roots();
  }

  /** As reordering has left it. */
  order(): Bit[] {
    const levelOf = ({ variable, index }: Bit): number =>
      this.manager.order.levelOf[this.encoding.variableOf(variable.bits[index])];
    const bits = this.system.variables.flatMap((variable) => variable.bits.map((_, index) => ({ variable, index })));
    return bits.sort((a, b) => levelOf(a) - levelOf(b));
  }

  atom(atom: Atom): Bdd {
    const { about, literal } = this.model.proposition(atom);
    const set = this.encoding.diagram(literal);
    return about === "step" && atom.onEveryStep ? this.preimage(TRUE, set ^ 1, TRUE) ^ 1 : set;
  }

  actions(texts: readonly string[]): Bdd {
    return this.encoding.diagram(this.model.circuit.any(texts.map((text) => this.model.action(text))));
  }

  hazards(atoms: readonly Atom[]): Hazard[] {
    const parts = [...this.system.steps, ...atoms.map((atom) => this.model.proposition(atom))];
    return parts.flatMap(({ failures }) => failures.map((failure) => this.encoding.hazard(failure)));
  }

  image(steps: Bdd): Bdd {
    return this.union(({ partition }) => partition.image(steps));
  }

  preimage(targets: Bdd, along: Bdd, within: Bdd): Bdd {
    const { manager } = this;
    if (targets === within && along === TRUE && !this.mayDeadlock && (within === TRUE || this.exploration.isDone))
      return within;
    const wanted = this.frontier === FALSE ? manager.simplify(targets, this.reached) : targets;
    return this.union(({ partition, unchanged }) =>
      manager.and(partition.preimage(wanted, manager.rename(along, unchanged), within), within),
    );
  }

  stepBetween(source: Point, target: Point, along: Bdd): Point {
    const { manager } = this;
    for (const { partition } of this.processes) {
      const changing = new Set(partition.variables.changing);
      if (this.stateVariables.some((variable) => !changing.has(variable) && source[variable] !== target[variable]))
        continue;
      const next = manager.cube(
        partition.variables.changing.map((variable) => variable + 1),
        (variable) => target[variable - 1] === 1,
      );
      const steps = partition.clusters.reduce(
        (all, { relation }) => manager.and(all, relation),
        manager.and(along, next),
      );
      if (steps !== FALSE) return manager.pick(steps, source);
    }
    throw new Error("no step joins two states of a path");
  }

  replay(points: readonly Point[], loop: number | undefined, endsInDeadlock: boolean): ModelPath {
    const states = points.map((point) => this.valuation(point, false));
    const inputs = points.slice(0, -1).map((point) => this.valuation(point, true));
    return this.model.replay(this.system, { states, inputs, loop, endsInDeadlock });
  }

  stateName(state: Point): string {
    return this.model.facts(this.valuation(state, false)).join(", ");
  }

  countSteps(states: Bdd): { transitions: bigint; actions: bigint } {
    const { manager, stateVariables } = this;
    const { inputs } = this.encoding;
    let transitions = 0n;
    let labels = FALSE;
    for (const { partition } of this.processes) {
      // A next value that is given, and that nothing else reads, does not multiply the steps.
      const clusters = partition.clustersBearingOn(TRUE);
      const given = new Set(
        partition.clusters.flatMap((cluster) => (clusters.has(cluster) ? [] : (cluster.defines ?? []))),
      );
      const nexts = partition.variables.changing
        .map((variable) => variable + 1)
        .filter((variable) => !given.has(variable));
      const steps = [...clusters].reduce((all, { relation }) => manager.and(all, relation), states);
      transitions += manager.count(steps, [...stateVariables, ...inputs, ...nexts]);
      labels = manager.or(labels, manager.exists(steps, manager.cube([...stateVariables, ...nexts])));
    }
    return {
      transitions,
      actions: this.system.variables.some(({ role }) => role === "input") ? manager.count(labels, inputs) : 0n,
    };
  }

  private union(setOf: (process: Process) => Bdd): Bdd {
    const { manager } = this;
    return this.processes.reduce((all, each) => manager.keep(manager.scope(() => manager.or(all, setOf(each)))), FALSE);
  }

  private valuation(point: Point, ofInputs: boolean): Valuation {
    return this.encoding.valuation(
      point,
      this.system.variables.filter(({ role }) => (role === "input") === ofInputs),
    );
  }

  private *prepare(): Steps {
    const { manager, system, encoding } = this;
    for (const { exact, error } of system.initial.failures.map((failure) => encoding.hazard(failure))) {
      yield () => {
        if (exact() !== FALSE) throw error(manager.pick(exact()));
      };
    }
    yield* encoding.conjuncts(system.initial, (conjunct) => (this.initial = manager.and(this.initial, conjunct)));
    this.reached = this.frontier = this.initial;
    for (const relation of system.steps) yield* this.addProcess(relation);
  }

  private *addProcess(relation: Relation): Steps {
    const { manager, encoding } = this;
    const { variableOf, inputs } = encoding;
    const mutable = this.system.variables.flatMap(({ role, bits }) => (role === "state" ? bits.map(variableOf) : []));
    const nexts = new Set(mutable.map((variable) => variable + 1));
    const kept = new Set<number>();
    for (const { bits, values } of relation.assignments) {
      bits
        .map(variableOf)
        .forEach((next, at) => nexts.has(next) && variableOf(values[at]) === next - 1 && kept.add(next));
    }
    const unchanged: Renaming = (variable) => (kept.has(variable) ? variable - 1 : variable);
    const partition = new Partition(manager, {
      changing: mutable.filter((variable) => !kept.has(variable + 1)),
      inputs,
    });
    this.processes.push({ partition, unchanged });
    yield* encoding.conjuncts(relation, (conjunct, assigned) => {
      const defines = assigned !== undefined && nexts.has(assigned) ? [assigned] : undefined;
      partition.add(kept.size === 0 ? conjunct : manager.rename(conjunct, unchanged), defines);
    });
    yield* this.interleaving.add(partition, this.initial, this.system.steps.length === 1);
    yield* partition.prepare();
  }

  /** Breadth-first, from a frontier that may take in older states where that makes its diagram smaller. */
  private *explore(): Steps {
    const { manager, interleaving } = this;
    do {
      yield () => {
        let reached = manager.or(this.reached, this.image(this.frontier));
        if (reached !== this.reached && !interleaving.isEmpty && manager.size(reached) >= SATURATE_FROM)
          reached = interleaving.closure(reached);
        this.frontier = reached === this.reached ? FALSE : manager.simplify(reached, this.reached ^ 1);
        this.reached = reached;
      };
    } while (this.frontier !== FALSE);
    // From now on, steps from other states may be anything that makes the relation smaller.
    for (const process of this.processes) {
      const partition = new Partition(manager, process.partition.variables);
      manager.holders.add(partition);
      for (const { relation, defines } of process.partition.clusters)
        yield () => partition.add(manager.simplify(relation, this.reached), defines);
      yield* partition.prepare();
      process.partition = partition;
      manager.holders.delete(partition);
    }
    if (!interleaving.isRepresentative) return;
    this.backwardClosure = (targets, along, within) =>
      along === TRUE ? interleaving.backwardClosure(targets, within) : targets;
  }
}
