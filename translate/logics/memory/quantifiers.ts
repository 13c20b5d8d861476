import { addCount } from "../../../bes/solver.js";
import { acceptsAll } from "../../automata/automaton.js";
import { NEVER } from "../../automata/guards.js";
import { DEADLOCK, EVERYWHERE, NOWHERE, type Condition } from "../../modal/condition.js";
import type { Memory } from "../../modal/query.js";
import type { Extension, StateCompiler } from "../path/compiler.js";
import { END, type Alphabet } from "../path/linear/alphabet.js";
import type { LazyPathAutomaton, PathAutomaton } from "../path/linear/automaton.js";
import { GuardConditions } from "../path/linear/guard-conditions.js";
import { BuchiProduct, type Start } from "../path/linear/product.js";
import { lazyRunsFromPresent, wholeRuns, type Runs } from "../path/linear/runs.js";
import { printPath } from "../path/print.js";
import { isPast, isQuantifier, operandsOf, subformulas } from "../path/structure.js";
import type { PathFormula, Quantified } from "../path/tree.js";
import { fromPresent, lazySatellite, Satellite } from "./satellite.js";

/** A quantifier as an automaton that reads from the present on. */
interface Continuation {
  readonly runs: Runs;
  readonly alphabet: Alphabet;
  readonly starts: readonly Start[];
}

/** A number of a state has at most this many bits. */
const STATE_BITS = 30;

/** `stateAt` gives the state that reads the present in place of a state of the given automaton. */
function readingFromPresent(
  path: PathAutomaton | LazyPathAutomaton,
  finite: boolean,
): { runs: Runs; stateAt(state: number): number } {
  if (!("lazy" in path)) {
    const { automaton } = fromPresent(path, finite);
    return { runs: wholeRuns(automaton), stateAt: (state) => automaton.initial[state] };
  }
  const { lazy, alphabet } = path;
  const present = alphabet.letters.findIndex(({ tree }) => tree.kind === "present");
  const runs = lazyRunsFromPresent(lazy, present < 0 ? undefined : present, finite ? alphabet.end : NEVER);
  return { runs, stateAt: (state) => 2 * state + 1 };
}

/** An outermost quantifier is asked at the root, and needs no memory. */
function atRoot(tree: Quantified, compiler: StateCompiler): Continuation {
  const path = compiler.automaton(tree);
  const { runs, stateAt } = readingFromPresent(path, compiler.ends === "finite");
  const initial = "lazy" in path ? [0] : path.automaton.initial;
  return {
    runs,
    alphabet: path.alphabet,
    starts: initial.map((state) => ({ when: EVERYWHERE, from: stateAt(state) })),
  };
}

/** What a set of the satellite says of its quantifier. The automaton of `A` accepts the paths that refute it. */
function historyText(tree: Quantified, set: readonly number[], isUniversal: (state: number) => boolean): string {
  const [accepted, rejected] = tree.kind === "E" ? ["has met", "rules out"] : ["has refuted", "has secured"];
  return `history: it ${set.length === 0 ? rejected : set.some(isUniversal) ? accepted : "has not settled"} ${printPath(tree)}`;
}

/** Adds the satellite of `tree` to the formula's memories. `written` is the quantifier as the user wrote it. */
function afterHistory(tree: Quantified, written: Quantified, compiler: StateCompiler): Continuation {
  const { stats, budget } = compiler.context;
  const path = compiler.automaton(tree);
  const { alphabet } = path;
  const key = `satellite${stats.automata}`;
  const letters = alphabet.letters.map(({ tree: letter }) =>
    letter.kind === "present" ? NOWHERE : letter === END ? DEADLOCK : compiler.past.truthOf(letter),
  );
  const { runs, stateAt } = readingFromPresent(path, compiler.ends === "finite");
  const memory = compiler.memories.list.length;
  const member = (index: number, count?: number): Condition => ({
    kind: "register",
    memory,
    index,
    count,
    internal: true,
  });
  const isUniversal = (state: number): boolean =>
    "lazy" in path ? path.lazy.acceptsAll(state) : acceptsAll(path.automaton, state);
  const add = (updates: Pick<Memory, "registers" | "onTheFly">): void =>
    compiler.memories.add({
      ...updates,
      describe: (set) => historyText(written, set, isUniversal),
      onGrowth(count) {
        budget.enforce("maxAutomaton", count);
        addCount(stats, "satelliteStates", 1);
        stats[key] = count === 1 ? "1 state" : `${count} states`;
      },
    });

  if ("lazy" in path) {
    add({ registers: [], onTheFly: lazySatellite(path.lazy, letters) });
    // The states are not known yet, so the set's members are found by halving ranges of numbers.
    const among = (first: number, count: number): Start => ({
      when: member(first, count),
      from: () =>
        count === 1
          ? [{ when: EVERYWHERE, from: stateAt(first) }]
          : [among(first, count / 2), among(first + count / 2, count / 2)],
    });
    const ranges = Array.from({ length: STATE_BITS }, (_, bit) => among(2 ** bit, 2 ** bit));
    return { runs, alphabet, starts: [among(0, 1), ...ranges] };
  }
  const guards = new GuardConditions(alphabet, letters);
  const members = path.automaton.edges.map((edges, state) => (edges.length === 0 ? NOWHERE : member(state)));
  add({ registers: new Satellite(path).registers(members, (guard) => guards.of(guard)) });
  return { runs, alphabet, starts: members.map((when, state) => ({ when, from: stateAt(state) })) };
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
    return new BuchiProduct(compiler, continuation.runs, continuation.alphabet, settings).root(continuation.starts);
  };
}
