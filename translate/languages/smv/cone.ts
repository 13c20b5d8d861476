import { withCapacity } from "../../../bes/base/int-list.js";
import type { Machine } from "./flatten/machine.js";
import { SELECTOR, type Names, type Variable } from "./flatten/names.js";
import type { Assignment, ConstraintSystem } from "./terms/system.js";
import type { Slot, SmvTerm } from "./terms/term.js";

/**
 * Cuts a machine down to the cone of influence of some terms. Every constraint stays, and every assignment that can
 * fail. What is left out can then neither block a step nor rule out an initial state, so the two are bisimilar.
 */
export class Cones {
  private readonly machines = new Map<string, Machine>();
  private assignedTerms: Map<Variable, SmvTerm[]> | undefined;

  constructor(
    private readonly whole: Machine,
    private readonly names: Names,
  ) {}

  /** Equal cones are one object. `canFail` is asked only about assignments that would otherwise be left out. */
  of(roots: readonly SmvTerm[], keepsInputs: boolean, canFail: (assignment: Assignment) => boolean): Machine {
    const { whole } = this;
    const systems = [whole.initial, ...whole.steps];
    const kept = new Set<Variable>();
    let seen: Uint8Array = new Uint8Array(0);
    const keep = (terms: readonly SmvTerm[]): void => {
      for (let pending = [...terms], term; (term = pending.pop());) {
        if (term.id >= seen.length) seen = withCapacity(seen, term.id + 1);
        if (seen[term.id]) continue;
        seen[term.id] = 1;
        for (let at = 0, operand; (operand = term.operand(at)); at++) if (operand.reads !== 0) pending.push(operand);
        if (term.kind !== "slot" || kept.has(this.owner(term.value))) continue;
        kept.add(this.owner(term.value));
        for (const assigned of this.termsAssignedTo(this.owner(term.value))) pending.push(assigned);
      }
    };
    const isLabel = ({ name, role }: Variable): boolean => name === SELECTOR || (keepsInputs && role === "IVAR");
    keep([...roots, ...whole.variables.filter(isLabel).map(({ term }) => term)]);
    for (const { constraints } of systems) keep(constraints);
    for (const { assignments } of systems) {
      for (const assignment of assignments) {
        const variable = this.owner(assignment.slot);
        if (!kept.has(variable) && canFail(assignment)) keep([variable.term]);
      }
    }
    return kept.size === whole.variables.length ? whole : this.restricted(kept);
  }

  private owner(slot: Slot): Variable {
    return this.names.cellAt(slot).variable;
  }

  private termsAssignedTo(variable: Variable): readonly SmvTerm[] {
    if (!this.assignedTerms) {
      const terms = (this.assignedTerms = new Map<Variable, SmvTerm[]>());
      for (const { assignments } of [this.whole.initial, ...this.whole.steps]) {
        for (const { slot, term } of assignments)
          if (!terms.get(this.owner(slot))?.push(term)) terms.set(this.owner(slot), [term]);
      }
    }
    return this.assignedTerms.get(variable) ?? [];
  }

  private restricted(kept: ReadonlySet<Variable>): Machine {
    const { whole } = this;
    const variables = whole.variables.filter((variable) => kept.has(variable));
    const key = variables.map(({ term }) => term.id).join();
    const restrict = ({ unknowns, assignments, constraints }: ConstraintSystem): ConstraintSystem => ({
      unknowns: unknowns.filter((slot) => kept.has(this.owner(slot))),
      assignments: assignments.filter(({ slot }) => kept.has(this.owner(slot))),
      constraints,
    });
    if (!this.machines.has(key))
      this.machines.set(key, { variables, initial: restrict(whole.initial), steps: whole.steps.map(restrict) });
    return this.machines.get(key) as Machine;
  }
}
