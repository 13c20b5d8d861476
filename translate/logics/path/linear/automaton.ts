import { addCount, type Stats } from "../../../../bes/solver.js";
import { InputError, LimitError } from "../../../../bes/base/errors.js";
import { generalisedAutomaton } from "../../../automata/alternating.js";
import { edgeCount, withoutLetters, type Automaton } from "../../../automata/automaton.js";
import { converted, type AutomatonKind } from "../../../automata/kinds.js";
import { printLtl } from "../../../automata/ltl.js";
import { reduced } from "../../../automata/reduce.js";
import { isQuantifier, subformulas } from "../structure.js";
import type { Quantified } from "../tree.js";
import { Alphabet, type AlphabetSettings } from "./alphabet.js";

export interface PathAutomaton {
  readonly automaton: Automaton;
  readonly alphabet: Alphabet;
}

export interface AutomatonSettings extends AlphabetSettings {
  readonly kind?: AutomatonKind;
  readonly weakNext?: boolean;
  readonly stats?: Stats;
}

/** What a state accepts, as a formula if that is known. */
export function stateText({ automaton, alphabet }: PathAutomaton, state: number): string {
  const meaning = automaton.meanings?.[state];
  return meaning ? printLtl(meaning, (guard) => alphabet.print(guard)) : `automaton state ${state}`;
}

/** Later automata count only towards the totals. */
const MOST_LISTED = 50;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function record(stats: Stats, automaton: Automaton): void {
  const [states, edges] = [automaton.edges.length, edgeCount(automaton)];
  addCount(stats, "automata", 1);
  addCount(stats, "automatonStates", states);
  addCount(stats, "automatonEdges", edges);
  if (Number(stats.automata) > MOST_LISTED) return;
  const sizes = [counted(states, "state"), counted(edges, "edge"), counted(automaton.markCount, "mark")];
  stats[`automaton${stats.automata}`] = sizes.join(", ");
}

/** The automaton for the paths that satisfy the operand of `E`, or that refute the operand of `A`. */
export function pathAutomaton({ kind: quantifier, operand }: Quantified, settings: AutomatonSettings): PathAutomaton {
  const { kind = "tgba", weakNext, stats } = settings;
  if (kind === "testing") {
    const next = [...subformulas(operand, (part) => !isQuantifier(part))].find((part) => part.kind === "X");
    if (next) throw new InputError("a testing automaton cannot express X; choose another --automaton", next.place);
  }
  const alphabet = new Alphabet(settings);
  try {
    const formula = alphabet.formula(operand, quantifier === "A", weakNext);
    const hidden = alphabet.hiddenLetters;
    if (kind === "testing" && hidden.length > 0)
      throw new InputError(
        "a testing automaton cannot keep track of the past; choose another --automaton",
        operand.place,
      );
    const automaton = converted(reduced(withoutLetters(generalisedAutomaton(formula, alphabet.guards), hidden)), kind);
    if (stats) record(stats, automaton);
    return { automaton, alphabet };
  } catch (error) {
    // A guard is as deep as it has letters, which no nesting limit bounds.
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    throw new LimitError(
      `a path formula with ${alphabet.letters.length} atoms is too large for one automaton; split it`,
    );
  }
}
