import { acceptanceOf, edgeCount, explore, mergeEdges, narrowed, type Automaton, type Edge } from "./automaton.js";
import { NEVER, type Guard, type Guards } from "./guards.js";

/** Simulation compares all pairs of edges, so larger automata go without. */
const MOST_EDGES_SIMULATED = 600;

/** Drops the states that accept nothing, and renumbers the marks within each component to those that it needs. */
export function trimmed(automaton: Automaton): Automaton {
  const { guards, edges } = automaton;
  const { componentOf, needed } = acceptanceOf(automaton);
  const useful = needed.map((marks) => marks !== undefined);
  for (const state of [...edges.keys()].sort((a, b) => componentOf[a] - componentOf[b])) {
    useful[componentOf[state]] ||= edges[state].some(({ target }) => useful[componentOf[target]]);
  }
  const markCount = needed.reduce((most, marks) => Math.max(most, marks?.length ?? 0), 1);
  const graph = explore(
    guards,
    automaton.initial,
    Number,
    (state, number) =>
      edges[state]
        .filter(({ target }) => useful[componentOf[target]])
        .map(({ target, guard, marks }) => {
          const kept = componentOf[target] === componentOf[state] ? needed[componentOf[state]] : undefined;
          const markAt = (index: number): Guard => (!kept ? NEVER : index < kept.length ? marks[kept[index]] : guard);
          return {
            target: number(target),
            guard,
            marks: Array.from({ length: markCount }, (_, index) => markAt(index)),
          };
        }),
    (state) => automaton.meanings?.[state],
  );
  return { ...graph, markCount };
}

/** The letters on which `answer` is enabled with every mark of `edge`. */
function matches(guards: Guards, answer: Edge, edge: Edge): Guard {
  let guard = guards.and(answer.guard, edge.guard);
  for (let mark = 0; mark < edge.marks.length && guard !== NEVER; mark++) {
    guard = guards.without(guard, guards.without(edge.marks[mark], answer.marks[mark]));
  }
  return guard;
}

/** Direct simulation, as a greatest fixpoint: result[weaker][stronger] is 1 if `stronger` simulates `weaker`. */
function simulation({ guards, edges }: Automaton): Uint8Array[] {
  const below = edges.map(() => new Uint8Array(edges.length).fill(1));
  const isAnswered = (edge: Edge, answers: readonly Edge[]): boolean => {
    let open = edge.guard;
    guards.budget.spend(answers.length);
    for (const answer of answers) {
      if (below[edge.target][answer.target]) open = guards.without(open, matches(guards, answer, edge));
      if (open === NEVER) return true;
    }
    return false;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (let weaker = edges.length - 1; weaker >= 0; weaker--) {
      for (let stronger = edges.length - 1; stronger >= 0; stronger--) {
        if (weaker === stronger || !below[weaker][stronger]) continue;
        if (edges[weaker].every((edge) => isAnswered(edge, edges[stronger]))) continue;
        below[weaker][stronger] = 0;
        changed = true;
      }
    }
  }
  return below;
}

/** Joins states that simulate each other, and drops an edge where a sibling leads to a stronger state. */
function simulated(automaton: Automaton): Automaton {
  if (automaton.edges.length === 1 || edgeCount(automaton) > MOST_EDGES_SIMULATED) return automaton;
  const { guards } = automaton;
  const below = simulation(automaton);
  const classOf = below.map((above, state) => above.findLastIndex((is, other) => is && below[other][state]));
  const edges = automaton.edges.map((own) => {
    const siblings = mergeEdges(
      guards,
      own.map((edge) => ({ ...edge, target: classOf[edge.target] })),
    );
    const pruned = siblings.map((edge) => {
      const stronger = siblings.filter((other) => other !== edge && below[edge.target][other.target]);
      const covered = stronger.reduce((sum, other) => guards.or(sum, matches(guards, other, edge)), NEVER);
      return narrowed(guards, edge, guards.not(covered));
    });
    return pruned.filter(({ guard }) => guard !== NEVER);
  });
  return { ...automaton, initial: automaton.initial.map((state) => classOf[state]), edges };
}

/**
 * Keeps the language of each initial state, and their order. Simulation runs before and after the marks are
 * renumbered, since each numbering hides likenesses that the other shows.
 */
export function reduced(automaton: Automaton): Automaton {
  return trimmed(simulated(trimmed(simulated(automaton))));
}
