import { acceptanceOf, acceptsAll, narrowed, type Automaton, type Edge } from "../../../automata/automaton.js";
import { NEVER, type Cube, type Guard, type Guards } from "../../../automata/guards.js";
import type { LazyAutomaton } from "../../../automata/lazy.js";

/** What a product asks of an automaton, whether that is whole or made on the fly. */
export interface Runs {
  readonly guards: Guards;
  /** The same for states that may lie on a common cycle. */
  componentOf(state: number): number;
  /** The marks that a run in this component must wait for. Undefined if it cannot accept. */
  needed(state: number): readonly number[] | undefined;
  acceptsAll(state: number): boolean;
  /** As `LazyAutomaton.edges`. A whole automaton gives all edges at once. */
  edges(state: number, fixed: Cube, canFix: (letter: number) => boolean): readonly Edge[] | number;
  /** Only for a whole automaton. */
  readonly size?: number;
  /** Only for a whole automaton: each state of the component, with its edges. */
  members?(state: number): ReadonlyMap<number, readonly Edge[]>;
}

export function wholeRuns(automaton: Automaton): Runs {
  const { componentOf, needed } = acceptanceOf(automaton);
  const members = needed.map(() => new Map<number, readonly Edge[]>());
  automaton.edges.forEach((edges, state) => members[componentOf[state]].set(state, edges));
  return {
    guards: automaton.guards,
    size: automaton.edges.length,
    componentOf: (state) => componentOf[state],
    needed: (state) => needed[componentOf[state]],
    acceptsAll: (state) => acceptsAll(automaton, state),
    edges: (state) => automaton.edges[state],
    members: (state) => members[componentOf[state]],
  };
}

/** Nothing is known of its components, so all states but the one that accepts everything count as one that needs every mark. */
export function lazyRuns(automaton: LazyAutomaton): Runs {
  const marks = [...Array(automaton.markCount).keys()];
  return {
    guards: automaton.guards,
    componentOf: (state) => Number(automaton.acceptsAll(state)),
    needed: () => marks,
    acceptsAll: (state) => automaton.acceptsAll(state),
    edges: (state, fixed, canFix) => automaton.edges(state, fixed, canFix),
  };
}

/**
 * State 2q + 1 reads one position from state q with the letter `present` true, and state 2q reads on with it false.
 * Where a finite path ends, as `end` tells, its last state is read repeatedly but stays the present.
 */
export function lazyRunsFromPresent(automaton: LazyAutomaton, present: number | undefined, end: Guard): Runs {
  const { guards } = automaton;
  return {
    ...lazyRuns(automaton),
    componentOf: (state) => Number(automaton.acceptsAll(state >> 1)),
    acceptsAll: (state) => automaton.acceptsAll(state >> 1),
    edges(state, fixed, canFix) {
      const isPresent = state % 2 === 1;
      const edges = automaton.edges(
        state >> 1,
        present === undefined ? fixed : [[present, isPresent], ...fixed],
        canFix,
      );
      if (typeof edges === "number") return edges;
      const stays = isPresent ? end : NEVER;
      return edges
        .flatMap((edge) =>
          [guards.not(stays), stays].map((where, parity) => ({
            ...narrowed(guards, edge, where),
            target: 2 * edge.target + parity,
          })),
        )
        .filter(({ guard }) => guard !== NEVER);
    },
  };
}
