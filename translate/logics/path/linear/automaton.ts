import { addCount, type Stats } from "../../../../bes/solver.js";
import { InputError, LimitError } from "../../../../bes/base/errors.js";
import { edgeCount, type Automaton } from "../../../automata/automaton.js";
import { converted, type AutomatonKind } from "../../../automata/kinds.js";
import { LazyAutomaton } from "../../../automata/lazy.js";
import { printLtl, type Ltl } from "../../../automata/ltl.js";
import { smallAutomaton } from "../../../automata/smallest.js";
import { isQuantifier, subformulas } from "../structure.js";
import type { Quantified } from "../tree.js";
import { Alphabet, type AlphabetSettings } from "./alphabet.js";

export interface PathAutomaton {
  readonly automaton: Automaton;
  readonly alphabet: Alphabet;
}

export interface LazyPathAutomaton {
  readonly lazy: LazyAutomaton;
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

/** An automaton that takes more work than this is built on the fly. Some hundreds of states fit. */
const WORK_ON_WHOLE = 1 << 20;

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

/** `build` gets the formula for the paths that satisfy the operand of `E`, or that refute the operand of `A`. */
function fromFormula<T>(
  { kind, operand }: Quantified,
  settings: AutomatonSettings,
  build: (formula: Ltl, alphabet: Alphabet) => T,
): T {
  const alphabet = new Alphabet(settings);
  try {
    return build(alphabet.formula(operand, kind === "A", settings.weakNext), alphabet);
  } catch (error) {
    // A guard is as deep as it has letters, which no nesting limit bounds.
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    throw new LimitError(
      `a path formula with ${alphabet.letters.length} atoms is too large for one automaton; split it`,
    );
  }
}

/** The whole automaton for the paths that satisfy the operand of `E`, or that refute the operand of `A`. */
export function pathAutomaton(tree: Quantified, settings: AutomatonSettings): PathAutomaton {
  const { kind = "tgba", stats } = settings;
  return fromFormula(tree, settings, (formula, alphabet) => {
    const { ltl, hiddenLetters } = alphabet;
    if (kind === "testing") {
      const next = [...subformulas(tree.operand, (part) => !isQuantifier(part))].find((part) => part.kind === "X");
      if (next || hiddenLetters.length > 0) {
        const message = `a testing automaton cannot express ${next ? "X" : "the past"}; choose another --automaton`;
        throw new InputError(message, (next ?? tree.operand).place);
      }
    }
    const automaton = converted(smallAutomaton(formula, ltl, hiddenLetters), kind);
    if (stats) record(stats, automaton);
    return { automaton, alphabet };
  });
}

/** As `pathAutomaton`, but built on the fly where the whole would be large. */
export function automatonForSearch(
  tree: Quantified,
  settings: AutomatonSettings & { stats: Stats },
): PathAutomaton | LazyPathAutomaton {
  const { budget, stats } = settings;
  try {
    const whole = budget.slice({ work: WORK_ON_WHOLE }, () => pathAutomaton(tree, settings));
    if (whole) return whole;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    // Throws again if it was time or memory that ran out.
    budget.poll();
  }
  return fromFormula(tree, settings, (formula, alphabet) => {
    const lazy = new LazyAutomaton(formula, alphabet.ltl, alphabet.hiddenLetters);
    addCount(stats, "automata", 1);
    const key = Number(stats.automata) > MOST_LISTED ? undefined : `automaton${stats.automata}`;
    lazy.onGrowth = (count) => {
      addCount(stats, "automatonStates", 1);
      if (key) stats[key] = `${counted(count, "state")}, built on the fly`;
    };
    lazy.onGrowth(1);
    return { lazy, alphabet };
  });
}
