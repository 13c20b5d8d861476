import { components } from "../analysis/components.js";
import { UNKNOWN } from "../solver.js";
import { IntList, NONE } from "../base/int-list.js";
import type { Edges } from "../system.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { FREE, OUTSIDE } from "./game/marks.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";

/** A strongly connected set in which the player wins every cycle, so the opponent must take one of the escapes. */
interface Tangle {
  readonly player: Player;
  /** Where its members, their choices and its escapes lie in the store, each range after the other. */
  readonly members: number;
  readonly size: number;
  readonly end: number;
  /** Its escapes that are free or have yet to attract. */
  open: number;
}

/**
 * Tangle learning, by van Dijk. Each pass cuts the game into attractors that also attract the known tangles, and
 * learns the bottom components of the closed ones. A tangle without an escape is a dominion.
 */
export class TangleLearning implements Algorithm {
  private passes = 0;
  private learned = 0;
  private dominions = 0;
  private tangles: Tangle[] = [];
  private readonly store = new IntList();
  /** For each variable, a linked list of the tangles that escape to it: pairs of a tangle and the next link. */
  private readonly firstLink: Int32Array;
  private readonly links = new IntList();

  constructor(
    private readonly game: Game,
    private readonly regions = new Regions(game),
  ) {
    this.firstLink = new Int32Array(game.system.size);
  }

  get work(): number {
    return this.regions.work;
  }

  counts(): Record<string, number> {
    const { passes, learned, dominions } = this;
    return { iterations: passes, tangles: learned, dominions, attractors: this.regions.attractors };
  }

  solve(members: Int32Array, limit: number): void {
    const { regions, game } = this;
    this.tangles = [];
    this.store.length = regions.count = 0;
    regions.sort(members, 0, members.length);
    for (; members.length > 0 && regions.work <= limit; members = game.keepUndecided(members)) {
      if (this.linkTangles(members)) this.pass(members);
      game.propagate();
    }
  }

  /** Drops the tangles that are partly decided, and links the others. False if one has become a dominion. */
  private linkTangles(members: Int32Array): boolean {
    const { firstLink, links, game } = this;
    const { values } = game;
    const { items } = this.store;
    const undecided = game.undecidedCount;
    for (let index = 0; index < members.length; index++) firstLink[members[index]] = NONE;
    links.length = 0;
    let kept = 0;
    for (const tangle of this.tangles) {
      const choices = tangle.members + tangle.size;
      let index = tangle.members;
      while (index < choices && values[items[index]] === UNKNOWN) index++;
      this.regions.spend(tangle.end - choices);
      if (index < choices) continue;
      tangle.open = 0;
      for (index = choices + tangle.size; index < tangle.end; index++) {
        if (values[items[index]] !== UNKNOWN) continue;
        tangle.open++;
        links.push(kept);
        links.push(firstLink[items[index]]);
        firstLink[items[index]] = links.length - 2;
      }
      if (tangle.open > 0) this.tangles[kept++] = tangle;
      else {
        this.decide(tangle);
        game.propagate();
      }
    }
    this.tangles.length = kept;
    return game.undecidedCount === undecided;
  }

  private decide({ player, members, size }: Tangle): void {
    const { items } = this.store;
    for (let index = members; index < members + size; index++)
      this.game.decide(items[index], player, items[index + size]);
    this.dominions++;
  }

  private pass(sorted: Int32Array): void {
    const { regions } = this;
    this.passes++;
    regions.open(sorted);
    for (let next = 0; regions.count < regions.size;) {
      const base = regions.count;
      next = regions.takeHeads(sorted, next);
      const player = regions.marks.get(regions.taken[base]);
      this.attract(base, player);
      if (regions.isClosed(base)) this.learn(base, player);
    }
    regions.close(sorted);
  }

  private attract(base: number, player: Player): void {
    const { regions, firstLink, tangles } = this;
    const links = this.links.items;
    for (let from = base; from < regions.count;) {
      regions.attract(from, player);
      if (this.links.length === 0) return;
      for (const end = regions.count; from < end; from++) {
        for (let link = firstLink[regions.taken[from]]; link !== NONE; link = links[link + 1]) {
          const tangle = tangles[links[link]];
          if (--tangle.open === 0 && tangle.player === player) this.takeTangle(tangle, base);
        }
      }
    }
  }

  /** Adds the tangle to the region at `base`, unless a higher region holds part of it. */
  private takeTangle({ player, members, size }: Tangle, base: number): void {
    const { regions } = this;
    const { marks, position } = regions;
    const { items } = this.store;
    for (let index = members; index < members + size; index++) {
      if (marks.get(items[index]) !== FREE && position[items[index]] < base) return;
    }
    for (let index = members; index < members + size; index++) {
      if (marks.get(items[index]) !== FREE) continue;
      regions.take(items[index], player);
      this.game.strategy[items[index]] = items[index + size];
    }
  }

  private learn(base: number, player: Player): void {
    const plays = this.playsWithin(base, player);
    const { count, members, start, componentOf } = components(plays, this.game.budget);
    const isLeft = new Uint8Array(count);
    for (let node = 0; node < members.length; node++) {
      for (let edge = plays.start[node]; edge < plays.start[node + 1]; edge++) {
        if (componentOf[plays.targets[edge]] !== componentOf[node]) isLeft[componentOf[node]] = 1;
      }
    }
    this.regions.spend(4 * plays.targets.length + 64);
    for (let component = 0; component < count; component++) {
      if (!isLeft[component]) this.record(members.subarray(start[component], start[component + 1]), base, player);
    }
  }

  /** The moves in the last region that follow the player's strategy, between positions counted from `base`. */
  private playsWithin(base: number, player: Player): Edges {
    const { marks, taken, position, count } = this.regions;
    const { start, targets, operators } = this.game.system;
    const rows = new Int32Array(count - base + 1);
    const moves = new IntList(count - base);
    for (let index = base; index < count; index++) {
      const variable = taken[index];
      if (operators[variable] === player) moves.push(position[this.game.strategy[variable]] - base);
      else {
        for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
          const target = targets[edge];
          if (marks.get(target) === player && position[target] >= base) moves.push(position[target] - base);
        }
      }
      rows[index - base + 1] = moves.length;
    }
    return { start: rows, targets: moves.view() };
  }

  private record(nodes: Int32Array, base: number, player: Player): void {
    const { store } = this;
    const { marks, taken, position } = this.regions;
    const { start, targets, operators } = this.game.system;
    const members = store.length;
    for (const node of nodes) store.push(taken[base + node]);
    for (const node of nodes) store.push(this.game.strategy[taken[base + node]]);
    for (const node of nodes) {
      const variable = taken[base + node];
      if (operators[variable] === player) continue;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        if (marks.get(targets[edge]) !== OUTSIDE && position[targets[edge]] < base) store.push(targets[edge]);
      }
    }
    const tangle = { player, members, size: nodes.length, end: store.length, open: 0 };
    this.learned++;
    if (tangle.end > members + 2 * nodes.length) this.tangles.push(tangle);
    else this.decide(tangle);
  }
}

export const solver = solverOf((game) => new TangleLearning(game));
