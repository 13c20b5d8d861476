import type { Holder, Manager, Renaming } from "../../../bes/bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import { DEADLOCK, type Condition } from "../../../translate/modal/condition.js";
import type { Node } from "../../../translate/modal/modal-system.js";
import type { ModalQuery } from "../../../translate/modal/query.js";
import type { Point, StateSpace } from "./space.js";

/** A register's variable, which has its next value right below it. */
export interface RegisterVariable {
  readonly variable: number;
  readonly initial: boolean;
  readonly next: Condition;
}

/** A query with its registers' variables, by memory. */
export interface Setting {
  readonly space: StateSpace;
  readonly deadlocks?: ModalQuery["deadlocks"];
  readonly registers: readonly (readonly RegisterVariable[])[];
  /** Conditions whose sets are known beforehand. */
  readonly given?: ReadonlyMap<Condition, Bdd>;
  actions(): readonly string[];
}

/** Where a condition is read: in a state or on one of the model's steps, or on the loop that a deadlock is given. */
type Side = typeof OWN | typeof LOOP;
const OWN = 0;
const LOOP = 1;

/**
 * The Kripke structure on which a query is solved: the model, with loops on its deadlocks if the query wants them, times
 * the query's registers. Only states in `care` count, and sets are right only there.
 */
export class Structure implements Holder {
  readonly manager: Manager;
  readonly registers: readonly RegisterVariable[];
  private readonly space: StateSpace;
  private readonly hasLoops: boolean;
  /** By side. */
  private readonly known: Map<Condition, Bdd>[];

  /** `truthOf` gives the solution of a node that a register reads. */
  constructor(
    private readonly setting: Setting,
    readonly care: Bdd,
    private readonly truthOf: (node: Node) => Bdd,
  ) {
    this.known = [new Map(setting.given), new Map()];
    this.space = setting.space;
    this.manager = setting.space.manager;
    this.registers = setting.registers.flat();
    this.hasLoops = setting.deadlocks === "loop" && setting.space.mayDeadlock;
  }

  roots(): Bdd[] {
    return [this.care, ...this.known[OWN].values(), ...this.known[LOOP].values()];
  }

  /** The model's initial states, with every register at its first value. */
  initial(): Bdd {
    const { manager } = this;
    const values = new Map(this.registers.map(({ variable, initial }) => [variable, initial]));
    return manager.and(
      this.space.initial,
      manager.cube(values.keys(), (variable) => values.get(variable) === true),
    );
  }

  set(condition: Condition, side: Side = OWN): Bdd {
    let set = this.known[side].get(condition);
    if (set === undefined)
      this.known[side].set(condition, (set = this.manager.scope(() => this.build(condition, side))));
    return set;
  }

  /** The states with a step of `along` into `targets`. */
  preimage(targets: Bdd, along: Condition): Bdd {
    const { manager, space, care } = this;
    if (targets === FALSE) return FALSE;
    const read = this.registersIn(targets);
    const later = read.length === 0 ? targets : manager.rename(targets, this.toNext);
    const update = (states: Bdd, registers: readonly RegisterVariable[], side: Side): Bdd =>
      registers.reduce(
        (all, each) => manager.product(all, this.update(each, side), manager.variable(each.variable + 1)),
        states,
      );
    // An update that reads the label must be applied before the label is quantified.
    const onSteps = read.filter(({ next }) => this.set(next) !== this.set(next, LOOP));
    const steps = onSteps.reduce((all, each) => manager.and(all, this.update(each, OWN)), this.set(along));
    const sources = manager.exists(
      space.preimage(later, steps, care),
      manager.cube(onSteps.map(({ variable }) => variable + 1)),
    );
    const own = update(
      sources,
      read.filter((each) => !onSteps.includes(each)),
      OWN,
    );
    return this.hasLoops ? manager.or(own, update(manager.and(later, this.loops(along)), read, LOOP)) : own;
  }

  image(sources: Bdd, along: Condition): Bdd {
    const { manager, registers } = this;
    const updated = (steps: Bdd, side: Side): Bdd => {
      const both = registers.reduce(
        (all, each) => manager.and(all, this.update(each, side)),
        manager.and(sources, steps),
      );
      return manager.exists(both, manager.cube(registers.map(({ variable }) => variable)));
    };
    let targets = this.space.image(updated(this.set(along), OWN));
    if (this.hasLoops) targets = manager.or(targets, updated(this.loops(along), LOOP));
    return registers.length === 0 ? targets : manager.rename(targets, this.toCurrent);
  }

  get canSaturate(): boolean {
    return this.space.backwardClosure !== undefined && this.registers.length === 0;
  }

  /** Adds to `targets` states of `within` from which steps of `along` lead there without leaving it. */
  backwardClosure(targets: Bdd, along: Condition, within: Bdd): Bdd {
    return this.space.backwardClosure?.(targets, this.set(along), within) ?? targets;
  }

  /** `source`, with the label of its step of `along` to `target`. Undefined if that is a deadlock's loop. */
  stepBetween(source: Point, target: Point, along: Condition): Point | undefined {
    const { manager } = this;
    if (this.hasLoops && manager.evaluate(this.set(DEADLOCK), source)) return undefined;
    const updates = this.registers.map(({ variable, next }) => this.set(next) ^ target[variable] ^ 1);
    const own = manager.cube(this.variables(), (variable) => source[variable] === 1);
    return this.space.stepBetween(
      source,
      target,
      [this.set(along), ...updates].reduce((all, each) => manager.and(all, each), own),
    );
  }

  /** Those of the model's states, and of the registers. */
  variables(): number[] {
    return [...this.space.stateVariables, ...this.registers.map(({ variable }) => variable)];
  }

  private readonly toNext: Renaming = (own) =>
    this.registers.some(({ variable }) => variable === own) ? own + 1 : own;
  private readonly toCurrent: Renaming = (own) =>
    this.registers.some(({ variable }) => variable === own - 1) ? own - 1 : own;

  private registersIn(set: Bdd): RegisterVariable[] {
    const support = new Set(this.registers.length === 0 ? [] : this.manager.support(set));
    return this.registers.filter(({ variable }) => support.has(variable));
  }

  private update({ variable, next }: RegisterVariable, side: Side): Bdd {
    return this.manager.xor(this.manager.variable(variable + 1), this.set(next, side) ^ 1);
  }

  /** The deadlocks whose loop is a step of `along`. */
  private loops(along: Condition): Bdd {
    return this.hasLoops ? this.manager.and(this.set(DEADLOCK), this.set(along, LOOP)) : FALSE;
  }

  private build(condition: Condition, side: Side): Bdd {
    const { manager, space, care } = this;
    const set = (part: Condition): Bdd => this.set(part, side);
    switch (condition.kind) {
      case "constant":
        return condition.value ? TRUE : FALSE;
      case "atom":
        return side === LOOP && condition.about === "step" ? FALSE : space.atom(condition.atom);
      case "action":
        return side === LOOP ? FALSE : space.actions(this.setting.actions().filter((text) => condition.matches(text)));
      case "deadlock":
        return space.mayDeadlock ? manager.without(care, space.preimage(TRUE, TRUE, care)) : FALSE;
      case "enabled":
        return manager.or(space.preimage(TRUE, this.set(condition.operand), care), this.loops(condition.operand));
      case "register":
        return manager.variable(this.setting.registers[condition.memory][condition.index].variable);
      case "node":
        return this.truthOf(condition.node);
      case "not":
        return set(condition.operand) ^ 1;
      case "and":
        return condition.operands.reduce((all, part) => manager.and(all, set(part)), TRUE);
      case "or":
        return condition.operands.reduce((all, part) => manager.or(all, set(part)), FALSE);
      case "iff":
        return manager.xor(set(condition.left), set(condition.right)) ^ 1;
      case "decision":
        return manager.ite(set(condition.test), set(condition.high), set(condition.low));
      case "computed":
        throw new Error(`${condition.source} reached the symbolic engine`);
    }
  }
}
