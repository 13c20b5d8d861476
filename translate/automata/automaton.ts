import { components } from "../../bes/analysis/components.js";
import { ALWAYS, guardLimitError, NEVER, type Guard, type Guards } from "./guards.js";
import type { Ltl } from "./ltl.js";

export interface Edge {
  readonly target: number;
  readonly guard: Guard;
  /** For each acceptance set, the part of the guard on which the edge belongs to it. */
  readonly marks: readonly Guard[];
}

/**
 * A transition-based generalised Büchi automaton: a run accepts if it passes each mark infinitely often. Marks are
 * guards too, so `G F p1 & … & G F pn` has one edge where plain marks would need 2^n. There is at least one mark.
 */
export interface Automaton {
  readonly guards: Guards;
  readonly initial: readonly number[];
  /** By source. */
  readonly edges: readonly (readonly Edge[])[];
  readonly markCount: number;
  /** By state: formulas whose conjunction is what it accepts, where that is known. */
  readonly meanings?: readonly (readonly Ltl[] | undefined)[];
}

/** An edge counts once for each mark, since that is what it costs. */
const EDGES_PER_STATE = 20;

/**
 * Leaves one edge to each target. A run that takes the joint edge forever can take each of its parts in turn, so it
 * may have the marks of all.
 */
export function mergeEdges(guards: Guards, edges: readonly Edge[]): Edge[] {
  const byTarget = new Map<number, Edge>();
  for (const edge of edges) {
    if (edge.guard === NEVER) continue;
    const other = byTarget.get(edge.target);
    const marks = other ? other.marks.map((mark, index) => guards.or(mark, edge.marks[index])) : edge.marks;
    byTarget.set(edge.target, { target: edge.target, guard: guards.or(other?.guard ?? NEVER, edge.guard), marks });
  }
  return [...byTarget.values()];
}

export function narrowed(guards: Guards, { target, guard, marks }: Edge, to: Guard): Edge {
  return { target, guard: guards.and(guard, to), marks: marks.map((mark) => guards.and(mark, to)) };
}

/** The edge for any values of these letters. */
export function hiding(guards: Guards, { target, guard, marks }: Edge, letters: readonly number[]): Edge {
  const hide = (whole: Guard): Guard => letters.reduce((rest, letter) => guards.exists(rest, letter), whole);
  return { target, guard: hide(guard), marks: marks.map(hide) };
}

/** Accepts a word if the automaton does for some values of these letters at each position. */
export function withoutLetters(automaton: Automaton, letters: readonly number[]): Automaton {
  if (letters.length === 0) return automaton;
  const edges = automaton.edges.map((own) => own.map((edge) => hiding(automaton.guards, edge, letters)));
  return { ...automaton, edges, meanings: undefined };
}

/** Numbers the states that `expand` reaches from `initial`. Two states are the same if their keys are. */
export function explore<State>(
  guards: Guards,
  initial: readonly State[],
  key: (state: State) => string | number,
  expand: (state: State, number: (target: State) => number) => Edge[],
  meaning?: (state: State) => readonly Ltl[] | undefined,
): Omit<Automaton, "markCount"> {
  const { budget } = guards;
  const states: State[] = [];
  const numbers = new Map<string | number, number>();
  const number = (state: State): number => {
    const name = key(state);
    let found = numbers.get(name);
    if (found === undefined) {
      numbers.set(name, (found = states.push(state) - 1));
      budget.enforce("maxAutomaton", states.length);
    }
    return found;
  };
  const roots = initial.map(number);
  const edges: Edge[][] = [];
  let size = 0;
  for (const state of states) {
    const own = mergeEdges(guards, expand(state, number));
    edges.push(own);
    budget.spend(16 * (own.length + 1));
    size += own.length * Math.max(1, own[0]?.marks.length ?? 0);
    if (size > EDGES_PER_STATE * budget.limits.maxAutomaton) throw guardLimitError();
  }
  return { guards, initial: roots, edges, meanings: meaning && states.map(meaning) };
}

export function edgeCount({ edges }: Automaton): number {
  return edges.reduce((sum, own) => sum + own.length, 0);
}

/** The classes of valuations that no guard of these edges tells apart. */
export function valuationClasses(guards: Guards, edges: readonly Edge[]): Guard[] {
  let classes = [ALWAYS];
  for (const guard of new Set(edges.map((edge) => edge.guard))) {
    classes = classes.flatMap((part) => [guards.and(part, guard), guards.without(part, guard)]);
    classes = classes.filter((part) => part !== NEVER);
    guards.budget.enforce("maxAutomaton", classes.length);
  }
  return classes;
}

/** True for a state that accepts every word by staying where it is. */
export function acceptsAll({ edges }: Automaton, state: number): boolean {
  return edges[state].some(({ target, marks }) => target === state && marks.every((mark) => mark === ALWAYS));
}

function componentsOf({ edges, guards }: Automaton, keep: (edge: Edge) => boolean): Int32Array {
  const kept = edges.map((own) => own.filter(keep).map(({ target }) => target));
  const start = new Int32Array(edges.length + 1);
  kept.forEach((own, state) => (start[state + 1] = start[state] + own.length));
  return components({ start, targets: Int32Array.from(kept.flat()) }, guards.budget).componentOf;
}

export interface Acceptance {
  /** Bottom-up: no edge leads to a later component. */
  readonly componentOf: Int32Array;
  /**
   * By component: undefined if no cycle in it accepts, else the marks that some cycle in it can miss. Where there are
   * none, the component is weak.
   */
  readonly needed: readonly (readonly number[] | undefined)[];
}

export function acceptanceOf(automaton: Automaton): Acceptance {
  const { edges, markCount } = automaton;
  const componentOf = componentsOf(automaton, () => true);
  const needed: (number[] | undefined)[] = [];
  for (const component of componentOf) needed[component] = [];
  for (let mark = 0; mark < markCount; mark++) {
    const canMiss = (edge: Edge): boolean => edge.marks[mark] !== edge.guard;
    const missingCycleOf = componentsOf(automaton, canMiss);
    const [met, missed] = [new Set<number>(), new Set<number>()];
    edges.forEach((own, state) => {
      for (const edge of own) {
        if (componentOf[edge.target] !== componentOf[state]) continue;
        if (edge.marks[mark] !== NEVER) met.add(componentOf[state]);
        if (canMiss(edge) && missingCycleOf[edge.target] === missingCycleOf[state]) missed.add(componentOf[state]);
      }
    });
    needed.forEach((marks, component) => {
      if (!met.has(component)) needed[component] = undefined;
      else if (missed.has(component)) marks?.push(mark);
    });
  }
  return { componentOf, needed };
}

/**
 * One step of degeneralisation: a run at `level` waits for the mark needed[level]. Gives the level after the edge, for
 * at most two parts of its guard.
 */
export function advance(guards: Guards, edge: Edge, needed: readonly number[], level: number): [Guard, number][] {
  const skip = (guard: Guard, from: number): number => {
    while (from < needed.length && guards.implies(guard, edge.marks[needed[from]])) from++;
    return from;
  };
  const waiting = skip(edge.guard, level);
  const marked = waiting < needed.length ? edge.marks[needed[waiting]] : NEVER;
  if (marked === NEVER) return [[edge.guard, waiting]];
  return [
    [marked, skip(marked, waiting)],
    [guards.without(edge.guard, marked), waiting],
  ];
}
