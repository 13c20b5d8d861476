import type { Budget } from "../../../../bes/base/budget.js";
import { Manager, type Holder, type Renaming } from "../../../../bes/bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import type { Atom } from "../../../../translate/model/model.js";
import type { ModelPath } from "../../../../translate/model/path.js";
import { isNegated, not, type Literal } from "../../../../translate/symbolic/circuit.js";
import type {
  Failure,
  Relation,
  SymbolicModel,
  SymbolicVariable,
  TransitionSystem,
  Valuation,
} from "../../../../translate/symbolic/model.js";
import { Job, type Steps } from "../job.js";
import type { Hazard, Point, StateSpace } from "../space.js";
import { conjunctsOf, GateDiagrams } from "./gates.js";
import type { Bit } from "./order.js";
import { Partition } from "./partition.js";

/** One disjunct of the step relation. */
interface Process {
  readonly relation: Relation;
  readonly partition: Partition;
  /** Puts the current value for the next of each variable that the process leaves as it is. */
  readonly unchanged: Renaming;
}

/** A transition system that is given as a circuit. It is of use once `preparation` is done. */
export class CircuitSpace implements StateSpace, Holder {
  readonly manager: Manager;
  readonly stateVariables: number[] = [];
  readonly mayDeadlock: boolean;
  readonly preparation: Job;
  readonly exploration: Job;
  initial: Bdd = TRUE;
  reached: Bdd = FALSE;
  /** Holds the reached states whose steps have not been followed. */
  private frontier: Bdd = FALSE;
  private readonly inputs: number[] = [];
  private readonly variableOf = new Map<Literal, number>();
  private readonly processes: Process[] = [];
  private readonly built = new Map<Literal, GateDiagrams>();
  private readonly failing = new Map<Failure, Bdd>();

  constructor(
    private readonly model: SymbolicModel,
    readonly system: TransitionSystem,
    order: readonly Bit[],
    budget: Budget,
  ) {
    this.manager = new Manager(budget);
    this.manager.holders.add(this);
    this.mayDeadlock = system.mayDeadlock;
    for (const { variable, index } of order) {
      if (this.variableOf.has(variable.bits[index])) continue;
      const own = this.manager.addGroup(variable.role === "state" ? 2 : 1);
      this.variableOf.set(variable.nextBits[index], own + 1).set(variable.bits[index], own);
      (variable.role === "input" ? this.inputs : this.stateVariables).push(own);
    }
    this.preparation = new Job(this.manager, this.prepare());
    this.exploration = new Job(this.manager, this.explore());
  }

  *roots(): Iterable<Bdd> {
    yield* [this.initial, this.reached, this.frontier, ...this.failing.values()];
    for (const { partition } of this.processes) yield* partition.roots();
    for (const gates of this.built.values()) yield* gates.roots();
  }

  atom(atom: Atom): Bdd {
    const { about, literal } = this.model.proposition(atom);
    const set = this.diagram(literal);
    return about === "step" && atom.onEveryStep ? this.preimage(TRUE, set ^ 1, TRUE) ^ 1 : set;
  }

  actions(texts: readonly string[]): Bdd {
    return this.diagram(this.model.circuit.any(texts.map((text) => this.model.action(text))));
  }

  hazards(atoms: readonly Atom[]): Hazard[] {
    const { manager } = this;
    const failures = [...this.system.steps, ...atoms.map((atom) => this.model.proposition(atom))].flatMap(
      ({ failures }) => failures,
    );
    const isState = new Set(this.stateVariables);
    const others = manager.cube([...this.variableOf.values()].filter((variable) => !isState.has(variable)));
    return failures.map((failure) => ({
      states: manager.exists(this.valuationsOf(failure), others),
      error: (state) => this.errorOf(failure, manager.and(this.valuationsOf(failure), this.only(state))),
    }));
  }

  image(steps: Bdd): Bdd {
    return this.union(({ partition }) => partition.image(steps));
  }

  preimage(targets: Bdd, along: Bdd, within: Bdd): Bdd {
    const { manager } = this;
    if (targets === within && along === TRUE && !this.mayDeadlock && (within === TRUE || this.exploration.isDone))
      return within;
    return this.union(({ partition, unchanged }) =>
      manager.and(partition.preimage(targets, manager.rename(along, unchanged)), within),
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
    const { manager, inputs, stateVariables } = this;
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

  private only(state: Point): Bdd {
    return this.manager.cube(this.stateVariables, (variable) => state[variable] === 1);
  }

  private valuation(point: Point, ofInputs: boolean): Valuation {
    const codeOf = ({ bits }: SymbolicVariable): bigint =>
      bits.reduceRight((code, bit) => 2n * code + BigInt(point[this.leaf(bit)]), 0n);
    const variables = this.system.variables.filter(({ role }) => (role === "input") === ofInputs);
    return new Map(variables.map((variable) => [variable, codeOf(variable)]));
  }

  private readonly leaf = (literal: Literal): number => this.variableOf.get(literal) as number;

  private gates(literals: readonly Literal[]): GateDiagrams {
    return new GateDiagrams(this.manager, this.model.circuit, this.leaf, literals);
  }

  private diagram(literal: Literal): Bdd {
    if (isNegated(literal)) return this.diagram(not(literal)) ^ 1;
    if (!this.built.has(literal)) this.built.set(literal, this.gates([literal]));
    return (this.built.get(literal) as GateDiagrams).diagram(literal);
  }

  private valuationsOf(failure: Failure): Bdd {
    let all = this.failing.get(failure);
    if (all !== undefined) return all;
    all = this.diagram(failure.when);
    for (const literal of failure.provided) if (all !== FALSE) all = this.manager.and(all, this.diagram(literal));
    this.failing.set(failure, all);
    return all;
  }

  private errorOf(failure: Failure, valuations: Bdd): ReturnType<Failure["error"]> {
    const point = this.manager.pick(valuations);
    return failure.error((bit) => point[this.leaf(bit)] === 1);
  }

  /** Gives `take` each conjunct of the relation, with the leaf that it assigns. */
  private *conjuncts({ assignments, constraints }: Relation, take: (conjunct: Bdd, assigned?: Literal) => void): Steps {
    const { manager } = this;
    const equations = assignments.flatMap(({ bits, values }) => bits.map((bit, at) => ({ bit, value: values[at] })));
    const conditions = conjunctsOf(this.model.circuit, constraints);
    const gates = this.gates([...equations.map(({ value }) => value), ...conditions]);
    manager.holders.add(gates);
    for (const { bit, value } of equations)
      yield () => take(manager.xor(gates.diagram(value), manager.variable(this.leaf(bit))) ^ 1, bit);
    for (const condition of conditions) yield () => take(gates.diagram(condition));
    manager.holders.delete(gates);
  }

  private *prepare(): Steps {
    const { manager, system, inputs } = this;
    for (const failure of system.initial.failures) {
      yield () => {
        if (this.valuationsOf(failure) !== FALSE) throw this.errorOf(failure, this.valuationsOf(failure));
      };
    }
    yield* this.conjuncts(system.initial, (conjunct) => (this.initial = manager.and(this.initial, conjunct)));
    this.reached = this.frontier = this.initial;
    const mutable = system.variables.flatMap(({ role, bits }) => (role === "state" ? bits.map(this.leaf) : []));
    const nexts = new Set(mutable.map((variable) => variable + 1));
    for (const relation of system.steps) {
      const keepsValue = (bit: Literal, value: Literal): boolean =>
        nexts.has(this.leaf(bit)) && this.leaf(value) === this.leaf(bit) - 1;
      const kept = new Set(
        relation.assignments.flatMap(({ bits, values }) =>
          bits.filter((bit, at) => keepsValue(bit, values[at])).map(this.leaf),
        ),
      );
      const unchanged: Renaming = (variable) => (kept.has(variable) ? variable - 1 : variable);
      const partition = new Partition(manager, {
        changing: mutable.filter((variable) => !kept.has(variable + 1)),
        inputs,
      });
      this.processes.push({ relation, partition, unchanged });
      yield* this.conjuncts(relation, (conjunct, bit) => {
        const defines = bit !== undefined && nexts.has(this.leaf(bit)) ? [this.leaf(bit)] : undefined;
        partition.add(kept.size === 0 ? conjunct : manager.rename(conjunct, unchanged), defines);
      });
      yield* partition.prepare();
    }
  }

  /** Breadth-first, from a frontier that may take in older states where that makes its diagram smaller. */
  private *explore(): Steps {
    const { manager } = this;
    do {
      yield () => {
        const reached = manager.or(this.reached, this.image(this.frontier));
        this.frontier = reached === this.reached ? FALSE : manager.simplify(reached, this.reached ^ 1);
        this.reached = reached;
      };
    } while (this.frontier !== FALSE);
  }
}
