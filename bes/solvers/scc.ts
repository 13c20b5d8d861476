import { UNKNOWN } from "../solver.js";
import { IntList, NONE } from "../base/int-list.js";
import type { Variable } from "../system.js";
import { buchiSolver, type CycleSearch } from "./buchi/one-player.js";
import type { Game, Player } from "./game/game.js";

const UNSEEN = 0;
const DEAD = -1;

/** Couvreur's emptiness check: one depth-first search that merges components as cycles close. */
class ComponentSearch implements CycleSearch {
  /** Edges followed. */
  work = 0;
  private visited = 0;
  /** For a variable of an unfinished component, its height in `live`, from 1. */
  private readonly heights: Int32Array;
  private readonly live = new IntList();
  /** For each unfinished component, the height of its root, and an accepting member or NONE. */
  private readonly roots = new IntList();
  private readonly accepting = new IntList();
  /** Pairs of a variable and its next edge. */
  private readonly path = new IntList();

  constructor(private readonly game: Game) {
    this.heights = new Int32Array(game.system.size);
  }

  counts(): Record<string, number> {
    return { explored: this.visited };
  }

  searchFrom(root: Variable, player: Player): void {
    const { heights, live, roots, accepting, path } = this;
    const { values, budget } = this.game;
    const { start, targets } = this.game.system;
    if (heights[root] !== UNSEEN) return;
    live.length = roots.length = accepting.length = path.length = 0;
    for (this.enter(root, player); path.length > 0;) {
      const variable = path.items[path.length - 2];
      const edge = path.items[path.length - 1]++;
      if (edge === start[variable + 1]) {
        this.leave(variable);
        continue;
      }
      const target = targets[edge];
      this.work++;
      budget.spend(1);
      if (values[target] !== UNKNOWN || heights[target] === DEAD) continue;
      if (heights[target] === UNSEEN) {
        this.enter(target, player);
        continue;
      }
      while (accepting.items[accepting.length - 1] === NONE && roots.items[roots.length - 1] > heights[target]) {
        roots.length = --accepting.length;
      }
      if (accepting.items[accepting.length - 1] !== NONE) return this.accept(accepting.pop(), player);
    }
  }

  private enter(variable: Variable, player: Player): void {
    this.visited++;
    this.live.push(variable);
    this.roots.push((this.heights[variable] = this.live.length));
    this.accepting.push((this.game.system.priorities[variable] & 1) === player ? variable : NONE);
    this.path.push(variable);
    this.path.push(this.game.system.start[variable]);
  }

  private leave(variable: Variable): void {
    const { heights, live, roots } = this;
    const height = heights[variable];
    this.path.length -= 2;
    if (roots.items[roots.length - 1] !== height) return;
    roots.length = --this.accepting.length;
    while (live.length >= height) heights[live.pop()] = DEAD;
  }

  /** Every live variable reaches the accepting one, so any live target keeps it on a cycle. */
  private accept(variable: Variable, player: Player): void {
    const { values } = this.game;
    const { start, targets } = this.game.system;
    let edge = start[variable];
    while (values[targets[edge]] !== UNKNOWN || this.heights[targets[edge]] <= UNSEEN) edge++;
    this.game.decide(variable, player, targets[edge]);
  }
}

export const solver = buchiSolver("scc", (game) => new ComponentSearch(game));
