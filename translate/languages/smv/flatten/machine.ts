import type { InputError } from "../../../../bes/base/errors.js";
import { printExpression } from "../syntax/print.js";
import type { Declaration } from "../syntax/tree.js";
import type { Bounds } from "../terms/bounds.js";
import { CELL_BITS, isWord } from "../terms/domain.js";
import {
  inDependencyOrder,
  withEquationsAssigned,
  type Assignment,
  type ConstraintSystem,
  type Origin,
} from "../terms/system.js";
import { INPUT, NEXT, nextSlot, type SmvTerm } from "../terms/term.js";
import type { Elaborator } from "./elaborate.js";
import type { Hierarchy, Instance } from "./instantiate.js";
import { errorAt, SELECTOR, type Names, type Variable } from "./names.js";
import { namesIn, type Referent } from "./references.js";
import { areComparable, describeType } from "./types.js";

/** A flat model. The initial states are found as next values, in a system that reads no current ones. */
export interface Machine {
  readonly variables: readonly Variable[];
  readonly initial: ConstraintSystem;
  /** The steps of each process, in the order of the selector's values; of main alone in a model without processes. */
  readonly steps: readonly ConstraintSystem[];
}

type AssignmentSyntax = Extract<Declaration, { kind: "assign" }>;

/** What is assigned to a variable, a cell at a time. */
interface Assigned {
  init: readonly Assignment[] | undefined;
  always: readonly Assignment[] | undefined;
  next: readonly { readonly process: string; readonly assignments: readonly Assignment[] }[];
}

const MOMENT_NAMES = { init: "in the assignment of an initial value", always: "in the assignment of a current value" };

export function buildMachine({ statements, processes }: Hierarchy, elaborator: Elaborator): Machine {
  const { names, terms } = elaborator;
  const assigned = new Map<Variable, Assigned>();
  const constraints = { INIT: [] as SmvTerm[], INVAR: [] as SmvTerm[], TRANS: [] as SmvTerm[] };

  for (const [name, entity] of names.entities) if (entity.kind === "define") elaborator.checkMacro(name, entity);
  for (const { declaration, scope } of statements) {
    if (declaration.kind === "assign") addAssignment(declaration, scope, assigned, elaborator);
    if (declaration.kind !== "INIT" && declaration.kind !== "INVAR" && declaration.kind !== "TRANS") continue;
    const { kind, body } = declaration;
    const term = elaborator.condition(body, scope);
    if (kind !== "TRANS") elaborator.forbid(term, INPUT | NEXT, `in ${kind}`, body.at, scope);
    constraints[kind].push(kind === "TRANS" ? term : terms.next(term));
  }

  const stateCells = names.cells.filter(({ variable }) => variable.role !== "IVAR");
  const nextSlots = stateCells.map(({ slot }) => nextSlot(slot));
  const stepSlots = names.cells
    .flatMap(({ slot, variable }) => (variable.role === "IVAR" ? slot : []))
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
    const assignments = names.variables.flatMap((variable): readonly Assignment[] => {
      const { always, next } = assigned.get(variable) ?? {};
      const own = always ?? next?.find((written) => written.process === process)?.assignments;
      if (own) return selector ? own.map((assignment) => ({ ...assignment, term: specialise(assignment.term) })) : own;
      // What only other processes assign keeps its value. What none assigns is free.
      const isKept = variable.role === "FROZENVAR" || next?.length;
      return isKept ? variable.cells.map(({ slot, domain, term }) => ({ slot: nextSlot(slot), domain, term })) : [];
    });
    if (selector) assignments.push({ slot: selector.slot, domain: selector.domain, term: chosen });
    const all = [...constraints.TRANS, ...constraints.INVAR];
    return arranged({ unknowns: stepSlots, assignments, constraints: all.map(specialise) });
  };

  return {
    variables: names.variables,
    initial: arranged({
      unknowns: nextSlots,
      assignments: [...assigned.values()].flatMap(({ init, always }) => init ?? always ?? []),
      constraints: [...constraints.INIT, ...constraints.INVAR],
    }),
    steps: processes.toSorted((left, right) => codeOf(left) - codeOf(right)).map(stepsOf),
  };
}

/** Assignments always leave a successor, so only constraints can block. */
export function mayDeadlock({ steps }: Machine): boolean {
  return steps.every(({ constraints }) => constraints.length > 0);
}

/** An array is assigned element by element. */
function addAssignment(
  { moment, target, body }: AssignmentSyntax,
  scope: Instance,
  assigned: Map<Variable, Assigned>,
  elaborator: Elaborator,
): void {
  const { names, terms, references } = elaborator;
  const complain = (message: string): InputError => errorAt(message, target.at, scope);

  const assignArray = (name: string, { low, high }: Bounds, source: Referent | undefined): void => {
    const arrays =
      source === undefined
        ? [undefined]
        : namesIn(references.followed(source, "define")).map((found) => names.entities.get(found));
    if (
      source === undefined ||
      !arrays.every((array) => array?.kind === "array" && array.low === low && array.high === high)
    )
      throw errorAt(`expected an array ${low}..${high}, as "${name}" is one`, body.at, scope);
    for (let index = low; index <= high; index++)
      assign(`${name}[${index}]`, references.element(source, terms.constant(index), body.at, scope));
  };

  const assign = (name: string, source?: Referent): void => {
    const variable = names.entities.get(name);
    if (!variable) throw names.unknown(name, target.at, scope);
    if (variable.kind === "array")
      return assignArray(name, variable, source ?? references.resolveExpression(body, scope));
    if (variable.kind !== "variable") {
      const written = printExpression(target, (reference) => reference.name);
      throw complain(`expected a variable on the left of :=, but "${written}" is none`);
    }
    const { role, type, cells } = variable;
    if (role === "IVAR") throw complain(`the input "${name}" cannot be assigned; expected a variable from VAR`);
    if (role === "FROZENVAR" && moment !== "init")
      throw complain(`"${name}" is frozen; expected only init(${name}) := …`);

    const earlier: Assigned = assigned.get(variable) ?? { init: undefined, always: undefined, next: [] };
    assigned.set(variable, earlier);
    const clashes = {
      init: earlier.init,
      next: earlier.next.some(({ process }) => process === scope.process),
      always: earlier.init ?? earlier.next.length,
    };
    if (earlier.always ?? clashes[moment])
      throw complain(`"${name}" is assigned twice; expected either one ${name} := …, or at most one init and one next`);

    const value = source === undefined ? elaborator.value(body, scope) : elaborator.valueOf(source, body.at, scope);
    if (!areComparable(type, value.type)) throw elaborator.checks(scope).mismatch(describeType(type), value);
    if (moment !== "next") elaborator.forbid(value.term, INPUT | NEXT, MOMENT_NAMES[moment], body.at, scope);
    const term = moment === "next" ? value.term : terms.next(value.term);
    const origin = new WrittenAt(target.at, scope, variable, names);
    const assignments = cells.map(({ slot, domain }, cell): Assignment => {
      const part = isWord(type)
        ? terms.bitsAsInteger(term, cell * CELL_BITS, Math.min(CELL_BITS, term.width - cell * CELL_BITS))
        : term;
      return { slot: nextSlot(slot), domain, term: part, origin };
    });
    if (moment === "next") earlier.next = earlier.next.concat({ process: scope.process, assignments });
    else earlier[moment] = assignments;
  };
  assign(references.target(target, scope, true));
}

class WrittenAt implements Origin {
  constructor(
    private readonly at: number,
    private readonly scope: Instance,
    private readonly variable: Variable,
    private readonly names: Names,
  ) {}

  complain(message: string): InputError {
    return errorAt(message, this.at, this.scope);
  }

  reject(value: number): InputError {
    const { name, type, cells } = this.variable;
    const { symbols } = this.names;
    return this.complain(
      `cannot assign ${symbols.show(value, type)} to "${name}"; expected a value in ${cells[0].domain.describe(symbols)}`,
    );
  }
}
