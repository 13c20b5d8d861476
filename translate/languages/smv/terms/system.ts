import type { InputError } from "../../../../bes/base/errors.js";
import type { Domain } from "./domain.js";
import { flatten } from "./logic.js";
import { NEXT, type Slot, type SmvTerm } from "./term.js";
import type { Terms } from "./terms.js";

/** Where the user wrote an assignment. */
export interface Origin {
  complain(message: string): InputError;
  /** The error for a value outside the domain. */
  reject(value: number): InputError;
}

/** Gives a slot one of the values of a term. */
export interface Assignment {
  readonly slot: Slot;
  readonly domain: Domain;
  readonly term: SmvTerm;
  /** One without it is implied: it stays in its domain, cannot fail and reads no next value. */
  readonly origin?: Origin;
}

/** The valuations of `unknowns` that follow the assignments and meet the constraints. */
export interface ConstraintSystem {
  readonly unknowns: readonly Slot[];
  /** In a machine, each comes after those whose next values it reads. */
  readonly assignments: readonly Assignment[];
  readonly constraints: readonly SmvTerm[];
}

/** Throws unless all values from `low` to `high` are in the assignment's domain. */
export function checkRange({ domain, origin }: Assignment, low: number, high: number): void {
  const outside = domain.firstOutside(low, high);
  if (origin && outside <= high) throw origin.reject(outside);
}

/**
 * Splits the constraints into conjuncts, and makes an assignment of each `next(x) = e` that can never block. Generated
 * models write all their steps so, and only assignments can be left out of a cone of influence.
 */
export function withEquationsAssigned(
  system: ConstraintSystem,
  domainOf: (slot: Slot) => Domain,
  terms: Terms,
): ConstraintSystem {
  if (system.constraints.length === 0) return system;
  const assignments = [...system.assignments];
  const taken = new Set(assignments.map(({ slot }) => slot));
  const assign = ({ kind, reads, value: slot }: SmvTerm, term: SmvTerm, isNegated: boolean): boolean => {
    if (kind !== "slot" || reads !== NEXT || taken.has(slot) || term.reads & NEXT || term.mayFail) return false;
    const domain = domainOf(slot);
    const values = term.kind === "slot" ? domainOf(term.value).intervals : [term.low, term.high];
    if (!domain.includes(values) || (isNegated && domain.type !== "boolean")) return false;
    assignments.push({ slot, domain, term: isNegated ? terms.not(term) : term });
    taken.add(slot);
    return true;
  };
  const constraints = flatten("and", system.constraints, terms).filter((conjunct) => {
    const isNegated = conjunct.kind === "not";
    const core = isNegated ? conjunct.operands[0] : conjunct;
    const [left, right] = core.kind === "equal" ? core.operands : [core, terms.true];
    return conjunct !== terms.true && !assign(left, right, isNegated) && !assign(right, left, isNegated);
  });
  return { unknowns: system.unknowns, assignments, constraints };
}

/** Puts each assignment after those whose next values it reads, by one depth-first search through all their terms. */
export function inDependencyOrder(
  assignments: readonly Assignment[],
  circular: (cycle: readonly Assignment[]) => Error,
): readonly Assignment[] {
  if (!assignments.some(({ term }) => term.reads & NEXT)) return assignments;
  const bySlot = new Map(assignments.map((assignment) => [assignment.slot, assignment]));
  const ordered: Assignment[] = [];
  const done = new Set<SmvTerm | Assignment>();
  const open = new Set<Assignment>();
  const pending: (SmvTerm | Assignment)[] = assignments.toReversed();
  /** For each part that is being searched, the length of `pending` with that part on top. */
  const heights: number[] = [];
  for (let part = pending.at(-1); part; part = pending.at(-1)) {
    if (done.has(part)) pending.pop();
    else if (heights.at(-1) === pending.length) {
      heights.pop();
      done.add(part);
      if ("term" in part && open.delete(part)) ordered.push(part);
    } else {
      heights.push(pending.length);
      if ("term" in part) {
        if (open.has(part)) throw circular([...open].slice([...open].indexOf(part)));
        open.add(part);
      }
      const inner = "term" in part ? [part.term] : part.kind === "slot" ? [bySlot.get(part.value)] : part.operands;
      for (const next of inner) if (next && ("term" in next || next.reads & NEXT)) pending.push(next);
    }
  }
  return ordered;
}
