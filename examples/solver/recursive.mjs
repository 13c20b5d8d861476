// @ts-check
// The recursive algorithm of McNaughton and Zielonka, written with the library's public names. To race it:
//   mubes experiment random --depths 2..6 --solvers examples/solver/recursive.mjs,zielonka,asp
import { Attractors, withPreprocessing } from "mubes";

/** @type {import("mubes").Solver} */
const recursive = {
  name: "recursive",
  solve(system, { budget, stats }) {
    const { size, priorities } = system;
    const attractors = new Attractors(system, budget);
    // Player 0 owns the disjunctions, wins by even priorities, and wins exactly the true variables.
    const values = new Uint8Array(size);

    /** @param {number[]} subgame */
    function decide(subgame) {
      while (subgame.length > 0) {
        stats.work = Number(stats.work ?? 0) + subgame.length;
        const top = subgame.reduce((most, variable) => Math.max(most, priorities[variable]), 0);
        const player = top % 2;
        const heads = subgame.filter((variable) => priorities[variable] === top);
        const [attracted, rest] = attractors.split(player, heads, subgame);
        decide(rest);
        const lost = rest.filter((variable) => values[variable] === player);
        if (lost.length === 0) {
          for (const variable of attracted) values[variable] = 1 - player;
          return;
        }
        const [dominion, open] = attractors.split(1 - player, lost, subgame);
        for (const variable of dominion) values[variable] = player;
        subgame = open;
      }
    }

    decide(Array.from({ length: size }, (_, variable) => variable));
    return { values };
  },
};

// Preprocessing also settles the constants, so that every variable left has a move.
export default withPreprocessing(recursive);
