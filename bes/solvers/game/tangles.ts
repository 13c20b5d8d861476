import { IntList, NONE } from "../../base/int-list.js";
import { UNKNOWN } from "../../solver.js";
import type { Variable } from "../../system.js";
import type { Game, Player } from "./game.js";

/** A strongly connected set in which the player wins every cycle, so the opponent must take one of the escapes. */
export interface Tangle {
  readonly player: Player;
  /** In the store from `first` up to `end`: its `size` members, then their choices, then its escapes. */
  readonly first: number;
  readonly size: number;
  readonly end: number;
  /** The number of its escapes that are undecided. */
  escapes: number;
}

/** The tangles known in one subgame, indexed by their escapes. One that has no escape is decided at once. */
export class Tangles {
  dominions = 0;
  readonly all: Tangle[] = [];
  readonly store = new IntList();
  /** For each variable, a linked list of the tangles that escape to it: pairs of an index in `all` and the next link. */
  readonly firstLink: Int32Array;
  readonly links = new IntList();

  constructor(private readonly game: Game) {
    this.firstLink = new Int32Array(game.system.size);
  }

  clear(): void {
    this.all.length = this.store.length = 0;
  }

  /** Stores a tangle. `link` makes it known. */
  create(player: Player, members: Int32Array, strategy: Int32Array, escapes: Iterable<Variable>): Tangle {
    const { store } = this;
    const first = store.length;
    for (let index = 0; index < members.length; index++) store.push(members[index]);
    for (let index = 0; index < members.length; index++) store.push(strategy[members[index]]);
    for (const escape of escapes) store.push(escape);
    return { player, first, size: members.length, end: store.length, escapes: 0 };
  }

  /** Adds a tangle to the index, unless it is partly decided. The game must be propagated, and is left so. */
  link(tangle: Tangle): void {
    const { all, firstLink, links, game } = this;
    const { player, first, size, end } = tangle;
    const { items } = this.store;
    for (let index = first; index < first + size; index++) if (game.values[items[index]] !== UNKNOWN) return;
    tangle.escapes = 0;
    for (let index = first + 2 * size; index < end; index++) {
      if (game.values[items[index]] !== UNKNOWN) continue;
      tangle.escapes++;
      links.push(all.length);
      links.push(firstLink[items[index]]);
      firstLink[items[index]] = links.length - 2;
    }
    if (tangle.escapes > 0) {
      all.push(tangle);
      return;
    }
    for (let index = first; index < first + size; index++) game.decide(items[index], player, items[index + size]);
    game.propagate();
    this.dominions++;
  }

  /** Indexes the tangles anew after variables have been decided, which may decide more. Returns the work done. */
  relink(undecided: Int32Array): number {
    for (let index = 0; index < undecided.length; index++) this.firstLink[undecided[index]] = NONE;
    this.links.length = 0;
    let work = undecided.length;
    for (const tangle of this.all.splice(0)) {
      this.link(tangle);
      work += tangle.end - tangle.first - tangle.size;
    }
    return work >> 2;
  }
}
