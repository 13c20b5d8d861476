import { AlternatingAutomaton, TooManyMoves, untilsOf } from "./alternating.js";
import { hiding, mergeEdges, type Edge } from "./automaton.js";
import { ALWAYS, NEVER, type Cube, type Guards } from "./guards.js";
import { conjunctsOf, type Ltl, type LtlFactory } from "./ltl.js";

/** A state with more moves than this is better read one letter at a time. */
const MOST_MOVES_AT_ONCE = 32;

/**
 * The automaton of `generalisedAutomaton`, unreduced, and made only as far as a search gets. Its states are numbered as
 * they are met, from the initial state 0. Edges are made for letters whose values are known, since a state of
 * `F p1 & … & F pn` has 2^n of them in all.
 */
export class LazyAutomaton {
  readonly guards: Guards;
  readonly markCount: number;
  /** Is told the number of states whenever it grows. */
  onGrowth: (count: number) => void = () => {};
  private readonly untils: readonly Ltl[];
  /** Undefined under a number that was asked about before any state had it. Such a state accepts nothing. */
  private readonly states = new Map<number, readonly Ltl[] | undefined>();
  private readonly numbers = new Map<string, number>();
  private readonly known = new Map<string, Edge[] | number>();

  constructor(
    formula: Ltl,
    private readonly ltl: LtlFactory,
    private readonly hidden: readonly number[],
  ) {
    this.guards = ltl.guards;
    this.untils = untilsOf(formula);
    this.markCount = Math.max(1, this.untils.length);
    this.number(new AlternatingAutomaton(ltl).obligations(conjunctsOf(formula)));
  }

  acceptsAll(state: number): boolean {
    return this.obligationsOf(state).length === 0;
  }

  /**
   * The edges of a state where the letters of `fixed` have those values; their guards leave these letters out. If there
   * are many, gives instead a further letter to fix, for which `canFix` holds.
   */
  edges(state: number, fixed: Cube, canFix: (letter: number) => boolean): Edge[] | number {
    const key = `${state} ${fixed.join()}`;
    let result = this.known.get(key);
    if (result === undefined) this.known.set(key, (result = this.expand(this.obligationsOf(state), fixed, canFix)));
    return result;
  }

  private obligationsOf(state: number): readonly Ltl[] {
    if (!this.states.has(state)) this.states.set(state, undefined);
    return this.states.get(state) ?? [this.ltl.false];
  }

  private expand(obligations: readonly Ltl[], fixed: Cube, canFix: (letter: number) => boolean): Edge[] | number {
    const { guards, untils } = this;
    const values = new Map(fixed);
    const open = this.lettersReadNow(obligations).find(
      (letter) => !values.has(letter) && !this.hidden.includes(letter) && canFix(letter),
    );
    const alternating = new AlternatingAutomaton(this.ltl, values, open === undefined ? Infinity : MOST_MOVES_AT_ONCE);
    try {
      const edges = alternating.edgesOf(obligations, untils, (next) => this.number(next));
      return mergeEdges(guards, edges).map((edge) => hiding(guards, edge, this.hidden));
    } catch (error) {
      if (error instanceof TooManyMoves && open !== undefined) return open;
      throw error;
    }
  }

  private lettersReadNow(obligations: readonly Ltl[]): number[] {
    const parts = new Set(obligations);
    for (const { kind, operands } of parts) if (kind !== "X") for (const operand of operands) parts.add(operand);
    const tested = [...parts].filter(({ guard }) => guard !== NEVER && guard !== ALWAYS);
    return tested.flatMap(({ guard }) => this.guards.support(guard)).sort((a, b) => a - b);
  }

  private number(obligations: readonly Ltl[]): number {
    const key = obligations.map(({ id }) => id).join();
    let state = this.numbers.get(key);
    if (state === undefined) {
      this.guards.budget.enforce("maxAutomaton", this.numbers.size + 1);
      for (state = this.numbers.size; this.states.has(state);) state++;
      this.numbers.set(key, state);
      this.states.set(state, obligations);
      this.onGrowth(this.numbers.size);
    }
    return state;
  }
}
