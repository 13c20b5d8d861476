import { FALSE, TRUE, UNKNOWN } from "../../solver.js";
import type { Budget } from "../../base/budget.js";
import { IntList, NONE, withCapacity } from "../../base/int-list.js";
import type { Variable } from "../../system.js";
import { valueWonBy, type Player } from "../game/game.js";
import type { Explored } from "./explored.js";

const IDLE = 0;
/** Queued, and all who need it are on its list of waiters. */
const QUEUED = 1;
/** Queued or visited, and never dropped. */
const KEPT = 2;

/**
 * A search from the roots, after Liu and Smolka. A variable waits on its undecided targets, and a certain value, true
 * or false (the certain zero of Dalsgaard et al.), goes back to the waiters at once. A queued variable is dropped when
 * all its waiters are decided. Equations fetched by earlier searches are not fetched again.
 */
export class Search {
  private phases: Uint8Array = new Uint8Array(0);
  /** For a visited variable, its edges that are not known to lose for its owner. */
  private openEdges: Int32Array = new Int32Array(0);
  /** Linked lists of waiters: pairs of a variable and the next link. Link 0 ends a list. */
  private firstLink: Int32Array = new Int32Array(0);
  private readonly links = new IntList();
  /** Breadth-first takes from `front`, depth-first from the end. */
  private readonly queue = new IntList();
  private front = 0;
  /** Decided variables whose waiters have yet to be told. */
  private readonly untold = new IntList();
  private openRoot = 0;
  /** Sets of players, bit 0 for Even: who a waiting variable's priority favours, who has a choice at one, who won. */
  private favoured = 0;
  private choosers = 0;
  private winners = 0;
  /** False while no variable is decided, as in the test of an invariant. That spares a cache miss for each edge. */
  private hasValues = false;

  /**
   * Past `exactUpTo` links, only the first to need a variable waits on it. That saves memory, and the others learn its
   * value when the explored part is solved.
   */
  constructor(
    private readonly explored: Explored,
    private readonly roots: ArrayLike<Variable>,
    private readonly exactUpTo: number,
    private readonly budget: Budget,
  ) {}

  /** Begins at the roots, anew. The arrays of the last search serve again, since fresh pages are slow to touch. */
  begin(): void {
    const { roots, queue } = this;
    const { size, values } = this.explored;
    this.makeRoom();
    this.phases.fill(IDLE, 0, size);
    this.firstLink.fill(0, 0, size);
    this.links.length = 2;
    queue.length = this.front = this.favoured = this.choosers = this.winners = 0;
    this.hasValues = [FALSE, TRUE].some((value) => values.subarray(0, size).includes(value));
    for (let index = 0; index < roots.length; index++) {
      if (this.phases[roots[index]] === IDLE) queue.push(roots[index]);
      this.phases[roots[index]] = KEPT;
    }
  }

  get areRootsDecided(): boolean {
    const { roots } = this;
    while (this.openRoot < roots.length && this.explored.values[roots[this.openRoot]] !== UNKNOWN) this.openRoot++;
    return this.openRoot === roots.length;
  }

  /** The player who wins every cycle that this search has met, if the opponent has won nothing in it. Else NONE. */
  private get unopposed(): Player {
    return this.favoured === 0 || (this.favoured | this.winners) === 3 ? NONE : this.favoured >> 1;
  }

  /**
   * True if the search is the test of an invariant: one player wins every cycle, and only the other has choices. That
   * one can then reach every queued variable from a root, so solving the explored part would not end the search.
   */
  get needsAllQueued(): boolean {
    const player = this.unopposed;
    return player !== NONE && (this.choosers & (1 << player)) === 0 && this.front < this.queue.length;
  }

  /** If nothing is queued and one player is unopposed, gives it all that waits. Call it only after `run` returned. */
  awardIfExhausted(): void {
    const player = this.unopposed;
    if (player === NONE || this.front < this.queue.length) return;
    const { size, values, strategy, operators, first } = this.explored;
    const lost = valueWonBy(1 - player);
    for (let variable = 0; variable < size; variable++) {
      if (this.phases[variable] !== KEPT || values[variable] !== UNKNOWN) continue;
      values[variable] = valueWonBy(player);
      if (operators[variable] !== player) continue;
      const targets = this.explored.pageOf(variable);
      let edge = first[variable];
      while (values[targets[edge]] === lost) edge++;
      strategy[variable] = targets[edge];
    }
  }

  /** Goes on until the roots are decided, nothing is left, or the explored part has cost `limit`. */
  run(depthFirst: boolean, limit: number): void {
    const { explored, queue } = this;
    while (this.front < queue.length && explored.work < limit) {
      const variable = depthFirst ? queue.pop() : queue.items[this.front++];
      if (explored.values[variable] !== UNKNOWN) continue;
      if (this.phases[variable] === QUEUED && !this.isAwaited(variable)) {
        this.phases[variable] = IDLE;
        this.firstLink[variable] = 0;
        continue;
      }
      this.phases[variable] = KEPT;
      if (explored.first[variable] === NONE) {
        explored.expand(variable);
        this.makeRoom();
      }
      this.budget.spend(explored.end[variable] - explored.first[variable] + 1);
      if (!this.decideFromTargets(variable)) this.wait(variable, depthFirst);
      else if (this.areRootsDecided) return;
    }
  }

  private isAwaited(variable: Variable): boolean {
    const { values } = this.explored;
    const links = this.links.items;
    for (let link = this.firstLink[variable]; link !== 0; link = links[link + 1]) {
      if (values[links[link]] === UNKNOWN) return true;
    }
    return false;
  }

  private makeRoom(): void {
    const { size } = this.explored;
    if (size <= this.phases.length) return;
    this.phases = withCapacity(this.phases, size);
    this.openEdges = withCapacity(this.openEdges, size);
    this.firstLink = withCapacity(this.firstLink, size);
  }

  private decideFromTargets(variable: Variable): boolean {
    const { values, operators, first, end } = this.explored;
    const targets = this.explored.pageOf(variable);
    // OR is 0 and is false when it has lost; AND is 1 and is true.
    const lost = operators[variable];
    let openEdges = end[variable] - first[variable];
    for (let edge = this.hasValues ? first[variable] : end[variable]; edge < end[variable]; edge++) {
      const value = values[targets[edge]];
      if (value === lost) openEdges--;
      else if (value !== UNKNOWN) {
        this.decide(variable, value, targets[edge]);
        return true;
      }
    }
    this.openEdges[variable] = openEdges;
    if (openEdges === 0) this.decide(variable, lost, NONE);
    return openEdges === 0;
  }

  /** Queues the targets so that the first of them is taken first. */
  private wait(variable: Variable, depthFirst: boolean): void {
    const { phases, firstLink, links } = this;
    const { values, first, end } = this.explored;
    const targets = this.explored.pageOf(variable);
    this.favoured |= 1 << (this.explored.priorities.items[variable] & 1);
    if (this.openEdges[variable] > 1) this.choosers |= 1 << this.explored.operators[variable];
    const isExact = links.length <= 2 * this.exactUpTo;
    const step = depthFirst ? -1 : 1;
    let edge = depthFirst ? end[variable] - 1 : first[variable];
    for (let left = end[variable] - first[variable]; left > 0; left--, edge += step) {
      const target = targets[edge];
      if (phases[target] !== IDLE && !isExact) {
        phases[target] = KEPT;
        continue;
      }
      if (values[target] !== UNKNOWN) continue;
      if (phases[target] === IDLE) {
        phases[target] = QUEUED;
        this.queue.push(target);
      }
      links.push(variable);
      links.push(firstLink[target]);
      firstLink[target] = links.length - 2;
    }
  }

  private decide(variable: Variable, value: number, choice: Variable): void {
    const { openEdges, firstLink, untold } = this;
    const { values, strategy, operators } = this.explored;
    const links = this.links.items;
    values[variable] = value;
    strategy[variable] = choice;
    this.hasValues = true;
    this.winners |= 1 << (1 - value);
    for (untold.push(variable); untold.length > 0;) {
      const target = untold.pop();
      for (let link = firstLink[target]; link !== 0; link = links[link + 1]) {
        const waiter = links[link];
        if (values[waiter] !== UNKNOWN) continue;
        if (operators[waiter] !== value) strategy[waiter] = target;
        else if (--openEdges[waiter] > 0) continue;
        values[waiter] = value;
        untold.push(waiter);
      }
    }
  }
}
