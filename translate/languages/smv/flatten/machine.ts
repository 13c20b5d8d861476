import { printExpression } from "../syntax/print.js";
import type { Declaration } from "../syntax/tree.js";
import type { Assignment } from "../terms/compile.js";
import { INPUT, NEXT, nextSlot, variableOf, type Slot, type Term } from "../terms/term.js";
import type { Elaborator } from "./elaborate.js";
import type { Hierarchy, Instance } from "./instantiate.js";
import { errorAt, SELECTOR, type Variable } from "./names.js";
import { areComparable, describeType } from "./operators.js";

/** The valuations of `unknowns` that follow the assignments and meet the constraints. */
export interface Problem {
  readonly unknowns: readonly Slot[];
  readonly assignments: readonly Assignment[];
  readonly constraints: readonly Term[];
}

/** A flat model. The initial states are found as next values, in a problem that reads no current ones. */
export interface Machine {
  readonly initial: Problem;
  /** The steps of each process; of main alone in a model without processes. */
  readonly steps: readonly Problem[];
}

type AssignmentSyntax = Extract<Declaration, { kind: "assign" }>;

interface Assigned {
  init?: Assignment;
  always?: Assignment;
  /** By process. */
  readonly next: Map<string, Assignment>;
}

const MOMENT_NAMES = { init: "in the assignment of an initial value", always: "in the assignment of a current value" };

export function buildMachine({ statements, processes }: Hierarchy, elaborator: Elaborator): Machine {
  const { names, terms } = elaborator;
  const assigned = new Map<Variable, Assigned>();
  const constraints = { INIT: [] as Term[], INVAR: [] as Term[], TRANS: [] as Term[] };

  for (const [name, entity] of names.entities) if (entity.kind === "define") elaborator.checkDefine(name, entity);
  for (const { declaration, scope } of statements) {
    if (declaration.kind === "assign") addAssignment(declaration, scope, assigned, elaborator);
    if (declaration.kind !== "INIT" && declaration.kind !== "INVAR" && declaration.kind !== "TRANS") continue;
    const { kind, body } = declaration;
    const term = elaborator.condition(body, scope);
    if (kind !== "TRANS") elaborator.forbid(term, INPUT | NEXT, `in ${kind}`, body.at, scope);
    constraints[kind].push(kind === "TRANS" ? term : terms.next(term));
  }

  const stateVariables = names.variables.filter(({ role }) => role !== "IVAR");
  const nextSlots = stateVariables.map(({ slot }) => nextSlot(slot));
  const inputSlots = names.variables.filter(({ role }) => role === "IVAR").map(({ slot }) => slot);
  const selector = processes.length > 1 ? (names.entities.get(SELECTOR) as Variable) : undefined;

  const stepsOf = (process: string): Problem => {
    const chosen = terms.constant(names.symbols.find(process || "main") ?? 0);
    const specialise = terms.substitution(INPUT, (slot) => (slot === selector?.term ? chosen : slot));
    const assignments = stateVariables.flatMap((variable) => {
      const { always, next } = assigned.get(variable) ?? {};
      const own = always ?? next?.get(process);
      if (own) return { ...own, term: specialise(own.term) };
      // What only other processes assign keeps its value. What none assigns is free.
      return variable.role === "FROZENVAR" || next?.size
        ? safeAssignment(nextSlot(variable.slot), variable, variable.term)
        : [];
    });
    if (selector) assignments.push(safeAssignment(selector.slot, selector, chosen));
    const all = [...constraints.TRANS, ...constraints.INVAR];
    return { unknowns: [...inputSlots, ...nextSlots], assignments, constraints: all.map(specialise) };
  };

  return {
    initial: {
      unknowns: nextSlots,
      assignments: [...assigned.values()].flatMap(({ init, always }) => init ?? always ?? []),
      constraints: [...constraints.INIT, ...constraints.INVAR],
    },
    steps: processes.map(stepsOf),
  };
}

/** An assignment that the language implies. It stays in its domain and depends on no other. */
function safeAssignment(slot: Slot, { name, domain }: Variable, term: Term): Assignment {
  const impossible = (): never => {
    throw new Error(`the implied assignment of ${name} failed`);
  };
  return { slot, domain, term, reject: impossible, rejectCycle: impossible };
}

function addAssignment(
  { moment, target, body }: AssignmentSyntax,
  scope: Instance,
  assigned: Map<Variable, Assigned>,
  elaborator: Elaborator,
): void {
  const { names, terms } = elaborator;
  const complain = (message: string): Error => errorAt(message, target.at, scope);
  const name = elaborator.target(target, scope, true);
  const variable = names.entities.get(name);
  if (!variable) throw names.unknown(name, target.at, scope);
  if (variable.kind !== "variable") {
    const written = printExpression(target, (reference) => reference.name);
    throw complain(
      `expected a variable on the left of :=, but "${written}" is ${variable.kind === "array" ? "an array" : "none"}`,
    );
  }
  const { role, domain, slot } = variable;
  if (role === "IVAR") throw complain(`the input "${name}" cannot be assigned; expected a variable from VAR`);
  if (role === "FROZENVAR" && moment !== "init")
    throw complain(`"${name}" is frozen; expected only init(${name}) := …`);

  const earlier: Assigned = assigned.get(variable) ?? { next: new Map() };
  assigned.set(variable, earlier);
  const clashes = {
    init: earlier.init,
    next: earlier.next.has(scope.process),
    always: earlier.init ?? earlier.next.size,
  };
  if (earlier.always ?? clashes[moment]) {
    throw complain(`"${name}" is assigned twice; expected either one ${name} := …, or at most one init and one next`);
  }

  const value = elaborator.value(body, scope);
  if (!areComparable(domain.type, value.type))
    throw elaborator.operators(scope).mismatch(describeType(domain.type), value);
  if (moment !== "next") elaborator.forbid(value.term, INPUT | NEXT, MOMENT_NAMES[moment], body.at, scope);
  const assignment: Assignment = {
    slot: nextSlot(slot),
    domain,
    term: moment === "next" ? value.term : terms.next(value.term),
    reject(outside) {
      const shown = names.symbols.show(outside, domain.type);
      return errorAt(
        `cannot assign ${shown} to "${name}"; expected a value in ${domain.describe(names.symbols)}`,
        target.at,
        scope,
      );
    },
    rejectCycle(cycle) {
      const path = [...cycle, cycle[0]].map((link) => names.variables[variableOf(link.slot)].name);
      return errorAt(`the assignments are circular: ${path.join(" needs ")}`, target.at, scope);
    },
  };
  if (moment === "next") earlier.next.set(scope.process, assignment);
  else earlier[moment] = assignment;
}
