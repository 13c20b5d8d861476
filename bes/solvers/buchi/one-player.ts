import { components, type Components } from "../../analysis/components.js";
import { UNKNOWN, type Solver } from "../../solver.js";
import { InputError } from "../../base/errors.js";
import { NONE } from "../../base/int-list.js";
import type { EquationSystem, Variable } from "../../system.js";
import { Game, type Player } from "../game/game.js";
import { decideIfOneSign, decideTrivial, report } from "../game/preprocess.js";

/** A search for cycles through an accepting variable: one whose priority has the player's parity. */
export interface CycleSearch {
  readonly work: number;
  /**
   * Searches the undecided variables that `root` reaches and that no earlier call has seen. On finding an accepting
   * cycle it decides one accepting variable of it, with its choice, and returns.
   */
  searchFrom(root: Variable, player: Player): void;
  counts(): Record<string, number>;
}

/** A solver for systems in which each component is a Büchi automaton: one player chooses, and its sign is outermost. */
export function buchiSolver(name: string, create: (game: Game) => CycleSearch): Solver {
  return {
    solve(system, context) {
      const parts = components(system, context.budget);
      const { count, members, start } = parts;
      const players = Uint8Array.from({ length: count }, (_, component) => playerOf(system, parts, component, name));
      const preprocess = context.options.preprocess ?? true;
      const game = new Game(system, context);
      const search = create(game);
      decideTrivial(game, preprocess);
      for (let component = 0; component < count; component++) {
        const from = start[component];
        const to = start[component + 1];
        if (!preprocess || !decideIfOneSign(game, members, from, to)) {
          for (let index = to - 1; index >= from; index--) {
            if (game.values[members[index]] !== UNKNOWN) continue;
            search.searchFrom(members[index], players[component]);
            game.propagate();
          }
          game.award(members, from, to, 1 - players[component]);
        }
        game.propagate();
      }
      report(context.stats, search);
      return { values: game.values, strategy: game.strategy };
    },
  };
}

function playerOf(system: EquationSystem, parts: Components, component: number, name: string): Player {
  const { start, targets, operators, priorities } = system;
  const refuse = (reason: string): InputError =>
    new InputError(`the solver ${name} takes one-player Büchi systems, as LTL gives, but ${reason}; use --solver auto`);
  let player = NONE;
  let highestEven = NONE;
  let highestOdd = NONE;
  for (let index = parts.start[component]; index < parts.start[component + 1]; index++) {
    const variable = parts.members[index];
    if (priorities[variable] & 1) highestOdd = Math.max(highestOdd, priorities[variable]);
    else highestEven = Math.max(highestEven, priorities[variable]);
    let inside = NONE;
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      if (parts.componentOf[targets[edge]] !== component || targets[edge] === inside) continue;
      if (inside !== NONE) {
        if (player === 1 - operators[variable]) throw refuse("a component of this one has both && and || choices");
        player = operators[variable];
      }
      inside = targets[edge];
    }
  }
  // Without a choice the component is a single cycle, on which any variable of the winning sign may count as accepting.
  if (player === NONE) return highestOdd > highestEven ? 1 : 0;
  const highestRejecting = player === 0 ? highestOdd : highestEven;
  for (let index = parts.start[component]; index < parts.start[component + 1]; index++) {
    const priority = priorities[parts.members[index]];
    if ((priority & 1) === player && priority < highestRejecting) {
      throw refuse(`a component of this one has ${player === 0 ? "|| under mu outside nu" : "&& under nu outside mu"}`);
    }
  }
  return player;
}
