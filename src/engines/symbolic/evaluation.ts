import type { Budget } from "../../../bes/base/budget.js";
import { InputError, type Notes } from "../../../bes/base/errors.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import { subconditions, type Condition } from "../../../translate/modal/condition.js";
import { TRUE_NODE } from "../../../translate/modal/modal-system.js";
import { warnOfUnfairStart, type ModalQuery } from "../../../translate/modal/query.js";
import type { Atom } from "../../../translate/model/model.js";
import { Refusal } from "../engine.js";
import { FlatSystem } from "../../../translate/modal/flat-system.js";
import { HazardCheck } from "./hazards.js";
import { Race } from "./race.js";
import type { Goal, SetSolver } from "./solver.js";
import type { DiagramModel, Hazard, StateSpace } from "./space.js";
import type { Setting } from "./structure.js";

function registersOf(
  { memories }: ModalQuery,
  { manager, registerVariables: variables }: StateSpace,
): Setting["registers"] {
  let count = 0;
  return memories.map(({ registers }) =>
    registers.map((register) => ({ ...register, variable: (variables[count++] ??= manager.addGroup(2)) })),
  );
}

function deadlocksOf(space: StateSpace, within: Bdd): Bdd {
  return space.mayDeadlock ? space.manager.without(within, space.preimage(TRUE, TRUE, within)) : FALSE;
}

/** One query on one model, from its equations to its verdict. It holds diagrams until `close`. */
export class Evaluation {
  space: StateSpace | undefined;
  private readonly system: FlatSystem;
  private readonly plan: { goal: Goal; atoms: Atom[]; keepsActions: boolean };
  private hazards: HazardCheck | undefined;
  private race: Race | undefined;

  /** Makes all the equations. An interruption may leave one half made, and the query must then be compiled anew. */
  constructor(
    private readonly model: DiagramModel,
    readonly query: ModalQuery,
    budget: Budget,
  ) {
    this.system = new FlatSystem(query.equations, this.actions);
    this.plan = this.planned(budget);
  }

  /** The solver that has the verdict. After an interruption, the next call goes on. */
  solve(budget: Budget): SetSolver {
    const { query, actions } = this;
    const { goal, ...needs } = this.plan;
    const space = (this.space ??= this.model.space(budget, needs));
    if (!this.race) {
      this.hazards ??= new HazardCheck(space, [...space.hazards(needs.atoms), ...this.refusedDeadlocks(space)]);
      this.hazards.run();
      this.hazards.close();
      this.race = new Race(goal, {
        space,
        actions,
        deadlocks: query.deadlocks,
        registers: registersOf(query, space),
      });
    }
    return this.race.run();
  }

  /** Tells of initial states without a path that counts, and of deadlocks that were given a loop. */
  giveNotes({ values, structure, care }: SetSolver, notes: Notes): void {
    const space = this.space as StateSpace;
    const { manager } = space;
    const { fairStart, deadlocks } = this.query;
    const nameIn = (states: Bdd): string => space.stateName(manager.pick(states));
    if (space.initial === FALSE) notes.warn("the model has no initial state, so every formula holds vacuously");
    manager.scope(() => {
      // On a part of the states, a path may only seem to be missing.
      if (fairStart && (care === TRUE || space.exploration?.isDone !== false)) {
        const unfair = manager.without(structure.initial(), values[this.system.numberOf(fairStart.node)]);
        if (unfair !== FALSE) warnOfUnfairStart(fairStart, nameIn(unfair), unfair === structure.initial(), notes);
      }
      const looped = deadlocks === "loop" ? deadlocksOf(space, space.reached) : FALSE;
      if (looped !== FALSE)
        notes.note(`deadlocks, such as state ${nameIn(looped)}, repeat forever; --deadlocks chooses another reading`);
    });
    this.query.afterSolving?.();
  }

  close(): void {
    this.hazards?.close();
    this.race?.close();
  }

  private readonly actions = (): readonly string[] => this.model.actions();

  private refusedDeadlocks(space: StateSpace): Hazard[] {
    if (this.query.deadlocks !== "error") return [];
    const error: Hazard["error"] = (state) =>
      new InputError(`state ${space.stateName(state)} is a deadlock; --deadlocks loop or finite gives it a meaning`);
    const exact = (): Bdd => deadlocksOf(space, space.exploration ? TRUE : space.reached);
    return [{ suspects: exact, exact, error }];
  }

  private planned(budget: Budget): Evaluation["plan"] {
    const { system, query } = this;
    const { fairStart, memories } = query;
    const updates = memories.flatMap(({ registers }) => registers.map(({ next }) => next));
    const nodesIn = (update: Condition): number[] =>
      subconditions([update]).flatMap((part) => (part.kind === "node" ? [part.node] : []));
    const stages = [...updates.flatMap(nodesIn), fairStart?.node ?? TRUE_NODE].map((node) => system.add(node, budget));
    const root = system.add(query.root, budget);
    const counted = system.numberOf(fairStart?.restricts ? fairStart.node : TRUE_NODE);
    const conditions = subconditions([...system.conditions(), ...updates]);
    for (const condition of conditions)
      if (condition.kind === "computed") throw new Refusal("symbolic", condition.source);
    return {
      goal: { system, blocks: system.blocks(budget), stages, root, counted },
      atoms: conditions.flatMap((condition) => (condition.kind === "atom" ? [condition.atom] : [])),
      keepsActions: conditions.some(({ kind }) => kind === "action"),
    };
  }
}
