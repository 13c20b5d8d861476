import { UNKNOWN } from "../solver.js";
import { IntList, NONE } from "../base/int-list.js";
import type { Variable } from "../system.js";
import { buchiSolver, type CycleSearch } from "./buchi/one-player.js";
import type { Game, Player } from "./game/game.js";

const WHITE = 0;
/** On the path of the outer search. */
const CYAN = 1;
const BLUE = 2;
const RED = 3;

/**
 * The nested depth-first search of Courcoubetis, Vardi, Wolper and Yannakakis, with the colours of Schwoon and Esparza.
 * On leaving an accepting variable, an inner search looks for a way back to the outer path.
 */
class NestedSearch implements CycleSearch {
  /** Edges followed. */
  work = 0;
  private visited = 0;
  private revisited = 0;
  private readonly colours: Uint8Array;
  /** Pairs of a variable and its next edge. */
  private readonly outer = new IntList();
  private readonly inner = new IntList();

  constructor(private readonly game: Game) {
    this.colours = new Uint8Array(game.system.size);
  }

  counts(): Record<string, number> {
    return { explored: this.visited, exploredAgain: this.revisited };
  }

  searchFrom(root: Variable, player: Player): void {
    const { colours, outer, game } = this;
    const accepts = (variable: Variable): boolean => (game.system.priorities[variable] & 1) === player;
    if (colours[root] !== WHITE) return;
    outer.length = 0;
    for (this.enter(outer, root, CYAN); outer.length > 0;) {
      const variable = outer.items[outer.length - 2];
      const target = this.nextTarget(outer);
      if (target === NONE) {
        if (accepts(variable) && this.returnsFrom(variable)) {
          return game.decide(variable, player, this.lastTarget(this.inner, 0));
        }
        colours[variable] = accepts(variable) ? RED : BLUE;
        outer.length -= 2;
      } else if (colours[target] === WHITE) this.enter(outer, target, CYAN);
      else if (colours[target] === CYAN && accepts(variable)) return game.decide(variable, player, target);
      else if (colours[target] === CYAN && accepts(target)) {
        let frame = outer.length - 2;
        while (outer.items[frame] !== target) frame -= 2;
        return game.decide(target, player, this.lastTarget(outer, frame));
      }
    }
  }

  private returnsFrom(seed: Variable): boolean {
    const { colours, inner } = this;
    inner.length = 0;
    for (this.enter(inner, seed, CYAN); inner.length > 0;) {
      const target = this.nextTarget(inner);
      if (target === NONE) inner.length -= 2;
      else if (colours[target] === CYAN) return true;
      else if (colours[target] === BLUE) this.enter(inner, target, RED);
    }
    return false;
  }

  private enter(path: IntList, variable: Variable, colour: number): void {
    if (path === this.outer) this.visited++;
    else this.revisited++;
    this.colours[variable] = colour;
    path.push(variable);
    path.push(this.game.system.start[variable]);
  }

  /** The next undecided target of the variable at the end of the path, or NONE. */
  private nextTarget({ items, length }: IntList): Variable {
    const { start, targets } = this.game.system;
    while (items[length - 1] < start[items[length - 2] + 1]) {
      const target = targets[items[length - 1]++];
      this.work++;
      this.game.budget.spend(1);
      if (this.game.values[target] === UNKNOWN) return target;
    }
    return NONE;
  }

  private lastTarget(path: IntList, frame: number): Variable {
    return this.game.system.targets[path.items[frame + 1] - 1];
  }
}

export const solver = buchiSolver("nested-dfs", (game) => new NestedSearch(game));
