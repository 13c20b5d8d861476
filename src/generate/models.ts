import { seededRandom } from "../../bes/base/random.js";
import type { ModelDefinition, Successor } from "../../translate/languages/defined.js";

/** Strongly connected, with two or three steps a state and the actions a0, a1, …. */
export function randomModel(states: number, actions: number, seed: number): ModelDefinition<number> {
  const offset = seededRandom(seed)(2 ** 31);
  return {
    initial: [0],
    successors(state) {
      const random = seededRandom(offset + state);
      const targets = [(state + 1) % states, ...Array.from({ length: 1 + random(2) }, () => random(states))];
      return targets.map((to) => ({ to, action: `a${random(actions)}` }));
    },
  };
}

function replaced(text: string, index: number, letter: string): string {
  return text.slice(0, index) + letter + text.slice(index + 1);
}

/** Dijkstra's philosophers, who take the left fork first and so can deadlock. Each is thinking, waiting or eating. */
export function philosophers(count: number): ModelDefinition<string> {
  return {
    initial: ["t".repeat(count)],
    *successors(table): Generator<Successor<string>> {
      for (let seat = 0; seat < count; seat++) {
        const step = (action: string, phase: string): Successor<string> => ({
          action: action + seat,
          to: replaced(table, seat, phase),
        });
        if (table[seat] === "t" && table.at(seat - 1) !== "e") yield step("take", "w");
        if (table[seat] === "w" && table[(seat + 1) % count] === "t") yield step("eat", "e");
        if (table[seat] === "e") yield step("put", "t");
      }
    },
  };
}

interface Scheduler {
  readonly turn: number;
  /** Whether the cycler whose turn it is has started its task, and is yet to pass the token on. */
  readonly started: boolean;
  /** "1" for each running task. */
  readonly running: string;
}

/** Milner's scheduler: tasks start (a0, a1, …) in cyclic order, and each ends (b0, b1, …) before it starts again. */
export function scheduler(count: number): ModelDefinition<Scheduler> {
  return {
    initial: [{ turn: 0, started: false, running: "0".repeat(count) }],
    key: ({ turn, started, running }) => `${turn}${started ? "+" : "-"}${running}`,
    *successors(state): Generator<Successor<Scheduler>> {
      const { turn, started, running } = state;
      if (started) yield { action: "tau", to: { turn: (turn + 1) % count, started: false, running } };
      else if (running[turn] === "0")
        yield { action: `a${turn}`, to: { turn, started: true, running: replaced(running, turn, "1") } };
      for (let task = 0; task < count; task++) {
        if (running[task] === "1")
          yield { action: `b${task}`, to: { ...state, running: replaced(running, task, "0") } };
      }
    },
  };
}
