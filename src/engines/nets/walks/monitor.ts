import { IntList, NONE, withCapacity } from "../../../../bes/base/int-list.js";
import type { Marking } from "../../../../translate/languages/petri/net.js";
import { excess, type Predicate } from "../../../../translate/languages/petri/predicate.js";

/** Twice the number of a gate, plus 1 for its negation. */
export type Literal = number;

/**
 * Keeps the truth of predicates up to date while a marking changes, at a cost that follows the change and not their
 * size. Every part is a gate that holds if its excess is at most 0: the excess is a weighted sum of tokens, or the
 * number of operands that must still become true.
 */
export class Monitor {
  /** Up to this many tokens on each place, all sums are exact. */
  mostTokens = Number.MAX_SAFE_INTEGER / 2;
  /** The edges followed since this was last cleared. */
  work = 0;
  /** If set, it gets each gate whose truth changes, even if only in the middle of a firing. */
  flips: IntList | undefined;
  /** By gate. */
  readonly predicates: Predicate[] = [];
  private excesses: Float64Array = new Float64Array(16);
  private readonly literals = new Map<string, Literal>();
  /** Linked lists of the edges that leave each place and each gate. */
  private readonly fromPlace: Int32Array;
  private readonly fromGate = new IntList();
  private readonly next = new IntList();
  private readonly targets = new IntList();
  private weights: Float64Array = new Float64Array(16);

  /** The caller reports each change of the marking to `change`. */
  constructor(private readonly marking: Marking) {
    this.fromPlace = new Int32Array(marking.length).fill(NONE);
  }

  watch(predicate: Predicate): Literal {
    const known = this.literals.get(predicate.key);
    if (known !== undefined) return known;
    const opposite = predicate.negated && this.literals.get(predicate.negated.key);
    const literal = opposite === undefined ? 2 * this.addGate(predicate) : opposite ^ 1;
    this.literals.set(predicate.key, literal);
    return literal;
  }

  holds(literal: Literal): boolean {
    return this.excesses[literal >> 1] <= 0 !== ((literal & 1) === 1);
  }

  /** How far the literal is from holding: in tokens, or in operands. */
  shortfall(literal: Literal): number {
    return literal & 1 ? 1 - this.excesses[literal >> 1] : this.excesses[literal >> 1];
  }

  change(place: number, amount: number): void {
    for (let edge = this.fromPlace[place]; edge !== NONE; edge = this.next.items[edge])
      this.add(this.targets.items[edge], this.weights[edge] * amount);
  }

  private add(gate: number, amount: number): void {
    const before = this.excesses[gate];
    const holds = (this.excesses[gate] = before + amount) <= 0;
    this.work++;
    if (holds === before <= 0) return;
    this.flips?.push(gate);
    for (let edge = this.fromGate.items[gate]; edge !== NONE; edge = this.next.items[edge])
      this.add(this.targets.items[edge], holds ? this.weights[edge] : -this.weights[edge]);
  }

  private addGate(predicate: Predicate): number {
    const operands = predicate.kind === "atMost" ? [] : predicate.operands.map((operand) => this.watch(operand));
    const gate = this.predicates.push(predicate) - 1;
    this.fromGate.push(NONE);
    this.excesses = withCapacity(this.excesses, gate + 1);
    if (predicate.kind === "atMost") {
      const { terms, bound } = predicate;
      for (const { place, amount } of terms) this.fromPlace[place] = this.addEdge(this.fromPlace[place], gate, amount);
      const weight = terms.reduce((sum, { amount }) => sum + Math.abs(amount), 0);
      this.mostTokens = Math.min(this.mostTokens, (Number.MAX_SAFE_INTEGER - Math.abs(bound)) / (2 * weight));
      this.excesses[gate] = excess(predicate, this.marking);
      return gate;
    }
    const { items } = this.fromGate;
    for (const literal of operands) items[literal >> 1] = this.addEdge(items[literal >> 1], gate, literal & 1 ? 1 : -1);
    const needed = predicate.kind === "and" ? operands.length : 1;
    this.excesses[gate] = needed - operands.filter((literal) => this.holds(literal)).length;
    return gate;
  }

  private addEdge(next: number, target: number, weight: number): number {
    const edge = this.next.length;
    this.next.push(next);
    this.targets.push(target);
    this.weights = withCapacity(this.weights, edge + 1);
    this.weights[edge] = weight;
    this.work += 8;
    return edge;
  }
}
