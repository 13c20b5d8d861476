import type { State } from "../../../../translate/model/model.js";
import type { NetModel } from "../../../../translate/languages/petri/model.js";
import { constant, isJunction, isQuantified, negation, partsOf, type Query } from "../query.js";
import type { Rewriter } from "../rewriter.js";

/** The truth, in every reachable marking, of the quantified parts of one formula that have been decided so. */
export class Labels {
  private readonly known = new Map<string, { truths: Uint8Array; wanted: number }>();

  set(query: Query, truths: Uint8Array): void {
    this.known.set(query.key, { truths, wanted: 1 }).set(negation(query).key, { truths, wanted: 0 });
  }

  /** True if the query can be read off a marking and its labels. */
  covers(query: Query): boolean {
    if (query.kind === "test" || this.known.has(query.key)) return true;
    return isJunction(query) && query.operands.every((operand) => this.covers(operand));
  }

  countIn(query: Query): number {
    return this.known.size === 0 ? 0 : partsOf(query).filter(({ key }) => this.known.has(key)).length;
  }

  /** Replaces the parts whose label is the same in all markings. */
  withoutConstants(query: Query, rewriter: Rewriter): Query {
    const label = this.known.get(query.key);
    if (label && !label.truths.includes(1 - label.truths[0])) return constant(label.truths[0] === label.wanted);
    const operands = query.operands.map((operand) => this.withoutConstants(operand, rewriter));
    const changed = operands.some((operand, at) => operand !== query.operands[at]);
    return changed && query.kind !== "test" ? rewriter.make(query.kind, operands) : query;
  }

  /** A quantified part without a label, all of whose own have one. It may be the query itself. */
  innermostOpen(query: Query): Query | undefined {
    if (this.known.has(query.key)) return undefined;
    for (const operand of query.operands) {
      const open = this.innermostOpen(operand);
      if (open) return open;
    }
    return isQuantified(query) ? query : undefined;
  }

  /** For a query that the labels cover. */
  testOf(query: Query, markings: NetModel): (state: State) => boolean {
    if (query.kind === "test") return markings.testOf(query.predicate);
    const label = this.known.get(query.key);
    if (label) return (state) => label.truths[state] === label.wanted;
    const tests = query.operands.map((operand) => this.testOf(operand, markings));
    const decisive = query.kind === "or";
    return (state) => {
      for (let at = 0; at < tests.length; at++) if (tests[at](state) === decisive) return decisive;
      return !decisive;
    };
  }

  /** The same test, worked out once for every state. */
  truthsOf(query: Query, markings: NetModel): Uint8Array {
    const holds = this.testOf(query, markings);
    const budget = markings.context.budget();
    const truths = new Uint8Array(markings.stateCount);
    const cost = partsOf(query).length;
    for (let state = 0; state < truths.length; state++) {
      truths[state] = holds(state) ? 1 : 0;
      budget.spend(cost);
    }
    return truths;
  }
}
