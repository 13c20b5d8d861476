import { acceptanceOf, advance, explore, narrowed, valuationClasses, type Automaton, type Edge } from "./automaton.js";
import { NEVER, type Guard } from "./guards.js";
import { reduced } from "./reduce.js";

export type AutomatonKind = "tgba" | "ba" | "state-labelled" | "testing";

const edge = (target: number, guard: Guard, accepting: boolean): Edge => ({
  target,
  guard,
  marks: [accepting ? guard : NEVER],
});

/** In an automaton with accepting states, their edges carry the mark, but for those that leave the component. */
export const isAccepting = ({ edges }: Automaton, state: number): boolean =>
  edges[state].some(({ marks }) => marks[0] !== NEVER);

/** A Büchi automaton with accepting states. Only components that need several marks are copied. */
function degeneralised(automaton: Automaton): Automaton {
  const { guards, edges } = automaton;
  const { componentOf, needed } = acceptanceOf(automaton);
  const initial = automaton.initial.map((state) => [state, 0]);
  const graph = explore(
    guards,
    initial,
    String,
    ([state, level], number) => {
      const marks = needed[componentOf[state]];
      const accepting = level === marks?.length;
      return edges[state].flatMap((own) => {
        const inside = marks !== undefined && componentOf[own.target] === componentOf[state];
        const parts = inside ? advance(guards, own, marks, accepting ? 0 : level) : [[own.guard, 0]];
        return parts.map(([guard, next]) => edge(number([own.target, next]), guard, accepting));
      });
    },
    ([state]) => automaton.meanings?.[state],
  );
  return reduced({ ...graph, markCount: 1 });
}

/** Each edge of a Büchi automaton becomes a state that carries its guard: all edges that leave it have that guard. */
function stateLabelled(buchi: Automaton): Automaton {
  const { guards, edges } = buchi;
  const initial = buchi.initial.flatMap((state) => edges[state]);
  const key = ({ guard, target }: Edge): string => `${guard} ${target}`;
  const graph = explore(guards, initial, key, ({ guard, target }, number) =>
    edges[target].map((next) => edge(number(next), guard, isAccepting(buchi, target))),
  );
  return { ...graph, markCount: 1 };
}

/** The states that accept `valuation` repeated forever. */
function livelockAccepting(buchi: Automaton, valuation: Guard): boolean[] {
  const edges = buchi.edges.map((own) =>
    own.map((each) => narrowed(buchi.guards, each, valuation)).filter(({ guard }) => guard !== NEVER),
  );
  const stuttering = reduced({ ...buchi, edges, initial: [...edges.keys()] });
  return stuttering.initial.map((state) => stuttering.edges[state].length > 0);
}

/**
 * A testing automaton (Hansen, Penczek and Valmari), for a language that stuttering leaves unchanged. A state keeps
 * the valuation last read, and moves only when it changes. A livelock-accepting state may also pass to a sink that
 * accepts that valuation forever, so any search for accepting cycles finds livelocks too.
 */
function testing(buchi: Automaton): Automaton {
  const { guards, edges } = buchi;
  const [UNREAD, SINK] = [-1, -1];
  const valuations = valuationClasses(guards, edges.flat());
  const livelocks: boolean[][] = [];
  const initial = buchi.initial.map((state) => [state, UNREAD]);
  const graph = explore(guards, initial, String, ([state, last], number) => {
    if (state === SINK) return [edge(number([SINK, last]), valuations[last], true)];
    const changes = valuations.flatMap((valuation, index) =>
      edges[state]
        .filter(({ guard }) => index !== last && guards.implies(valuation, guard))
        .map(({ target }) => edge(number([target, index]), valuation, isAccepting(buchi, state))),
    );
    if (last === UNREAD) return changes;
    const stutters = (livelocks[last] ??= livelockAccepting(buchi, valuations[last]))[state] ? [state, SINK] : [state];
    return [...changes, ...stutters.map((target) => edge(number([target, last]), valuations[last], false))];
  });
  return { ...graph, markCount: 1 };
}

/** An automaton of that kind with the same language. */
export function converted(generalised: Automaton, kind: AutomatonKind): Automaton {
  if (kind === "tgba") return generalised;
  const buchi = degeneralised(generalised);
  return kind === "ba" ? buchi : kind === "testing" ? testing(buchi) : stateLabelled(buchi);
}
