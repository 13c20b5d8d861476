import { addCount } from "../../../bes/solver.js";
import { DEADLOCK, EVERYWHERE, NOWHERE, type Condition } from "../../modal/condition.js";
import type { Extension, StateCompiler } from "../path/compiler.js";
import { END } from "../path/linear/alphabet.js";
import { stateText, type PathAutomaton } from "../path/linear/automaton.js";
import { GuardConditions } from "../path/linear/guard-conditions.js";
import { BuchiProduct } from "../path/linear/product.js";
import { printPath } from "../path/print.js";
import { isPast, isQuantifier, operandsOf, subformulas } from "../path/structure.js";
import type { PathFormula, Quantified } from "../path/tree.js";
import { fromPresent, Satellite } from "./satellite.js";

/** A quantifier as an automaton that reads from the present on, and may begin in initial state i where starts[i] holds. */
interface Continuation {
  readonly path: PathAutomaton;
  readonly starts: readonly Condition[];
}

/** `remainder` is what the rest of a path must do to satisfy `E`'s operand, or to refute `A`'s. */
function historyText(tree: Quantified, remainder: string): string {
  const text = printPath(tree);
  if (remainder === "true") return `history: it ${tree.kind === "E" ? "has met" : "has refuted"} ${text}`;
  if (remainder === "false") return `history: it ${tree.kind === "E" ? "rules out" : "has secured"} ${text}`;
  return `history: from here, ${text} would be ${tree.kind === "E" ? "met" : "refuted"} by a path with ${remainder}`;
}

/** An outermost quantifier is asked at the root, and needs no memory. */
function atRoot(tree: Quantified, compiler: StateCompiler): Continuation {
  const whole = compiler.automaton(tree);
  const { automaton, alphabet } = fromPresent(whole, compiler.ends === "finite");
  const initial = whole.automaton.initial.map((state) => automaton.initial[state]);
  return { path: { alphabet, automaton: { ...automaton, initial } }, starts: initial.map(() => EVERYWHERE) };
}

/** Adds the satellite of `tree` to the formula's memories. `written` is the quantifier as the user wrote it. */
function afterHistory(tree: Quantified, written: Quantified, compiler: StateCompiler): Continuation {
  const { stats, budget } = compiler.context;
  const whole = compiler.automaton(tree);
  const key = `satellite${stats.automata}`;
  const satellite = new Satellite(whole);
  const letters = whole.alphabet.letters.map(({ tree: letter }) =>
    letter.kind === "present" ? NOWHERE : letter === END ? DEADLOCK : compiler.past.truthOf(letter),
  );
  const guards = new GuardConditions(whole.alphabet, letters);
  let starts: Condition[] = [];
  compiler.memories.add((memory) => {
    starts = whole.automaton.edges.map((edges, index): Condition => {
      const describe = (negated: boolean): string =>
        `after this history, ${stateText(whole, index)} is ${negated ? "not " : ""}enough`;
      return edges.length === 0 ? NOWHERE : { kind: "register", memory, index, internal: true, describe };
    });
    return {
      registers: satellite.registers(starts, (guard) => guards.of(guard)),
      describe: (set) => historyText(written, satellite.remainder(set)),
      onGrowth(count) {
        budget.enforce("maxAutomaton", count);
        addCount(stats, "satelliteStates", 1);
        stats[key] = count === 1 ? "1 state" : `${count} states`;
      },
    };
  });
  return { path: fromPresent(whole, compiler.ends === "finite"), starts };
}

/** The memoryfull quantifier that means what this one means in CTL*. */
function skippingToPresent({ kind, operand }: Quantified): Quantified {
  const present: PathFormula = { kind: "present" };
  return kind === "E"
    ? { kind, operand: { kind: "F", operand: { kind: "and", left: present, right: operand } } }
    : { kind, operand: { kind: "G", operand: { kind: "implies", left: present, right: operand } } };
}

/**
 * Compiles the quantifiers whose paths are read from the root: all of them in mCTL*, and in CTL* those with a past
 * operator that looks to the future again, as `O F p` does. Each inner one gets a satellite (Kupferman and Vardi).
 */
export function quantifiersWithHistory(whole: PathFormula, isMemoryful: boolean): Extension {
  const continuations = new Map<number, Continuation>();
  let hasSatellites = false;

  /** Innermost first, since a satellite reads the quantifiers inside it. */
  function addSatellites(tree: PathFormula, isInner: boolean, compiler: StateCompiler): void {
    for (const operand of operandsOf(tree)) addSatellites(operand, isInner || isQuantifier(tree), compiler);
    const { table } = compiler;
    if (!isInner || (tree.kind !== "A" && tree.kind !== "E") || continuations.has(table.of(tree).id)) return;
    const own = [...subformulas(tree.operand, (part) => !isQuantifier(part))];
    if (!isMemoryful && !own.some((part) => isPast(part) && table.of(part).looksAhead)) return;
    continuations.set(table.of(tree).id, afterHistory(isMemoryful ? tree : skippingToPresent(tree), tree, compiler));
  }

  return (subformula, negated, compiler) => {
    const tree = subformula as Quantified;
    if (!hasSatellites) {
      hasSatellites = true;
      addSatellites(whole, false, compiler);
    }
    const { id } = compiler.table.of(tree);
    if (isMemoryful && !continuations.has(id)) continuations.set(id, atRoot(tree, compiler));
    const continuation = continuations.get(id);
    if (continuation === undefined) return undefined;
    const settings = { dual: (tree.kind === "A") !== negated, describe: compiler.describer(tree, negated) };
    return new BuchiProduct(compiler, continuation.path, settings).root(continuation.starts);
  };
}
