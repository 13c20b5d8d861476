import { ComponentFinder } from "../analysis/components.js";
import { IntList, NONE, withCapacity } from "../base/int-list.js";
import type { Variable } from "../system.js";
import type { Game, Player, Resumable } from "./game/game.js";
import { FREE, OUTSIDE } from "./game/marks.js";
import { solverOf } from "./game/preprocess.js";
import { Regions } from "./game/regions.js";
import { Tangles, type Tangle } from "./game/tangles.js";

/**
 * Tangle learning, by van Dijk. Each pass cuts the game into regions: attractors that also attract the known tangles.
 * Neighbouring priorities of one parity share a region. Its plays that cannot leak to a lower one end in new tangles.
 */
export class TangleLearning implements Resumable {
  progress = 0;
  private passes = 0;
  private learned = 0;
  /** The members by falling priority, and the game's undecided count when they and the tangles were last updated. */
  private sorted: Int32Array = new Int32Array(0);
  private updatedAt = NONE;
  private readonly tangles: Tangles;
  /** For each tangle, its escapes that no region has taken in this pass. */
  private exits = new Int32Array(0);
  /** The heads of the last region, and then its variables from which a play can leak. */
  private readonly heads = new IntList();
  private readonly leaking = new IntList();
  /** For a variable of the last region, 1 if it is not known to leak. 0 for all others. */
  private readonly stays: Uint8Array;
  /** The game's edges, where those of a variable that has a choice are all bent to it. Valid for those that stay. */
  private readonly plays: Int32Array;
  private readonly finder: ComponentFinder;

  constructor(
    private readonly game: Game,
    private readonly regions = new Regions(game),
  ) {
    const { size, start } = game.system;
    this.tangles = new Tangles(game);
    this.stays = new Uint8Array(size);
    this.plays = new Int32Array(start[size]);
    this.finder = new ComponentFinder({ start, targets: this.plays }, game.budget);
  }

  get work(): number {
    return this.regions.work;
  }

  counts(): Record<string, number> {
    const { passes, learned, tangles, regions } = this;
    return { iterations: passes, tangles: learned, dominions: tangles.dominions, attractors: regions.attractors };
  }

  solve(members: Int32Array): void {
    this.begin(members);
    this.advance(Infinity);
  }

  begin(members: Int32Array): void {
    this.sorted = members;
    this.updatedAt = NONE;
    this.tangles.clear();
    this.regions.sort(members, 0, members.length);
  }

  advance(work: number): void {
    const { regions, game, tangles } = this;
    const undecided = game.undecidedCount;
    for (const limit = regions.work + work; regions.work <= limit && this.sorted.length > 0 && !game.isFinished;) {
      if (this.updatedAt === game.undecidedCount) for (const tangle of this.pass()) tangles.link(tangle);
      else {
        this.updatedAt = game.undecidedCount;
        this.sorted = game.keepUndecided(this.sorted);
        regions.spend(tangles.relink(this.sorted));
      }
    }
    this.progress += undecided - game.undecidedCount;
  }

  /** Returns the new tangles. */
  private pass(): Tangle[] {
    const { regions, sorted, heads } = this;
    const { priorities } = this.game.system;
    const { all } = this.tangles;
    const found: Tangle[] = [];
    this.passes++;
    this.exits = withCapacity(this.exits, all.length);
    for (let index = 0; index < all.length; index++) this.exits[index] = all[index].escapes;
    regions.open(sorted);
    for (let next = 0; regions.count < regions.size;) {
      const base = regions.count;
      const player = priorities[sorted[next]] & 1;
      heads.length = 0;
      do {
        const from = regions.count;
        next = regions.takeHeads(sorted, next);
        for (let index = from; index < regions.count; index++) heads.push(regions.taken[index]);
        this.attract(from, base, player);
      } while (
        regions.count < regions.size &&
        (priorities[sorted[(next = regions.firstFree(sorted, next))]] & 1) === player
      );
      this.learn(base, player, found);
    }
    this.learned += found.length;
    return found;
  }

  /** Extends the region at `base` by the attractor of what has been taken from `from` on. */
  private attract(from: number, base: number, player: Player): void {
    const { regions, exits } = this;
    const { firstLink, all } = this.tangles;
    const links = this.tangles.links.items;
    while (from < regions.count) {
      regions.attract(from, player);
      if (all.length === 0) return;
      for (const end = regions.count; from < end; from++) {
        for (let link = firstLink[regions.taken[from]]; link !== NONE; link = links[link + 1]) {
          const index = links[link];
          if (--exits[index] === 0 && all[index].player === player) this.takeTangle(all[index], base);
        }
      }
    }
  }

  /** Adds the tangle to the region at `base`, unless a higher region holds part of it. */
  private takeTangle({ player, first, size }: Tangle, base: number): void {
    const { regions } = this;
    const { marks, position, strategy } = regions;
    const { items } = this.tangles.store;
    for (let index = first; index < first + size; index++) {
      if (marks.get(items[index]) !== FREE && position[items[index]] < base) return regions.spend(index - first);
    }
    for (let index = first; index < first + size; index++) {
      if (marks.get(items[index]) !== FREE) continue;
      regions.take(items[index], player);
      strategy[items[index]] = items[index + size];
    }
    regions.spend(size);
  }

  /** Finds the bottom components of the plays that follow the player's strategy and stay in the last region. */
  private learn(base: number, player: Player, found: Tangle[]): void {
    const { stays, plays, regions } = this;
    const { start, targets, operators } = this.game.system;
    const closed = this.closedPart(base, player);
    if (closed === undefined) return;
    for (let index = 0; index < closed.length; index++) {
      const variable = closed[index];
      const choice = operators[variable] === player ? regions.strategy[variable] : NONE;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++)
        plays[edge] = choice === NONE ? targets[edge] : choice;
      regions.spend(2 * (start[variable + 1] - start[variable] + 1));
    }
    const { count, members, start: bounds } = this.finder.split(closed);
    // Components come bottom-up, so one is a bottom component if it leads to none that has been cleared from `stays`.
    for (let component = 0; component < count; component++) {
      const from = bounds[component];
      const to = bounds[component + 1];
      const escapes = this.escapesOf(members, from, to, base);
      if (escapes) found.push(this.tangles.create(player, members.subarray(from, to), regions.strategy, escapes));
      for (let index = from; index < to; index++) stays[members[index]] = 0;
    }
  }

  /** The variables of the last region from which no play leaks, marked in `stays`. Undefined if all heads leak. */
  private closedPart(base: number, player: Player): Int32Array | undefined {
    const { regions, heads, leaking, stays } = this;
    const { taken, strategy, count } = regions;
    const { operators } = this.game.system;
    leaking.length = 0;
    for (let index = 0; index < heads.length; index++)
      if (regions.leaks(heads.items[index])) leaking.push(heads.items[index]);
    if (leaking.length === heads.length) return undefined;
    for (let index = base; index < count; index++) stays[taken[index]] = 1;
    for (let index = 0; index < leaking.length; index++) stays[leaking.items[index]] = 0;
    for (let index = 0; index < leaking.length; index++) {
      const { start, targets: sources } = this.game.predecessors;
      const target = leaking.items[index];
      regions.spend(start[target + 1] - start[target]);
      for (let edge = start[target]; edge < start[target + 1]; edge++) {
        const source = sources[edge];
        if (stays[source] === 0 || (operators[source] === player && strategy[source] !== target)) continue;
        stays[source] = 0;
        leaking.push(source);
      }
    }
    if (leaking.length === count - base) return undefined;
    const closed = new Int32Array(count - base - leaking.length);
    for (let index = base, next = 0; index < count; index++) if (stays[taken[index]]) closed[next++] = taken[index];
    return closed;
  }

  /** The moves from a component to higher regions, or undefined if it leads to another component. */
  private escapesOf(members: Int32Array, from: number, to: number, base: number): Set<Variable> | undefined {
    const { plays, stays } = this;
    const { marks, position } = this.regions;
    const { start } = this.game.system;
    let escapes: Set<Variable> | undefined;
    for (let index = from; index < to; index++) {
      for (let edge = start[members[index]]; edge < start[members[index] + 1]; edge++) {
        const target = plays[edge];
        if (stays[target] === 1 || marks.get(target) === OUTSIDE) continue;
        if (position[target] >= base) return undefined;
        (escapes ??= new Set()).add(target);
      }
    }
    return escapes ?? new Set();
  }
}

export const solver = solverOf((game) => new TangleLearning(game));
