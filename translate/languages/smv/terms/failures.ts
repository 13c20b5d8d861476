import type { Domain } from "./domain.js";
import { membership } from "./logic.js";
import type { Assignment, ConstraintSystem } from "./system.js";
import { isCondition, NEXT, slotsOf, type Slot, type SmvTerm } from "./term.js";
import type { Terms } from "./terms.js";

type Change = (term: SmvTerm) => SmvTerm;

const fallibleOperands = ({ operands }: SmvTerm): SmvTerm[] => operands.filter(({ mayFail }) => mayFail);
const withoutNot = (term: SmvTerm): SmvTerm => (term.kind === "not" ? term.operands[0] : term);

/**
 * Says where evaluation fails, in terms that cannot fail themselves. A failure counts in a valuation that each
 * assignment and constraint either admits or fails in. So `y != 0` protects `x / y`, wherever the two are written.
 * A constraint that reads what a failing assignment should give admits everything.
 */
export class Failures {
  /** The same value wherever the term has one. */
  readonly total: Change;
  /** True where evaluating the term from the left throws. */
  readonly fails: Change;
  /** Holds where the constraint holds, and where it fails and no other conjunct of it is false. */
  readonly relaxed: Change;

  constructor(readonly terms: Terms) {
    const total = terms.bottomUp(fallibleOperands, (term) => this.makeTotal(term));
    const fails = terms.bottomUp(fallibleOperands, (term) => this.makeFails(term));
    const relaxed = terms.bottomUp(
      (term) => this.relaxedParts(term),
      (term) => this.makeRelaxed(term),
    );
    this.total = (term) => (term.mayFail ? total(term) : term);
    this.fails = (term) => (term.mayFail ? fails(term) : terms.false);
    this.relaxed = (term) => (term.mayFail ? relaxed(term) : term);
  }

  /** True where the assignment fails, or offers a value outside its domain. */
  rejects({ term, domain, origin }: Assignment): SmvTerm {
    const { terms } = this;
    if (!origin || (!term.mayFail && domain.spans(term))) return terms.false;
    return terms.make("or", [this.fails(term), this.leaves(this.total(term), domain)]);
  }

  /** An assignment of a next value as a constraint, which is right wherever the assignment does not fail. */
  asConstraint({ slot, domain, term }: Assignment): SmvTerm {
    return membership(this.terms.slot(slot, domain, NEXT), this.terms)(this.total(term));
  }

  /** A system that cannot fail. Its solutions are those of the one given, and the valuations in which a failure counts. */
  relax({ unknowns, assignments, constraints }: ConstraintSystem): ConstraintSystem {
    const { terms } = this;
    const safe: Assignment[] = [];
    const relaxed: SmvTerm[] = [];
    /** By slot: true where it has no value, since its assignment fails or one that this needs. */
    const lacksValue = new Map<Slot, SmvTerm>();
    const orLacking = (condition: SmvTerm, reader: SmvTerm): SmvTerm =>
      lacksValue.size === 0
        ? condition
        : terms.make("or", [...slotsOf(reader, NEXT).flatMap((slot) => lacksValue.get(slot) ?? []), condition]);
    for (const assignment of assignments) {
      const rejects = this.rejects(assignment);
      if (rejects === terms.false) safe.push({ ...assignment, term: this.total(assignment.term) });
      else relaxed.push(terms.make("or", [rejects, this.asConstraint(assignment)]));
      const lacking = orLacking(rejects, assignment.term);
      if (lacking !== terms.false) lacksValue.set(assignment.slot, lacking);
    }
    for (const constraint of constraints) relaxed.push(orLacking(this.relaxed(constraint), constraint));
    return { unknowns, assignments: safe, constraints: relaxed };
  }

  /** The condition under which each of the system's assignments and constraints fails, for those that may. */
  conditions({ assignments, constraints }: ConstraintSystem): SmvTerm[] {
    const all = [...assignments.map((assignment) => this.rejects(assignment)), ...constraints.map(this.fails)];
    return [...new Set(all)].filter((condition) => condition !== this.terms.false);
  }

  /** A system whose solutions are the valuations in which a failure counts. Undefined if nothing may fail. */
  failing(system: ConstraintSystem): ConstraintSystem | undefined {
    const conditions = this.conditions(system);
    if (conditions.length === 0) return undefined;
    const relaxed = this.relax(system);
    return { ...relaxed, constraints: [this.terms.make("or", conditions), ...relaxed.constraints] };
  }

  /** True where a term offers a value outside the domain. */
  private leaves(root: SmvTerm, domain: Domain): SmvTerm {
    const { terms } = this;
    const isInside = (term: SmvTerm): boolean => domain.spans(term);
    if (isInside(root)) return terms.false;
    const choices = (term: SmvTerm): readonly SmvTerm[] =>
      term.kind === "case"
        ? term.operands.filter((_, at) => !isCondition(term, at))
        : term.kind === "set"
          ? term.operands
          : [];
    const leaves: Change = terms.bottomUp(
      (term) => !isInside(term) && choices(term),
      (term) => {
        if (isInside(term)) return terms.false;
        if (term.kind === "range" || term.kind === "constant") return terms.true;
        if (choices(term).length > 0) {
          if (choices(term).every((value) => leaves(value) === terms.false)) return terms.false;
          return term.kind === "set" ? terms.make("or", term.operands.map(leaves)) : terms.mapValues(term, leaves);
        }
        const values = domain.sparse?.map((value) => terms.constant(value));
        const set = terms.make(
          values ? "set" : "range",
          values ?? [terms.constant(domain.low), terms.constant(domain.high)],
        );
        return terms.not(membership(term, terms)(set));
      },
    );
    return leaves(root);
  }

  private makeTotal(term: SmvTerm): SmvTerm {
    const { terms } = this;
    if (term.kind === "fail") return term.width > 0 ? terms.word(0n, term.width) : terms.false;
    // A failing branch takes a value that the case has anyway, so that its bounds stay tight.
    const isBranch = (part: SmvTerm, at: number): boolean =>
      part.kind === "fail" && term.kind === "case" && term.width === 0 && !isCondition(term, at);
    const parts = term.operands.map((part, at) => (isBranch(part, at) ? terms.constant(term.low) : this.total(part)));
    return terms.remake(term, parts);
  }

  private makeFails(term: SmvTerm): SmvTerm {
    const { terms, total, fails } = this;
    const { kind, operands } = term;
    if (kind === "fail") return terms.true;
    if (kind === "case") return this.overCase(term, fails);
    if (kind !== "and" && kind !== "or") return terms.make("or", operands.map(fails));
    const decides = (part: SmvTerm): SmvTerm => (kind === "or" ? total(part) : terms.not(total(part)));
    const reached = operands.slice(0, operands.findLastIndex(({ mayFail }) => mayFail) + 1);
    const branches = reached.flatMap((part) => [fails(part), terms.true, decides(part), terms.false]);
    return terms.make("case", [...branches.slice(0, -2), terms.false]);
  }

  /** The fallible operands of a connective, or values of a case, with the term's negation pushed into them. */
  private relaxedParts(term: SmvTerm): SmvTerm[] {
    const core = withoutNot(term);
    if (core.kind !== "and" && core.kind !== "or" && core.kind !== "case") return [];
    const parts = core.operands.filter((part, at) => part.mayFail && !(core.kind === "case" && isCondition(core, at)));
    return core === term ? parts : parts.map((part) => this.terms.not(part));
  }

  private makeRelaxed(term: SmvTerm): SmvTerm {
    const { terms } = this;
    const core = withoutNot(term);
    const inner = (part: SmvTerm): SmvTerm => this.relaxed(core === term ? part : terms.not(part));
    if (core.kind === "case") return this.overCase(core, inner);
    if (core.kind !== "and" && core.kind !== "or") return terms.make("or", [this.fails(term), this.total(term)]);
    return terms.make((core.kind === "and") === (core === term) ? "and" : "or", core.operands.map(inner));
  }

  /** A case whose values are changed, and which is true where a condition that it reaches fails. */
  private overCase(term: SmvTerm, change: Change): SmvTerm {
    const { terms } = this;
    const parts = term.operands.flatMap((part, at) =>
      isCondition(term, at) ? [this.fails(part), terms.true, this.total(part)] : change(part),
    );
    return terms.make("case", parts);
  }
}
