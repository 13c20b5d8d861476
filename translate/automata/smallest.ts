import { generalisedAutomaton } from "./alternating.js";
import { withoutLetters, type Automaton } from "./automaton.js";
import { NEVER } from "./guards.js";
import type { Ltl, LtlFactory } from "./ltl.js";
import { reduced, trimmed } from "./reduce.js";
import { isWeak, weakDeterministic } from "./weak.js";

/** Outside these sizes, determinising gains too little or costs too much. */
const [FEWEST_DETERMINISED, MOST_DETERMINISED] = [4, 64];
/** For the automaton of the negation, which may be far larger. */
const WORK_ON_NEGATION = 1 << 16;

function isDeterministic({ guards, edges }: Automaton): boolean {
  return edges.every((own) =>
    own.every((edge, index) => own.every((other, at) => at >= index || guards.and(edge.guard, other.guard) === NEVER)),
  );
}

/**
 * A small automaton for a formula, in which the `hidden` letters may have any values. Many properties are Boolean
 * combinations of safety properties, and have one least weak deterministic automaton (Dax, Eisinger and Klaedtke). It is
 * found from the formula's automaton or its negation's, whichever is weak.
 */
export function smallAutomaton(formula: Ltl, ltl: LtlFactory, hidden: readonly number[]): Automaton {
  const plain = reduced(withoutLetters(generalisedAutomaton(formula, ltl), hidden));
  const size = plain.edges.length;
  if (size < FEWEST_DETERMINISED || size > MOST_DETERMINISED) return plain;
  const byNegation = (): Automaton | undefined => {
    const opposite = trimmed(generalisedAutomaton(ltl.negation(formula), ltl));
    return isWeak(opposite) ? weakDeterministic(opposite, true) : undefined;
  };
  let least: Automaton | undefined;
  if (isWeak(plain)) least = isDeterministic(plain) ? undefined : weakDeterministic(plain, false);
  else if (hidden.length === 0) least = ltl.guards.budget.slice({ work: WORK_ON_NEGATION }, byNegation);
  least &&= trimmed(least);
  return least && least.edges.length < size ? least : plain;
}
