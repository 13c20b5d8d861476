import { ComponentFinder } from "../../analysis/components.js";
import { addCount, UNKNOWN, type Solution, type SolveContext, type Solver } from "../../solver.js";
import { NONE } from "../../support/int-list.js";
import type { EquationSystem } from "../../system.js";
import { Game, type Algorithm } from "./game.js";

export interface NativeSolver extends Solver {
  solve(system: EquationSystem, context: SolveContext): Solution;
}

export interface Traits {
  /** A fixpoint algorithm gives no strategy, and evaluates constants like any other equation. */
  readonly fixpoint?: boolean;
}

/**
 * Makes a solver of an algorithm. Preprocessing propagates constants and winning self-loops, solves components
 * bottom-up, and settles those with one sign itself, so the algorithm sees only what alternates.
 */
export function solverOf(create: (game: Game) => Algorithm, { fixpoint = false }: Traits = {}): NativeSolver {
  return {
    solve(system: EquationSystem, context: SolveContext): Solution {
      const game = new Game(system, context);
      const preprocess = context.options.preprocess ?? true;
      let algorithm: Algorithm | undefined;
      const solvePart = (members: Int32Array): void => (algorithm ??= create(game)).solve(members, Infinity);
      try {
        if (preprocess || !fixpoint) decideTrivial(game, preprocess);
        if (preprocess) solveByComponents(game, solvePart);
        else solvePart(game.undecided());
      } finally {
        addCount(context.stats, "work", algorithm?.work ?? 0);
        for (const [name, count] of Object.entries(algorithm?.counts() ?? {})) addCount(context.stats, name, count);
      }
      return fixpoint ? { values: game.values } : { values: game.values, strategy: game.strategy };
    },
  };
}

/** A player who cannot move loses. With `loops`, so does one whose only moves are losing self-loops. */
function decideTrivial(game: Game, loops: boolean): void {
  const { size, start, targets, operators, priorities } = game.system;
  for (let variable = 0; variable < size; variable++) {
    const owner = operators[variable];
    const degree = start[variable + 1] - start[variable];
    let selfLoops = 0;
    if (loops)
      for (let edge = start[variable + 1] - degree; edge < start[variable + 1]; edge++) {
        if (targets[edge] === variable) selfLoops++;
      }
    if (selfLoops > 0 && (priorities[variable] & 1) === owner) game.decide(variable, owner, variable);
    else if (selfLoops === degree) game.decide(variable, 1 - owner, NONE);
  }
  game.propagate();
}

function solveByComponents(game: Game, solvePart: (members: Int32Array) => void): void {
  const rest = game.undecided();
  if (decideIfOneSign(game, rest, 0, rest.length)) return;
  const { count, members, start } = new ComponentFinder(game.system, game.budget).split(rest);
  for (let component = 0; component < count && game.undecidedCount > 0; component++) {
    if (!decideIfOneSign(game, members, start[component], start[component + 1])) {
      addCount(game.context.stats, "alternatingComponents", 1);
      solvePart(game.keepUndecided(members.subarray(start[component], start[component + 1])));
    }
    game.propagate();
  }
}

/** Where all priorities of a subgame have one parity, that player wins it all by staying inside. */
export function decideIfOneSign(game: Game, members: Int32Array, from: number, to: number): boolean {
  const { values, strategy } = game;
  const { start, targets, operators, priorities } = game.system;
  let parities = 0;
  for (let index = from; index < to && parities !== 3; index++) {
    if (values[members[index]] === UNKNOWN) parities |= 1 << (priorities[members[index]] & 1);
  }
  if (parities === 3) return false;
  const winner = parities >> 1;
  for (let index = from; index < to; index++) {
    const variable = members[index];
    if (values[variable] !== UNKNOWN || operators[variable] !== winner) continue;
    let edge = start[variable];
    while (values[targets[edge]] !== UNKNOWN) edge++;
    strategy[variable] = targets[edge];
  }
  for (let index = from; index < to; index++) {
    const variable = members[index];
    if (values[variable] === UNKNOWN) game.decide(variable, winner, strategy[variable]);
  }
  return true;
}
