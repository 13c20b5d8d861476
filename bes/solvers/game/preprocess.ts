import { ComponentFinder, type Partition } from "../../analysis/components.js";
import { addCount, UNKNOWN, type Solution, type SolveContext, type Solver, type Stats } from "../../solver.js";
import { NONE } from "../../base/int-list.js";
import type { EquationSystem } from "../../system.js";
import { Game, type Algorithm } from "./game.js";

export interface Traits {
  /** A fixpoint algorithm gives no strategy, and evaluates constants like any other equation. */
  readonly fixpoint?: boolean;
}

export interface NativeSolver extends Solver {
  readonly givesStrategy: boolean;
  solve(system: EquationSystem, context: SolveContext): Solution;
  /** Decides the rest of a game in which some variables may be decided already. */
  finish(game: Game): void;
}

/**
 * Makes a solver of an algorithm. Preprocessing propagates constants and self-loops, solves components bottom-up, and
 * settles those with one sign itself, so the algorithm sees only what alternates.
 */
export function solverOf(create: (game: Game) => Algorithm, { fixpoint = false }: Traits = {}): NativeSolver {
  function finish(game: Game): void {
    const preprocess = game.context.options.preprocess ?? true;
    let algorithm: Algorithm | undefined;
    const started = (): Algorithm => (algorithm ??= create(game));
    try {
      if (preprocess || !fixpoint) decideTrivial(game, preprocess);
      if (preprocess) solveByComponents(game, started);
      else while (!game.isFinished) started().solve(game.undecided());
    } finally {
      game.context.secondCore?.stop();
      report(game.context.stats, algorithm);
    }
  }
  return {
    givesStrategy: !fixpoint,
    finish,
    solve(system, context) {
      const game = new Game(system, context);
      finish(game);
      return fixpoint ? { values: game.values } : { values: game.values, strategy: game.strategy };
    },
  };
}

export function report(stats: Stats, algorithm: Pick<Algorithm, "work" | "counts"> | undefined): void {
  addCount(stats, "work", algorithm?.work ?? 0);
  for (const [name, count] of Object.entries(algorithm?.counts() ?? {})) addCount(stats, name, count);
}

/** A player who cannot move loses. With `loops`, a self-loop wins for the player of its priority unless it is left. */
export function decideTrivial(game: Game, loops: boolean): void {
  const { values } = game;
  const { size, start, targets, operators, priorities } = game.system;
  for (let variable = 0; variable < size; variable++) {
    if (values[variable] !== UNKNOWN) continue;
    const owner = operators[variable];
    const first = start[variable];
    const end = start[variable + 1];
    let selfLoops = 0;
    if (loops) for (let edge = first; edge < end; edge++) if (targets[edge] === variable) selfLoops++;
    if (selfLoops > 0 && (priorities[variable] & 1) === owner) game.decide(variable, owner, variable);
    else if (selfLoops === end - first) game.decide(variable, 1 - owner, NONE);
  }
  game.propagate();
}

/** What the algorithm leaves undecided of a component is split again, and comes before the later components. */
function solveByComponents(game: Game, algorithm: () => Algorithm): void {
  if (game.isFinished) return;
  game.expectPredecessors();
  const rest = game.undecided();
  if (decideIfOneSign(game, rest, 0, rest.length)) return;
  algorithm().attempt?.(rest);
  game.propagate();
  if (game.isFinished) return;
  const finder = new ComponentFinder(game.system, game.budget);
  const pending: { partition: Partition; next: number }[] = [
    { partition: finder.split(game.keepUndecided(rest)), next: 0 },
  ];
  while (!game.isFinished) {
    const top = pending[pending.length - 1];
    const { count, members, start } = top.partition;
    const component = top.next++;
    if (top.next === count) pending.pop();
    if (decideIfOneSign(game, members, start[component], start[component + 1])) {
      game.propagate();
      continue;
    }
    addCount(game.context.stats, "alternatingComponents", 1);
    const part = game.keepUndecided(members.subarray(start[component], start[component + 1]));
    algorithm().solve(part);
    game.propagate();
    if (game.isFinished) return;
    const left = game.keepUndecided(part);
    if (left.length > 0) pending.push({ partition: finder.split(left), next: 0 });
  }
}

/** Where all priorities of a subgame have one parity, that player wins it all. */
export function decideIfOneSign(game: Game, members: Int32Array, from: number, to: number): boolean {
  const { values } = game;
  const { priorities } = game.system;
  let parities = 0;
  for (let index = from; index < to; index++) {
    if (values[members[index]] === UNKNOWN) parities |= 1 << (priorities[members[index]] & 1);
    if (parities === 3) return false;
  }
  if (parities !== 0) game.award(members, from, to, parities >> 1);
  return true;
}
