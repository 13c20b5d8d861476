import { InputError, LimitError } from "../../../bes/base/errors.js";
import { withCapacity } from "../../../bes/base/int-list.js";
import type { Atom, Model, Proposition, State, Steps } from "../../model/model.js";
import type { Machine } from "./flatten/machine.js";
import type { Plan } from "./search/goal.js";
import { planSearch } from "./search/plan.js";
import { Search } from "./search/search.js";
import { StepList } from "./step-list.js";
import type { Failures } from "./terms/failures.js";
import type { Assignment, ConstraintSystem } from "./terms/system.js";
import { INPUT, NEXT } from "./terms/term.js";
import { ValuationSpace, type Semantics } from "./valuations.js";

/** Looking for failures ahead may take this much work, and half as much again as the search did. */
const LEAST_WORK_AHEAD = 1 << 20;

/** A system, with the plans that solve it as it is and in two other forms. */
interface Planned {
  readonly system: ConstraintSystem;
  readonly plan: Plan;
  /** True if the plan may give up on a constraint before it has carried out a failing assignment that this reads. */
  readonly mayMissFailure: boolean;
  relaxed?: Plan;
  /** Finds only the valuations in which evaluation fails. Null if there can be none. */
  failing?: Plan | null;
}

function mayMissFailure({ assignments, constraints }: ConstraintSystem, failures: Failures): boolean {
  const isLate = (assignment: Assignment): boolean =>
    (assignment.term.reads & (INPUT | NEXT)) !== 0 && failures.rejects(assignment) !== failures.terms.false;
  return constraints.some(({ reads }) => reads & NEXT) && assignments.some(isLate);
}

/** Generates the states of an SMV model. */
export class SmvModel extends ValuationSpace implements Model {
  readonly onDemand = true;
  private readonly search: Search;
  private readonly processes: readonly Planned[];
  private readonly found = new StepList();
  /** 1 for a state in whose steps nothing fails. */
  private isSound: Uint8Array = new Uint8Array(0);

  /** Lists all the initial states. */
  constructor(machine: Machine, semantics: Semantics) {
    super(machine.variables, semantics);
    this.search = new Search(semantics.compiler);
    const planned = (system: ConstraintSystem): Planned => ({
      system,
      plan: this.plan(system),
      mayMissFailure: mayMissFailure(system, semantics.failures),
    });
    this.processes = machine.steps.map(planned);
    this.solve(planned(machine.initial), () => this.states.intern());
    for (let state = 0; state < this.stateCount; state++) this.initial.push(state);
  }

  get stateCount(): number {
    return this.states.store.count;
  }

  steps(state: State, window: Steps): void {
    this.found.clear();
    this.eachStep(state, this.addStep);
    this.found.show(window);
    (this.isSound = withCapacity(this.isSound, state + 1))[state] = 1;
  }

  /** An error that asking for the steps of a state found so far would throw. It is looked for with limited work. */
  failureAhead(): InputError | undefined {
    const { compiler, context } = this.semantics;
    const { budget } = context;
    const isSound = (this.isSound = withCapacity(this.isSound, this.stateCount));
    const search = (): void => {
      const fallible = this.processes.filter((planned) => this.failingPlan(planned));
      for (let state = 0; state < this.stateCount && fallible.length > 0; isSound[state++] = 1) {
        if (isSound[state]) continue;
        this.states.load(state);
        compiler.stateChanged();
        for (const planned of fallible) this.throwFailure(planned);
      }
    };
    try {
      const first = isSound.indexOf(0);
      if (first >= 0 && first < this.stateCount) budget.slice({ work: LEAST_WORK_AHEAD + budget.spent / 2 }, search);
    } catch (error) {
      if (error instanceof InputError) return error;
      if (!(error instanceof LimitError)) throw error;
    }
    return undefined;
  }

  override proposition(atom: Atom): Proposition {
    const term = this.semantics.atoms.termOf(atom);
    if (!atom.onEveryStep || (term.reads & (INPUT | NEXT)) === 0) return super.proposition(atom);
    const evaluate = this.semantics.compiler.evaluator(term);
    const holds = (state: State): boolean => {
      let always = true;
      this.eachStep(state, () => (always &&= evaluate() !== 0));
      return always;
    };
    return { about: "state", holds };
  }

  private plan(system: ConstraintSystem): Plan {
    const { names, failures, compiler } = this.semantics;
    return planSearch(system, (slot) => names.cellAt(slot).domain, failures, compiler);
  }

  private eachStep(state: State, visit: () => void): void {
    this.states.load(state);
    this.semantics.compiler.stateChanged();
    for (const process of this.processes) this.solve(process, visit);
  }

  private failingPlan(planned: Planned): Plan | null {
    if (planned.failing !== undefined) return planned.failing;
    const system = this.semantics.failures.failing(planned.system);
    return (planned.failing = system ? this.plan(system) : null);
  }

  /** Returns only if no failure counts. */
  private throwFailure(planned: Planned): void {
    const { compiler, context } = this.semantics;
    const plan = this.failingPlan(planned);
    if (plan) this.search.run(plan, context.budget, () => compiler.admits(planned.system));
  }

  /** May visit a solution more than once. */
  private solve(planned: Planned, visit: () => void): void {
    const { compiler, context, failures } = this.semantics;
    const { system, plan } = planned;
    if (planned.mayMissFailure) this.throwFailure(planned);
    try {
      this.search.run(plan, context.budget, visit);
    } catch (error) {
      if (!(error instanceof InputError) || system.constraints.length === 0) throw error;
      // The plan carries out assignments before it has met all constraints, and those may still rule the failure out.
      planned.relaxed ??= this.plan(failures.relax(system));
      this.search.run(planned.relaxed, context.budget, () => compiler.admits(system) && visit());
    }
  }

  private readonly addStep = (): void => {
    this.found.add(this.label(), this.states.intern());
  };
}
