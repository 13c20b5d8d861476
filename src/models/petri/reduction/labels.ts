import type { Budget } from "../../../../bes/support/budget.js";
import type { State } from "../../../../translate/model/model.js";
import type { StepTable } from "../../../../translate/model/stored.js";
import type { NetModel } from "../model.js";
import { isJunction, isQuantified, negation, partsOf, type Query } from "./query.js";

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

  /** Undefined unless the query has a label, and that is the same in all markings. */
  constantOf({ key }: Query): boolean | undefined {
    const label = this.known.get(key);
    return label && !label.truths.includes(1 - label.truths[0]) ? label.truths[0] === label.wanted : undefined;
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
    if (query.kind === "test") return markings.propositionOf(query.predicate).holds;
    const label = this.known.get(query.key);
    if (label) return (state) => label.truths[state] === label.wanted;
    const tests = query.operands.map((operand) => this.testOf(operand, markings));
    const decisive = query.kind === "or";
    return (state) => {
      for (let at = 0; at < tests.length; at++) if (tests[at](state) === decisive) return decisive;
      return !decisive;
    };
  }
}

/** By state: the truth of `EX` or `AX` of a test. */
export function afterOneStep(
  { start, targets }: StepTable,
  quantifier: "E" | "A",
  holds: (state: State) => boolean,
  deadlocks: "loop" | "finite",
  budget: Budget,
): Uint8Array {
  const before = new Uint8Array(start.length - 1);
  for (let state = 0; state < before.length; state++) {
    before[state] = Number(holds(state));
    budget.spend(16);
  }
  const decisive = Number(quantifier === "E");
  const truths = new Uint8Array(before.length);
  for (let state = 0; state < truths.length; state++) {
    const end = start[state + 1];
    let step = start[state];
    budget.spend(end - step + 1);
    truths[state] = step === end && deadlocks === "loop" ? before[state] : 1 - decisive;
    while (step < end && before[targets[step]] !== decisive) step++;
    if (step < end) truths[state] = decisive;
  }
  return truths;
}
