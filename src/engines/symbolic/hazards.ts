import type { Holder } from "../../../bes/bdd/manager.js";
import { FALSE, type Bdd } from "../../../bes/bdd/table.js";
import { AND } from "../../../bes/system.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { FALSE_NODE, TRUE_NODE, type ModalEquation } from "../../../translate/modal/modal-system.js";
import { FlatSystem } from "./equations.js";
import { Race } from "./race.js";
import type { Hazard, StateSpace } from "./space.js";

const IN_HAZARD: Condition = { kind: "atom", atom: { text: "hazard" }, about: "state" };
/** AG !hazard. */
const NEVER_IN_HAZARD: ModalEquation = {
  operator: AND,
  priority: 0,
  terms: [{ node: FALSE_NODE, when: IN_HAZARD }, { next: 0 }],
};

/** Shows that no hazard is reachable, or throws the error of one that is. */
export class HazardCheck implements Holder {
  private readonly states: Bdd;
  private readonly race: Race;

  /** It holds diagrams until `close`. */
  constructor(
    private readonly space: StateSpace,
    private readonly hazards: readonly Hazard[],
  ) {
    const { manager } = space;
    this.states = hazards.reduce((all, { states }) => manager.or(all, states), FALSE);
    const system = new FlatSystem({ equation: () => NEVER_IN_HAZARD }, () => []);
    const root = system.add(0, manager.budget);
    const counted = system.numberOf(TRUE_NODE);
    const goal = { system, blocks: system.blocks(manager.budget), stages: [counted], root, counted };
    this.race = new Race(goal, { space, registers: [], actions: () => [], given: new Map([[IN_HAZARD, this.states]]) });
    manager.holders.add(this);
  }

  roots(): Bdd[] {
    return [this.states, ...this.hazards.map(({ states }) => states)];
  }

  /** After an interruption, the next call goes on. */
  run(): void {
    const { space } = this;
    const { manager } = space;
    if (this.states === FALSE || this.race.run().holds) return;
    space.exploration?.run(() => manager.and(space.reached, this.states) !== FALSE);
    manager.scope(() => {
      for (const { states, error } of this.hazards) {
        const met = manager.and(space.reached, states);
        if (met !== FALSE) throw error(manager.pick(met));
      }
    });
    throw new Error("a hazard is reachable, and yet not among the reachable states");
  }

  close(): void {
    this.race.close();
    this.space.manager.holders.delete(this);
  }
}
