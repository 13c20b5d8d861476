import type { Operation, Term, Terms } from "../terms/term.js";

function memoised(compute: (term: Term) => Term): (term: Term) => Term {
  const results = new Map<Term, Term>();
  return (term) => {
    if (!results.has(term)) results.set(term, compute(term));
    return results.get(term) as Term;
  };
}

const isCondition = ({ operands }: Term, at: number): boolean => at % 2 === 0 && at + 1 < operands.length;

/**
 * The search takes constraints apart and reorders them, so it could divide by y before it has met `y != 0`. The function
 * made here gives a constraint that cannot fail, and that holds wherever the one given holds or fails on its own
 * account. Evaluating the original on each solution then reports just the failures that nothing rules out.
 */
export function relaxation(terms: Terms): (constraint: Term) => Term {
  const or = (parts: readonly Term[]): Term => terms.make("or", parts);

  /** The same value wherever the term has one. */
  const total = memoised((term) => {
    if (!term.mayFail) return term;
    return term.kind === "fail" ? terms.false : terms.make(term.kind as Operation, term.operands.map(total));
  });

  /** A case whose values are changed, and which is true where a condition that it reaches fails. */
  const overCase = (term: Term, change: (value: Term) => Term): Term =>
    terms.make(
      "case",
      term.operands.flatMap((part, at) =>
        isCondition(term, at) ? [fails(part), terms.true, total(part)] : change(part),
      ),
    );

  /** True where evaluating the term from the left throws. */
  const fails: (term: Term) => Term = memoised((term) => {
    const { kind, operands } = term;
    if (!term.mayFail || kind === "fail") return terms.constant(Number(term.mayFail));
    if (kind === "case") return overCase(term, fails);
    if (kind !== "and" && kind !== "or") return or(operands.map(fails));
    const decides = (part: Term): Term => (kind === "or" ? total(part) : terms.not(total(part)));
    const branches = operands.flatMap((part) => [fails(part), terms.true, decides(part), terms.false]);
    return terms.make("case", [...branches, terms.false]);
  });

  const relaxed: (term: Term) => Term = memoised((term) => {
    if (!term.mayFail) return term;
    const isNegated = term.kind === "not";
    const core = isNegated ? term.operands[0] : term;
    const inner = (part: Term): Term => relaxed(isNegated ? terms.not(part) : part);
    if (core.kind === "case") return overCase(core, inner);
    if (core.kind !== "and" && core.kind !== "or") return or([fails(term), total(term)]);
    return terms.make((core.kind === "and") !== isNegated ? "and" : "or", core.operands.map(inner));
  });
  return relaxed;
}
