import { InputError } from "../../../bes/base/errors.js";
import type { Atom, Model, Proposition, State, Steps } from "../../model/model.js";
import type { Machine } from "./flatten/machine.js";
import type { Plan } from "./search/goal.js";
import { planSearch } from "./search/plan.js";
import { Search } from "./search/search.js";
import { StepList } from "./step-list.js";
import type { ConstraintSystem } from "./terms/system.js";
import { INPUT, NEXT } from "./terms/term.js";
import { ValuationSpace, type Semantics } from "./valuations.js";

/** A system, with the plans that solve it as it is and relaxed. */
interface Planned {
  readonly system: ConstraintSystem;
  readonly plan: Plan;
  relaxed?: Plan;
}

/** Generates the states of an SMV model. */
export class SmvModel extends ValuationSpace implements Model {
  readonly onDemand = true;
  private readonly search: Search;
  private readonly processes: readonly Planned[];
  private readonly found = new StepList();

  /** Lists all the initial states. */
  constructor(machine: Machine, semantics: Semantics) {
    super(machine.variables, semantics);
    this.search = new Search(semantics.compiler);
    const planned = (system: ConstraintSystem): Planned => ({ system, plan: this.plan(system) });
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
  }

  override proposition(atom: Atom): Proposition | undefined {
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

  /** May visit a solution more than once. */
  private solve(planned: Planned, visit: () => void): void {
    const { compiler, context, failures } = this.semantics;
    const { system, plan } = planned;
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
