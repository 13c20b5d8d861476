import { NONE } from "../../base/int-list.js";
import { SystemBuilder } from "../../build.js";
import { TRUE, UNKNOWN, type Solution } from "../../solver.js";
import type { EquationSystem, Operator } from "../../system.js";
import type { Game } from "./game.js";

/**
 * Undecided variables, whose targets are members or decided, as a system of their own in which member i is variable i.
 * The game must be propagated. `numbers` is scratch space, with an entry for each of the game's variables.
 */
export function subsystemOf(game: Game, members: Int32Array, numbers: Int32Array): EquationSystem {
  const { start, targets, operators, priorities } = game.system;
  members.forEach((variable, number) => (numbers[variable] = number));
  const builder = new SystemBuilder(members.length);
  for (const variable of members) {
    // A decided target loses for the variable's owner, who has no use for it.
    for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
      if (game.values[targets[edge]] === UNKNOWN) builder.targets.push(numbers[targets[edge]]);
    }
    builder.close(operators[variable] as Operator, priorities[variable]);
  }
  return builder.build();
}

/** Enters the solution of `subsystemOf` the members. Those decided since keep their strategies, which never lead back. */
export function adopt(game: Game, members: Int32Array, { values, strategy }: Required<Solution>): void {
  members.forEach((variable, number) => {
    if (game.values[variable] === UNKNOWN)
      game.decide(variable, values[number] === TRUE ? 0 : 1, members[strategy[number]] ?? NONE);
  });
}
