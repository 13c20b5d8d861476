import { SystemBuilder } from "../build.js";
import { Budget } from "../base/budget.js";
import type { Operator, Problem } from "../system.js";

/** A parity game written with named vertices. The first is the start. An edge to a name that is never added is dropped. */
class NamedGame {
  private readonly vertices: { name: string; owner: number; priority: number; successors: string[] }[] = [];

  constructor(private readonly budget: Budget) {}

  add(name: string, owner: number, priority: number, ...given: (string | Iterable<string>)[]): void {
    const successors: string[] = [];
    for (const names of given) {
      for (const successor of typeof names === "string" ? [names] : names) {
        successors.push(successor);
        this.budget.spend(64);
      }
    }
    this.budget.enforce("maxVariables", this.vertices.push({ name, owner, priority, successors }));
  }

  finish(): Problem {
    const { vertices } = this;
    const numbers = new Map<string, number>();
    for (const { name } of vertices) {
      numbers.set(name, numbers.size);
      this.budget.spend(64);
    }
    const builder = new SystemBuilder();
    for (const { owner, priority, successors } of vertices) {
      this.budget.spend(64 * successors.length);
      builder.add(
        owner as Operator,
        priority,
        successors.flatMap((name) => numbers.get(name) ?? []),
      );
    }
    return { system: builder.build(), root: 0, naming: { name: (variable) => vertices[variable].name } };
  }
}

function* named(from: number, end: number, name: (index: number) => string): Generator<string> {
  for (let index = from; index < end; index++) yield name(index);
}

/** A closed ladder on which each player wins their own rail, with exponentially many strategies to choose from. */
export function ladder(rungs: number, budget = new Budget()): Problem {
  const builder = new SystemBuilder();
  const size = 2 * rungs;
  budget.enforce("maxVariables", size);
  for (let vertex = 0; vertex < size; vertex++) {
    builder.add((vertex % 2) as Operator, vertex % 2, [(vertex + 1) % size, (vertex + 2) % size]);
    budget.spend(8);
  }
  return { system: builder.build(), root: 0, naming: { name: (variable) => `v${variable}` } };
}

/** Jurdziński (2000): small progress measures take time exponential in the number of levels. */
export function jurdzinski(blocks: number, levels: number, budget = new Budget()): Problem {
  budget.enforce("maxVariables", 2 * blocks * levels);
  const game = new NamedGame(budget);
  for (let level = 0; level < levels; level++) {
    for (let block = 0; block <= blocks; block++) {
      const [post, middle, peak] = ["post", "middle", "peak"].map((role) => `${role}_${level}_${block}`);
      game.add(post, level === 0 ? 0 : 1, 2 * level, `middle_${level}_${block - 1}`, middle, peak);
      if (block === blocks) continue;
      const posts = [post, `post_${level}_${block + 1}`];
      if (level === 0) {
        game.add(
          middle,
          1,
          1,
          ...posts,
          named(1, levels, (above) => `middle_${above}_${block}`),
        );
      } else {
        game.add(middle, 0, 2 * level, ...posts, `middle_0_${block}`);
        game.add(peak, 0, 2 * level + 1, middle);
      }
    }
  }
  return game.finish();
}

/** Friedmann (2011): the recursive algorithm makes a Fibonacci number of calls. */
export function friedmann(size: number, budget = new Budget()): Problem {
  budget.enforce("maxVariables", 5 * size);
  const game = new NamedGame(budget);
  for (let i = 0; i <= size; i++) {
    const [player, opponent] = [i % 2, 1 - (i % 2)];
    if (i > 0) {
      game.add(`a${i}`, opponent, opponent, `b${i}`, `d${i - 1}`);
      game.add(`b${i}`, player, opponent, `a${i}`, `c${i}`);
    }
    if (i === size) continue;
    game.add(`c${i}`, opponent, 3 * i + 5, `b${i + 1}`, `d${i}`);
    game.add(`d${i}`, player, 3 * i + 4, `e${i}`, `d${i - 1}`, `d${i + 1}`);
    game.add(`e${i}`, opponent, 3 * i + 3, `b${i + 1}`, `d${i}`);
  }
  return game.finish();
}

/** Van Dijk (2019): two entangled binary counters, one for each player, that attractor-based algorithms count through. */
export function twoCounters(bits: number, budget = new Budget()): Problem {
  budget.enforce("maxVariables", 3 * bits * bits);
  const game = new NamedGame(budget);
  const input = (player: number, bit: number): string => `input${player}_${bit}`;
  for (let bit = 0; bit < bits; bit++) {
    for (const player of [0, 1]) {
      const opponent = 1 - player;
      const own = (role: string): string => `${role}${player}_${bit}`;
      const rank = 2 * (bits - bit);
      game.add(own("high"), player, 2 * bits + rank + 2 + player, input(player, (bit + bits - 1) % bits));
      game.add(own("input"), opponent, rank + 1 + player, own("tangle"));
      game.add(own("tangle"), opponent, 2 - player, own("high"), own("select0_"));
      // The tangle's cycle passes one selector for each more significant bit, where the opponent may leave it.
      for (let earlier = 0; earlier < bit; earlier++) {
        const exits = [player, opponent].map((side) => own(`exit${earlier}_${side}_`));
        game.add(own(`select${earlier}_`), player, opponent, ...exits);
        game.add(exits[0], opponent, opponent, own(`select${earlier + 1}_`), input(player, earlier));
        game.add(exits[1], opponent, opponent, own(`select${earlier + 1}_`), input(opponent, earlier));
      }
      const distractions = named(bit + opponent, bits, (later) => input(opponent, later));
      game.add(own(`select${bit}_`), player, opponent, own("tangle"), distractions);
    }
  }
  return game.finish();
}
