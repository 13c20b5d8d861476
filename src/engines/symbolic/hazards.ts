import type { Holder } from "../../../bes/bdd/manager.js";
import { FALSE, type Bdd } from "../../../bes/bdd/table.js";
import { AND } from "../../../bes/system.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { FALSE_NODE, TRUE_NODE, type ModalEquation } from "../../../translate/modal/modal-system.js";
import { FlatSystem } from "../../../translate/modal/flat-system.js";
import { Race } from "./race.js";
import type { Hazard, StateSpace } from "./space.js";

const IN_HAZARD: Condition = { kind: "atom", atom: { text: "hazard" }, about: "state" };
/** AG !hazard. */
const NEVER_IN_HAZARD: ModalEquation = {
  operator: AND,
  priority: 0,
  terms: [{ node: FALSE_NODE, when: IN_HAZARD }, { next: 0 }],
};

/** Shows that no hazard is reachable, or throws the error of one that is. It holds diagrams until `close`. */
export class HazardCheck implements Holder {
  /** The cheap superset is tried first. */
  private stage: "suspects" | "exact" = "suspects";
  private states: Bdd = FALSE;
  private race: Race | undefined;

  constructor(
    private readonly space: StateSpace,
    private readonly hazards: readonly Hazard[],
  ) {
    space.manager.holders.add(this);
  }

  roots(): Bdd[] {
    return [this.states];
  }

  /** After an interruption, the next call goes on. */
  run(): void {
    const { space } = this;
    const { manager } = space;
    while (!this.isUnreachable()) {
      if (this.stage === "exact") {
        space.exploration?.run(() => manager.and(space.reached, this.states) !== FALSE);
        throw manager.scope(() => this.error());
      }
      this.race?.close();
      [this.stage, this.race] = ["exact", undefined];
    }
  }

  close(): void {
    this.race?.close();
    this.space.manager.holders.delete(this);
  }

  private isUnreachable(): boolean {
    const { space } = this;
    const { manager } = space;
    if (!this.race) {
      this.states = manager.scope(() =>
        this.hazards.reduce((all, hazard) => manager.or(all, hazard[this.stage]()), FALSE),
      );
      if (this.states === FALSE) return true;
      const system = new FlatSystem({ equation: () => NEVER_IN_HAZARD }, () => []);
      const root = system.add(0, manager.budget);
      const counted = system.numberOf(TRUE_NODE);
      const goal = { system, blocks: system.blocks(manager.budget), stages: [counted], root, counted };
      this.race = new Race(goal, {
        space,
        registers: [],
        actions: () => [],
        given: new Map([[IN_HAZARD, this.states]]),
      });
    }
    return manager.scope(() => manager.and(space.reached, this.states)) === FALSE && this.race.run().holds === true;
  }

  private error(): Error {
    const { manager, reached } = this.space;
    for (const hazard of this.hazards) {
      const met = manager.and(reached, hazard.exact());
      if (met !== FALSE) return hazard.error(manager.pick(met));
    }
    return new Error("a hazard is reachable, and yet not among the reachable states");
  }
}
