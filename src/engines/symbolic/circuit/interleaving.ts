import { NONE } from "../../../../bes/base/int-list.js";
import type { Holder, Manager } from "../../../../bes/bdd/manager.js";
import { Events, type Event } from "../../../../bes/bdd/saturation.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import type { Steps } from "../job.js";
import type { Partition } from "./partition.js";

/** Nodes for each variable, up to which the states that may stand still count as simple. */
const SIMPLE = 2;
/** In nodes. */
const LARGEST_EVENT = 10_000;

/** Some of a model's steps, as local events. Saturation on them finds states far faster than breadth-first search. */
export class Interleaving implements Holder {
  private readonly local: Event[] = [];
  /** The events are steps of the model in these states. */
  private within: Bdd = TRUE;
  private closures = 0;
  private forward: Events | undefined;
  private backward: Events | undefined;

  constructor(private readonly manager: Manager) {
    manager.holders.add(this);
  }

  get isEmpty(): boolean {
    return this.local.length === 0;
  }

  /** True if the search needed next to no other steps, so that the events stand for most of the model. */
  get isRepresentative(): boolean {
    return !this.isEmpty && this.closures <= 2;
  }

  roots(): Bdd[] {
    return [this.within, ...this.local.flatMap(({ relation, cube }) => [relation, cube])];
  }

  /** `states`, and some that they lead to. */
  closure(states: Bdd): Bdd {
    const { manager, within } = this;
    this.forward ??= new Events(manager, this.local, false);
    const closure = manager.or(states, this.forward.closure(manager.and(states, within), within));
    this.closures++;
    return closure;
  }

  /** `states`, and some that lead to them without leaving `within`. */
  backwardClosure(states: Bdd, within: Bdd): Bdd {
    this.backward ??= new Events(this.manager, this.local, true);
    return this.backward.closure(states, this.manager.and(within, this.within));
  }

  /** Adds events for a process, whose conjuncts are not merged yet. One that runs alone is no local event itself. */
  *add(partition: Partition, initial: Bdd, isAlone: boolean): Steps {
    const { length } = this.local;
    yield* this.addGates(partition, initial);
    if (this.local.length === length && !isAlone) yield () => this.addWhole(partition);
  }

  private addWhole({ clusters, variables }: Partition): void {
    const { manager } = this;
    let all = TRUE;
    for (const { relation } of clusters) {
      const both = manager.run((table) => table.and(all, relation), LARGEST_EVENT);
      if (both === NONE) return;
      all = both;
    }
    this.local.push({
      relation: manager.exists(all, manager.cube(variables.inputs)),
      cube: manager.cube(variables.changing),
    });
  }

  /**
   * In an asynchronous circuit each gate may switch or wait. Wherever all variables may keep their values, so may all
   * but one: that gives an event for each.
   */
  private *addGates({ clusters, variables, toCurrent }: Partition, initial: Bdd): Steps {
    const { manager } = this;
    const inputs = new Set(variables.inputs);
    const isInput = (variable: number): boolean => inputs.has(variable);
    if (clusters.some(({ support }) => support.some(isInput) && !support.every(isInput))) return;
    const still = (): Bdd => {
      const most = SIMPLE * manager.order.groups.length;
      let all = this.within;
      for (const { relation } of clusters) {
        all = manager.and(all, manager.rename(relation, toCurrent));
        if (all === FALSE || manager.size(all) > most) return FALSE;
      }
      return manager.exists(all, manager.cube(inputs));
    };
    const mayWait = yield () => {
      const states = still();
      return manager.without(initial, states) === FALSE && (this.within = states) !== FALSE;
    };
    if (!mayWait) return;
    for (const gate of variables.changing) {
      yield () => {
        const own = clusters.filter(({ support }) => support.includes(gate + 1));
        const othersWait = (variable: number): number => (variable === gate + 1 ? variable : toCurrent(variable));
        const relation = own.reduce((all, each) => manager.and(all, manager.rename(each.relation, othersWait)), TRUE);
        this.local.push({ relation, cube: manager.variable(gate) });
      };
    }
  }
}
