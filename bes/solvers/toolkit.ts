// What a solver of the user's own may build on.
import { predecessors } from "../analysis/predecessors.js";
import { Budget } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import type { Solution, SolveContext } from "../solver.js";
import type { Edges, EquationSystem, Variable } from "../system.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { adopt, subsystemOf } from "./game/subgame.js";
import { completeStrategy } from "./strategy.js";
import { wholeSolution, type CustomSolver } from "./custom.js";

const [OUTSIDE, INSIDE, ATTRACTED] = [0, 1, 2];

/** Attractors within any subgames of one system. */
export class Attractors {
  private readonly reversed: Edges;
  /** OUTSIDE everywhere between calls. */
  private readonly status: Uint8Array;
  /** For a variable inside, its edges that stay inside and are not yet known to enter the attractor. */
  private readonly exits: Int32Array;

  constructor(
    private readonly system: EquationSystem,
    private readonly budget = new Budget(),
  ) {
    this.reversed = predecessors(system, budget);
    this.status = new Uint8Array(system.size);
    this.exits = new Int32Array(system.size);
  }

  /**
   * Parts `subgame` into the variables from which the player can force a visit to `goal`, and the rest. The player's
   * moves go into `strategy`, if one is given. Costs the edges of the subgame's variables.
   */
  split(
    player: Player,
    goal: readonly Variable[],
    subgame: readonly Variable[],
    strategy?: Int32Array,
  ): [attractor: Variable[], rest: Variable[]] {
    const { system, reversed, status, exits } = this;
    let work = subgame.length;
    for (const variable of subgame) status[variable] = INSIDE;
    for (const variable of subgame) {
      exits[variable] = 0;
      for (let edge = system.start[variable]; edge < system.start[variable + 1]; edge++, work++) {
        exits[variable] += status[system.targets[edge]];
      }
    }
    const attractor = [...new Set(goal)].filter((variable) => status[variable] === INSIDE);
    for (const variable of attractor) status[variable] = ATTRACTED;
    for (const target of attractor) {
      for (let edge = reversed.start[target]; edge < reversed.start[target + 1]; edge++) {
        const source = reversed.targets[edge];
        const isOwn = system.operators[source] === player;
        if (status[source] !== INSIDE || (!isOwn && --exits[source] > 0)) continue;
        if (isOwn && strategy) strategy[source] = target;
        status[source] = ATTRACTED;
        attractor.push(source);
      }
    }
    const rest = subgame.filter((variable) => status[variable] === INSIDE);
    for (const variable of subgame) status[variable] = OUTSIDE;
    this.budget.spend(work);
    return [attractor, rest];
  }
}

/** Hands each subgame to a solver as a system of its own. */
class OnSubsystems implements Algorithm {
  readonly work = 0;
  private readonly numbers: Int32Array;

  constructor(
    private readonly game: Game,
    private readonly inner: CustomSolver,
  ) {
    this.numbers = new Int32Array(game.system.size);
  }

  counts(): Record<string, number> {
    return {};
  }

  solve(members: Int32Array): void {
    const { game, numbers, inner } = this;
    const system = subsystemOf(game, members, numbers);
    const given = inner.solve(system, game.context);
    if (given instanceof Promise) throw new InputError("withPreprocessing expected a solver that is not async");
    const { values, strategy = completeStrategy(system, values, game.budget) } = wholeSolution(given, system, inner);
    adopt(game, members, { values, strategy });
  }
}

/**
 * The same solver behind mubes's preprocessing. It is then given only the strongly connected parts that alternate, one
 * at a time, and in those every variable has a target.
 */
export function withPreprocessing(inner: CustomSolver): CustomSolver {
  const { solve } = solverOf((game) => new OnSubsystems(game, inner));
  return {
    name: inner.name,
    solve: (system: EquationSystem, context: SolveContext): Solution => solve(system, context),
  };
}
