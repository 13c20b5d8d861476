import { acceptanceOf, explore, mergeEdges, type Automaton, type Edge } from "./automaton.js";
import { ALWAYS, NEVER, type Guard, type Guards } from "./guards.js";

/** The subset construction is given up at this many states for each that the automaton has. */
const MOST_GROWTH = 6;
const MOST_CLASSES = 256;

class TooLarge extends Error {}

/** The letters on which exactly one set of targets is reached, for each such set. Targets rise. */
function outcomes(guards: Guards, edges: readonly Edge[]): { guard: Guard; targets: number[] }[] {
  let parts = [{ guard: ALWAYS, targets: [] as number[] }];
  for (const edge of mergeEdges(guards, edges).sort((a, b) => a.target - b.target)) {
    const split: typeof parts = [];
    for (const { guard, targets } of parts) {
      const [inside, outside] = [guards.and(guard, edge.guard), guards.without(guard, edge.guard)];
      if (inside !== NEVER) split.push({ guard: inside, targets: [...targets, edge.target] });
      if (outside !== NEVER) split.push({ guard: outside, targets });
    }
    if ((parts = split).length > MOST_CLASSES) throw new TooLarge();
  }
  return parts;
}

/**
 * The breakpoint construction (Miyano and Hayashi) for a weak automaton. A state is the set of states reached, and
 * those among them whose runs have stayed in accepting components since the last breakpoint. The result is complete and
 * deterministic, and its mark is on the breakpoints: it accepts the complement.
 */
function complemented(automaton: Automaton, isAccepting: (state: number) => boolean): Automaton {
  const { guards, edges } = automaton;
  let count = 0;
  const initial = [[automaton.initial.toSorted((a, b) => a - b), []]];
  const graph = explore(
    guards,
    initial,
    (state) => state.join(";"),
    ([reached, staying], number) => {
      if (++count > MOST_GROWTH * edges.length) throw new TooLarge();
      // Odd targets stand for the runs that stay.
      const from = (states: number[], parity: number): Edge[] =>
        states
          .flatMap((state) => edges[state])
          .map(({ target, guard }) => ({ target: 2 * target + parity, guard, marks: [] }));
      const onward = from(staying, 1).filter(({ target }) => isAccepting(target >> 1));
      return outcomes(guards, [...from(reached, 0), ...onward]).map(({ guard, targets }) => {
        const [all, kept] = [0, 1].map((parity) =>
          targets.filter((code) => code % 2 === parity).map((code) => code >> 1),
        );
        const isBreakpoint = kept.length === 0;
        return {
          target: number([all, isBreakpoint ? all.filter(isAccepting) : kept]),
          guard,
          marks: [isBreakpoint ? guard : NEVER],
        };
      });
    },
  );
  return { ...graph, markCount: 1 };
}

/**
 * Löding's colouring: as high as may be, never falling along an edge, and even on exactly the accepting cycles.
 * Undefined if a component has cycles of both kinds.
 */
function coloursOf(automaton: Automaton): number[] | undefined {
  const { edges } = automaton;
  const { componentOf, needed } = acceptanceOf(automaton);
  if (needed.some((marks) => marks?.length)) return undefined;
  const colours = needed.map(() => 2 * edges.length);
  const members = needed.map((): number[] => []);
  componentOf.forEach((component, state) => members[component].push(state));
  members.forEach((states, component) => {
    const next = states.flatMap((state) => edges[state]).map(({ target }) => componentOf[target]);
    const colour = next.reduce((least, other) => Math.min(least, colours[other]), colours[component]);
    const fits = !next.includes(component) || (colour % 2 === 0) === (needed[component] !== undefined);
    colours[component] = fits ? colour : colour - 1;
  });
  return Array.from(componentOf, (component) => colours[component]);
}

/** Moore's minimisation. The result accepts where the colour has the given parity. */
function minimised({ guards, edges, initial }: Automaton, colours: readonly number[], parity: number): Automaton {
  let classOf = colours;
  const quotient = (state: number): Edge[] =>
    mergeEdges(
      guards,
      edges[state].map(({ target, guard }) => ({ target: classOf[target], guard, marks: [] })),
    );
  for (let count = 0; count !== new Set(classOf).size;) {
    count = new Set(classOf).size;
    const classes = new Map<string, number>();
    classOf = classOf.map((own, state) => {
      const key = `${own} ${quotient(state)
        .map(({ target, guard }) => `${target}:${guard}`)
        .sort()}`;
      if (!classes.has(key)) classes.set(key, state);
      return classes.get(key) as number;
    });
  }
  const graph = explore(guards, [classOf[initial[0]]], Number, (state, number) =>
    quotient(state).map(({ target, guard }) => ({
      target: number(target),
      guard,
      marks: [colours[state] % 2 === parity ? guard : NEVER],
    })),
  );
  return { ...graph, markCount: 1 };
}

export const isWeak = (automaton: Automaton): boolean =>
  acceptanceOf(automaton).needed.every((marks) => !marks?.length);

/**
 * The least weak deterministic automaton (Löding) for the language of a weak automaton, or for its complement. It still
 * has its rejecting sink. Undefined if there is none, or if finding it would take long.
 */
export function weakDeterministic(automaton: Automaton, complement: boolean): Automaton | undefined {
  const { componentOf, needed } = acceptanceOf(automaton);
  try {
    const opposite = complemented(automaton, (state) => needed[componentOf[state]] !== undefined);
    const colours = coloursOf(opposite);
    return colours && minimised(opposite, colours, complement ? 0 : 1);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
