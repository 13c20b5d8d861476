import {
  inDependencyOrder,
  withEquationsAssigned,
  type Assignment,
  type ConstraintSystem,
  type Origin,
} from "../terms/system.js";
import { INPUT, NEXT, nextSlot, type SmvTerm } from "../terms/term.js";
import { Assigned } from "./assigned.js";
import type { Elaborator } from "./elaborate.js";
import type { Hierarchy } from "./instantiate.js";
import { SELECTOR, type Variable } from "./names.js";

/** A flat model. The initial states are found as next values, in a system that reads no current ones. */
export interface Machine {
  readonly variables: readonly Variable[];
  readonly initial: ConstraintSystem;
  /** The steps of each process, in the order of the selector's values; of main alone in a model without processes. */
  readonly steps: readonly ConstraintSystem[];
}

export function buildMachine({ eachRule, processes }: Hierarchy, elaborator: Elaborator): Machine {
  const { names, terms } = elaborator;
  const assigned = new Assigned(elaborator);
  const constraints = { INIT: [] as SmvTerm[], INVAR: [] as SmvTerm[], TRANS: [] as SmvTerm[] };

  elaborator.checkDefines();
  eachRule((declaration, scope) => {
    if (declaration.kind === "assign") assigned.add(declaration, scope);
    if (declaration.kind !== "INIT" && declaration.kind !== "INVAR" && declaration.kind !== "TRANS") return;
    const { kind, body } = declaration;
    const term = elaborator.condition(body, scope);
    if (kind !== "TRANS") elaborator.forbid(term, INPUT | NEXT, `in ${kind}`, body.at, scope);
    constraints[kind].push(kind === "TRANS" ? term : terms.next(term));
  });

  const stateCells = names.cells.filter(({ variable }) => variable.role !== "IVAR");
  const nextSlots = stateCells.map(({ slot }) => nextSlot(slot));
  const stepSlots = names.cells
    .filter(({ variable }) => variable.role === "IVAR")
    .map(({ slot }) => slot)
    .concat(nextSlots);
  const selector = processes.length > 1 ? (names.entities.get(SELECTOR) as Variable).cells[0] : undefined;
  const arranged = (system: ConstraintSystem): ConstraintSystem => {
    const { unknowns, assignments, constraints } = withEquationsAssigned(
      system,
      (slot) => names.cellAt(slot).domain,
      terms,
    );
    const circular = (cycle: readonly Assignment[]): Error => {
      const path = [...cycle, cycle[0]].map(({ slot }) => names.cellAt(slot).variable.name);
      return (cycle[0].origin as Origin).complain(`the assignments are circular: ${path.join(" needs ")}`);
    };
    return { unknowns, assignments: inDependencyOrder(assignments, circular), constraints };
  };

  const codeOf = (process: string): number => names.symbols.find(process || "main") ?? 0;
  const stepsOf = (process: string): ConstraintSystem => {
    const chosen = terms.constant(codeOf(process));
    const specialise = terms.substitution(selector ? INPUT : 0, (slot) => (slot === selector?.term ? chosen : slot));
    const assignments: Assignment[] = [];
    for (const { variable, slot, domain, term } of stateCells) {
      const own = assigned.inStep(slot, process);
      if (own) assignments.push(selector ? { ...own, term: specialise(own.term) } : own);
      // What only other processes assign keeps its value. What none assigns is free.
      else if (variable.role === "FROZENVAR" || assigned.hasNext(slot))
        assignments.push({ slot: nextSlot(slot), domain, term });
    }
    if (selector) assignments.push({ slot: selector.slot, domain: selector.domain, term: chosen });
    const all = [...constraints.TRANS, ...constraints.INVAR];
    return arranged({ unknowns: stepSlots, assignments, constraints: all.map(specialise) });
  };

  return {
    variables: names.variables,
    initial: arranged({
      unknowns: nextSlots,
      assignments: assigned.initial,
      constraints: [...constraints.INIT, ...constraints.INVAR],
    }),
    steps: processes.toSorted((left, right) => codeOf(left) - codeOf(right)).map(stepsOf),
  };
}

/** Assignments always leave a successor, so only constraints can block. */
export function mayDeadlock({ steps }: Machine): boolean {
  return steps.every(({ constraints }) => constraints.length > 0);
}
