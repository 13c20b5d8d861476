import type { Holder } from "../../../bes/bdd/manager.js";
import { FALSE, type Bdd } from "../../../bes/bdd/table.js";
import type { Block } from "../../../translate/modal/flat-system.js";
import { Job, type Steps } from "./job.js";
import type { Goal } from "./solver.js";
import { Structure, type Setting } from "./structure.js";

/**
 * Finds a set of states that holds all on which the verdict depends, going down through the components from the initial
 * states. `AF p`, for one, depends only on the states before p. The query must have no registers.
 */
export class Demand implements Holder {
  readonly job: Job;
  /** Complete once the job is done. */
  states: Bdd = FALSE;
  private readonly structure: Structure;
  /** By equation: the states in which a component above reads it. */
  private readonly entries: Bdd[];

  /** It holds diagrams until `close`. */
  constructor(
    private readonly goal: Goal,
    private readonly setting: Setting,
  ) {
    const { manager, reached, initial } = setting.space;
    this.structure = new Structure(setting, reached, () => FALSE);
    this.entries = goal.system.equations.map((_, index) =>
      index === goal.root || goal.stages.includes(index) ? initial : FALSE,
    );
    manager.holders.add(this);
    this.job = new Job(manager, this.steps());
  }

  roots(): Bdd[] {
    return [this.states, ...this.entries, ...this.structure.roots()];
  }

  close(): void {
    this.setting.space.manager.holders.delete(this);
  }

  private *steps(): Steps {
    const { space } = this.setting;
    for (const block of this.goal.blocks.toReversed()) if (this.states !== space.reached) yield () => this.cross(block);
  }

  private cross({ members }: Block): void {
    const { structure, entries } = this;
    const { space } = this.setting;
    const { manager } = space;
    const union = (sets: Bdd[]): Bdd => sets.reduce((all, set) => manager.or(all, set), FALSE);
    const terms = members.flatMap((index) => this.goal.system.equations[index].terms);
    // The constants have no terms, and are right in any state.
    if (terms.length === 0) return;
    const inside = new Set(members);
    const goesOn = union(
      terms.filter(({ target, along }) => along && inside.has(target)).map(({ when }) => structure.set(when)),
    );
    const entered = union(members.map((index) => entries[index]));
    const passed = space.forwardClosure?.(manager.and(entered, goesOn), goesOn) ?? space.reached;
    const states = union([entered, passed, space.image(passed)]);
    for (const { target, when, along } of terms.filter(({ target }) => !inside.has(target))) {
      // The sources stay in, for a deadlock's loop.
      const sources = manager.and(states, structure.set(when));
      const after = along ? space.image(sources) : FALSE;
      entries[target] = union([entries[target], sources, after]);
      this.states = manager.or(this.states, after);
    }
    this.states = manager.or(this.states, states);
  }
}
