import { TRUE } from "../../../bes/bdd/table.js";
import { AND, OR, type Operator } from "../../../bes/system.js";
import { Demand } from "./demand.js";
import type { Job } from "./job.js";
import { SetSolver, type Goal } from "./solver.js";
import type { Exploration } from "./space.js";
import type { Setting } from "./structure.js";

/** In the units of the budget. */
const LEAST_TURN = 50_000;
/** Refuting on the states found so far gets this part of the work that finding them took. */
const PARTIAL_SHARE = 0.125;
/** Finding the states in demand gets this part of the work of solving without them. */
const DEMAND_SHARE = 0.5;
/** The job that seems to do better gets this many times the work of the other. */
const ADVANTAGE = 6;
/** An exploration of more steps than this is probably running through a counter. */
const DEEP = 2000;

/** As a multiple of the work of solving on all states. Cheap steps are a sign of small diagrams. */
function explorationShare(exploration: Job, whole: Job): number {
  if (exploration.stepCount > DEEP) return 1 / ADVANTAGE;
  return Math.min(Math.max(whole.costliestStep / (exploration.costliestStep + 1), 1 / ADVANTAGE), ADVANTAGE);
}

/** True if leaving states out can only make the root hold more often, and fewer initial states count. */
function isRefutedOnParts({ system, root, counted, stages }: Goal): boolean {
  const stepsOnlyIn = (index: number, operator: Operator): boolean =>
    [...system.below(index)].every(
      (each) =>
        system.equations[each].operator === operator || system.equations[each].terms.every(({ along }) => !along),
    );
  return stages.length === 1 && stepsOnlyIn(root, AND) && stepsOnlyIn(counted, OR);
}

/**
 * The reachable states make some fixpoints cheap, and are out of reach in other models, such as a long counter. So until
 * they are known, three jobs take turns: finding them, solving on all states, and refuting on those found so far.
 */
export class Race {
  private whole: SetSolver | undefined;
  private partial: SetSolver | undefined;
  /** Solves on the reachable states, or on those in demand. */
  private informed: SetSolver | undefined;
  private demand: Demand | undefined;
  private partialSpent = 0;
  private readonly mayRefute: boolean;

  constructor(
    private readonly goal: Goal,
    private readonly setting: Setting,
  ) {
    this.mayRefute = isRefutedOnParts(goal);
  }

  /** The solver that has the verdict. After an interruption, the next call goes on. */
  run(): SetSolver {
    const { goal, setting } = this;
    const { space } = setting;
    const early = space.exploration && this.raceExploration(space.exploration);
    if (early) return early;
    if (!this.informed) {
      this.close();
      this.informed = new SetSolver(goal, setting, space.reached);
      if (space.forwardClosure && setting.registers.length === 0) this.demand = new Demand(goal, setting);
    }
    if (this.demand) this.informed = this.raceDemand(this.informed, this.demand);
    this.informed.job.run();
    return this.informed;
  }

  close(): void {
    this.whole?.close();
    this.partial?.close();
    this.informed?.close();
    this.demand?.close();
  }

  /** The solver that has the verdict, or undefined once the reachable states are known. */
  private raceExploration(exploration: Exploration): SetSolver | undefined {
    const { maxStates } = this.setting.space.manager.budget.limits;
    while (!exploration.isDone) {
      const whole = (this.whole ??= new SetSolver(this.goal, this.setting, TRUE));
      if (whole.job.isDone) return whole;
      if (this.partial?.holds === false) return this.partial;
      const isBehind = exploration.spent < exploration.rivalWork * explorationShare(exploration, whole.job);
      if (this.isPartialDue(exploration)) {
        this.partialSpent += this.turn((this.partial as SetSolver).job, this.partialSpent);
      } else if (isBehind && exploration.stepCount <= maxStates) {
        this.turn(exploration, exploration.spent);
      } else {
        const { spent } = whole.job;
        try {
          this.turn(whole.job, spent);
        } finally {
          exploration.rivalWork += whole.job.spent - spent;
        }
      }
    }
    return undefined;
  }

  /** The solver to go on with: a new one, if the verdict turns out to depend on few of the reachable states. */
  private raceDemand(solver: SetSolver, demand: Demand): SetSolver {
    const { manager, reached, stateVariables } = this.setting.space;
    while (!demand.job.isDone) {
      if (solver.job.isDone) return solver;
      const job = demand.job.spent < DEMAND_SHARE * (solver.job.spent - LEAST_TURN) ? demand.job : solver.job;
      this.turn(job, job.spent);
    }
    const areFew = 4n * manager.count(demand.states, stateVariables) < manager.count(reached, stateVariables);
    const next = areFew ? new SetSolver(this.goal, this.setting, demand.states) : solver;
    if (areFew) solver.close();
    demand.close();
    this.demand = undefined;
    return next;
  }

  private isPartialDue(exploration: Job): boolean {
    const { space } = this.setting;
    if (!this.mayRefute || this.partialSpent >= PARTIAL_SHARE * exploration.spent) return false;
    if (this.partial && !this.partial.job.isDone) return true;
    if (this.partial?.care === space.reached) return false;
    this.partial?.close();
    this.partial = new SetSolver(this.goal, this.setting, space.reached);
    return true;
  }

  /** Turns grow with the work so far, since an interrupted operation starts again. Returns the work done. */
  private turn(job: Job, soFar: number): number {
    const { spent } = job;
    this.setting.space.manager.budget.slice({ work: Math.max(LEAST_TURN, soFar / 2) }, () => job.run());
    return job.spent - spent;
  }
}
