import { ALWAYS, type Guard, type Guards } from "../../../automata/guards.js";
import type { CompileContext } from "../../../formula/formula.js";
import type { Fairness, FairnessCondition } from "../fairness.js";
import type { Alphabet } from "./alphabet.js";
import type { LetterMeanings } from "./letters.js";

export interface Requirement {
  readonly guard: Guard;
  readonly text: string;
}

type Pair = readonly [premise: Requirement, response: Requirement];

interface FairnessGuards {
  readonly justice: readonly Requirement[];
  readonly compassion: readonly Pair[];
  readonly pairsInLasso: number;
}

/** One way for a path to be fair from some point on. */
export interface Phase {
  /** Holds at every position. */
  readonly allowed: Guard;
  readonly stepJustice: readonly Requirement[];
  readonly stateJustice: readonly Requirement[];
  /** Every premise is about the state. */
  readonly compassion: readonly Pair[];
}

export function fairnessGuards(
  { justice, compassion, pairsInLasso = 3 }: Fairness,
  alphabet: Alphabet,
): FairnessGuards {
  const requirement = ({ tree, text }: FairnessCondition): Requirement => ({
    guard: alphabet.fairnessGuard(tree),
    text,
  });
  return {
    justice: justice.map(requirement),
    compassion: compassion.map(([premise, response]) => [requirement(premise), requirement(response)]),
    pairsInLasso,
  };
}

/**
 * A compassion pair can be guessed: its premise never holds again, or its response recurs. That doubles the phases, but
 * keeps the system one-player and its evidence a lasso. So it is done for few pairs, and where nothing else will do.
 */
export function phasesOf(
  { justice, compassion, pairsInLasso }: FairnessGuards,
  guards: Guards,
  letters: LetterMeanings,
  { onePlayer, inspected, budget }: CompileContext,
): Phase[] {
  const guessAll = compassion.length <= (inspected ? pairsInLasso : 1) || onePlayer;
  const guessed = compassion.filter(([premise]) => guessAll || letters.isAboutStep(premise.guard));
  budget.enforce("maxAutomaton", 2 ** guessed.length);
  let guesses = [{ allowed: ALWAYS, recurring: justice }];
  for (const [premise, response] of guessed) {
    guesses = guesses.flatMap(({ allowed, recurring }) => [
      { allowed: guards.without(allowed, premise.guard), recurring },
      { allowed, recurring: [...recurring, response] },
    ]);
  }
  return guesses.map(({ allowed, recurring }) => ({
    allowed,
    stepJustice: recurring.filter(({ guard }) => letters.isAboutStep(guard)),
    stateJustice: recurring.filter(({ guard }) => !letters.isAboutStep(guard)),
    compassion: compassion.filter((pair) => !guessed.includes(pair)),
  }));
}
