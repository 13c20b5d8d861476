import { lazyPredecessors } from "../../analysis/predecessors.js";
import { addCount, UNKNOWN, type SolveContext, type Solved } from "../../solver.js";
import { LimitError } from "../../base/errors.js";
import { NONE } from "../../base/int-list.js";
import { AND, OR, type Edges, type EquationSource, type Variable } from "../../system.js";
import { Game, valueWonBy, type Player } from "../game/game.js";
import type { NativeSolver } from "../game/preprocess.js";
import { Explored } from "./explored.js";
import { Search } from "./search.js";

export interface Plan {
  /** Solves the cycles of the explored part. */
  readonly solver: NativeSolver;
  /** The work of the first round, in expansions and edges. */
  readonly firstRound: number;
  /** See `Search`. */
  readonly exactUpTo: number;
}

/** Each round doubles the explored part until it has this size. Later ones grow faster, most where none is solved. */
const LARGE = 1 << 16;
/** From this size on, little of a round is depth-first: that order misses the cache, and takes twice as long. */
const HUGE = 1 << 19;

/**
 * Local solving in rounds. A round searches from the roots, which settles whatever has a well-founded proof. Then the
 * explored part is solved for each player as if all unexpanded variables were lost, which settles the cycles. The
 * rounds grow geometrically, so together they cost a constant times the last. A search for the violation of an
 * invariant needs no solving.
 *
 * Without an order in the options, each round is first breadth-first, which finds every finite proof in the end, and
 * then depth-first, which finds deep ones early.
 */
export function solveOnTheFly(
  source: EquationSource,
  roots: ArrayLike<Variable>,
  context: SolveContext,
  plan: Plan,
): Solved {
  const explored = new Explored(source, context.budget);
  const search = new Search(explored, roots, plan.exactUpTo, context.budget);
  const isOpen = (): boolean => Array.prototype.some.call(roots, (root: Variable) => explored.values[root] === UNKNOWN);
  const { preprocess = true } = context.options;
  try {
    for (;;) {
      addCount(context.stats, "rounds", 1);
      const growth = explored.work < LARGE ? 2 : preprocess && search.needsAllQueued ? 8 : 4;
      // Beginning at the roots again keeps the breadth-first front narrow, and so in the cache.
      search.begin();
      const stop = searchRound(search, explored, growth, context, plan);
      if (preprocess && !stop) search.awardIfExhausted();
      if (isOpen() && !(preprocess && search.needsAllQueued)) solveExplored(explored, isOpen, context, plan);
      if (!isOpen()) return solved(explored, plan);
      if (stop) throw stop;
    }
  } finally {
    addCount(context.stats, "explored", explored.expansions);
    addCount(context.stats, "work", explored.work);
  }
}

/** A limit that stops the search is handed back, since what was explored by then may hold a proof. */
function searchRound(
  search: Search,
  explored: Explored,
  growth: number,
  { options: { order } }: SolveContext,
  plan: Plan,
): LimitError | undefined {
  const { work, size } = explored;
  const share = Math.max(plan.firstRound, (growth - 1) * work, size >> 6);
  const depthFirst = work < HUGE ? share / 2 : share / 16;
  try {
    search.run(order === "dfs", work + share - depthFirst);
    if (!search.areRootsDecided) search.run(order !== "bfs", work + share);
    return undefined;
  } catch (error) {
    if (error instanceof LimitError) return error;
    throw error;
  }
}

function solveExplored(explored: Explored, isOpen: () => boolean, context: SolveContext, plan: Plan): void {
  // A plain object, as the solvers' loops expect.
  const system = { ...explored.snapshot() };
  const reversed = lazyPredecessors(system, context.budget);
  for (const player of [OR, AND]) {
    if (!isOpen()) return;
    const game = new Game(system, context, reversed);
    const isExact = !assumeWorst(game, explored, player);
    plan.solver.finish(game);
    keepWins(game, explored, player);
    if (isExact) keepWins(game, explored, 1 - player);
  }
}

/** Enters the certain values, and makes the player lose the unexpanded variables. True if that can matter. */
function assumeWorst(game: Game, { size, values, strategy, first }: Explored, player: Player): boolean {
  let matters = false;
  for (let variable = 0; variable < size; variable++) {
    if (values[variable] !== UNKNOWN) game.decide(variable, 1 - values[variable], strategy[variable]);
    else if (first[variable] === NONE) {
      game.decide(variable, 1 - player, NONE);
      matters ||= isAwaited(game.predecessors, values, variable);
    }
  }
  return matters;
}

function isAwaited({ start, targets: sources }: Edges, values: Uint8Array, variable: Variable): boolean {
  for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
    if (sources[edge] !== variable && values[sources[edge]] === UNKNOWN) return true;
  }
  return false;
}

function keepWins(game: Game, { size, values, strategy, first }: Explored, player: Player): void {
  const value = valueWonBy(player);
  for (let variable = 0; variable < size; variable++) {
    if (game.values[variable] !== value || first[variable] === NONE) continue;
    values[variable] = value;
    strategy[variable] = game.strategy[variable];
  }
}

function solved(explored: Explored, plan: Plan): Solved {
  const system = explored.snapshot();
  const values = explored.values.subarray(0, system.size);
  const strategy = explored.strategy.subarray(0, system.size);
  return { system, solution: plan.solver.givesStrategy ? { values, strategy } : { values } };
}
