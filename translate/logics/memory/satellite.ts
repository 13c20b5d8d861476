import { acceptsAll, explore, valuationClasses, type Automaton, type Edge } from "../../automata/automaton.js";
import { NEVER, type Guard } from "../../automata/guards.js";
import type { LazyAutomaton } from "../../automata/lazy.js";
import { reduced } from "../../automata/reduce.js";
import { allOf, anyOf, not, type Condition } from "../../modal/condition.js";
import type { Memory, Register } from "../../modal/query.js";
import type { PathAutomaton } from "../path/linear/automaton.js";

/** The automaton's edges where `present` has that value. */
function edgesWith({ automaton, alphabet }: PathAutomaton, present: boolean): Edge[][] {
  const letter = alphabet.letters.findIndex(({ tree }) => tree.kind === "present");
  const fix = (guard: Guard): Guard => (letter < 0 ? guard : automaton.guards.fix(guard, letter, present));
  return automaton.edges.map((own) =>
    own
      .map(({ target, guard, marks }) => ({ target, guard: fix(guard), marks: marks.map(fix) }))
      .filter(({ guard }) => guard !== NEVER),
  );
}

/**
 * Reads one position with `present` true, and the later ones with it false. Initial state i does so from state i of the
 * given automaton. Where a finite path ends, its last state is read repeatedly but stays the present.
 */
export function fromPresent(path: PathAutomaton, finite: boolean): PathAutomaton {
  const { automaton, alphabet } = path;
  const { guards } = automaton;
  const size = automaton.edges.length;
  const end = finite ? alphabet.end : NEVER;
  const part = ({ target, guard, marks }: Edge, where: Guard, shift: number): Edge => ({
    target: target + shift,
    guard: guards.and(guard, where),
    marks: marks.map((mark) => guards.and(mark, where)),
  });
  const first = edgesWith(path, true).map((own) =>
    own
      .flatMap((edge) => [part(edge, guards.not(end), 0), part(edge, end, size)])
      .filter(({ guard }) => guard !== NEVER),
  );
  const initial = first.map((_, state) => size + state);
  return {
    alphabet,
    automaton: reduced({
      guards,
      markCount: automaton.markCount,
      initial,
      edges: [...edgesWith(path, false), ...first],
    }),
  };
}

/**
 * The subset construction of an automaton, run with `present` false (Kupferman and Vardi). Set 0 is the initial one,
 * and the others are numbered as they are met.
 */
export class Satellite {
  readonly sets: (readonly number[])[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly past: Automaton;
  /** A set with a state that accepts everything needs no other. */
  private readonly universal: boolean[];

  constructor(path: PathAutomaton) {
    this.past = { ...path.automaton, edges: edgesWith(path, false) };
    this.universal = this.past.edges.map((_, state) => acceptsAll(path.automaton, state));
    this.number(path.automaton.initial);
  }

  /** The satellite as one register for each state of the automaton. `members` are the conditions that read them. */
  registers(members: readonly Condition[], conditionOf: (guard: Guard) => Condition): Register[] {
    const arrivals = members.map((): Condition[] => []);
    this.past.edges.forEach((own, source) => {
      for (const { guard, target } of own) arrivals[target].push(allOf([members[source], conditionOf(guard)]));
    });
    const entered = arrivals.map(anyOf);
    const isOpen = not(anyOf(entered.filter((_, state) => this.universal[state])));
    return entered.map((next, state) => ({
      initial: this.sets[0].includes(state),
      next: this.universal[state] ? next : allOf([next, isOpen]),
    }));
  }

  /** The edges that leave the members of a set. */
  private edges(set: number): Edge[] {
    return this.sets[set].flatMap((state) => this.past.edges[state]);
  }

  private number(states: readonly number[]): number {
    const universal = states.find((state) => this.universal[state]);
    const members = universal === undefined ? [...new Set(states)].sort((a, b) => a - b) : [universal];
    let number = this.numbers.get(members.join());
    if (number === undefined) {
      this.numbers.set(members.join(), (number = this.sets.push(members) - 1));
      this.past.guards.budget.enforce("maxAutomaton", this.sets.length);
    }
    return number;
  }

  /** The whole satellite, whatever the model. Its states are the sets, under their numbers. */
  automaton(): Automaton {
    const { guards } = this.past;
    const graph = explore(guards, [...this.sets.keys()], Number, (set, number) => {
      const edges = this.edges(set);
      return valuationClasses(guards, edges).map((guard) => {
        const targets = edges.filter((edge) => guards.implies(guard, edge.guard)).map(({ target }) => target);
        return { target: number(this.number(targets)), guard, marks: [guard] };
      });
    });
    return { ...graph, initial: [0], markCount: 1 };
  }

  print(set: number): string {
    return `{${this.sets[set].join(",")}}`;
  }
}

/** The satellite of an automaton that is built on the fly. `letters` says what each letter means before the present. */
export function lazySatellite(automaton: LazyAutomaton, letters: readonly Condition[]): Memory["onTheFly"] {
  return {
    inputs: letters,
    next(set, values) {
      const letter = values.map((value, index) => [index, value] as const);
      const edges = set.flatMap((state) => automaton.edges(state, letter, () => false) as Edge[]);
      const targets = [...new Set(edges.map(({ target }) => target))].sort((a, b) => a - b);
      const universal = targets.filter((state) => automaton.acceptsAll(state));
      return universal.length > 0 ? universal : targets;
    },
  };
}
