import { join } from "node:path";
import { bipartite, deBruijn, game, torus } from "../support/games.mjs";
import { randomGame } from "../support/inputs.mjs";
import { floor, input, measure, mubes, report, scratch } from "../support/measure.mjs";

/** The `oink` program, to run beside mubes. */
const OINK = process.env.OINK;
const OINK_SOLVERS = ["tl", "zlk", "npp", "fpj"];
const OINK_SECONDS = 10;

/** Reports the best of Oink's solvers, and says which ones ran out of time. */
function reportOink(path, yardstick, yardstickName) {
  if (!OINK) return;
  const run = (solver, repeats) =>
    measure("timeout", [String(OINK_SECONDS), OINK, `--${solver}`, path], { repeats, statuses: [0, 124] });
  const tries = OINK_SOLVERS.map((solver) => ({ solver, ...run(solver, 1) }));
  const [best] = tries.filter(({ status }) => status === 0).sort((left, right) => left.seconds - right.seconds);
  if (best) report(`  Oink, ${best.solver}`, run(best.solver), yardstick, yardstickName);
  const late = tries.filter(({ status }) => status !== 0).map(({ solver }) => solver);
  if (late.length > 0) console.log(`  Oink, ${late.join(", ")}: over ${OINK_SECONDS} s`);
}

function generated(family, size) {
  const text = () => [mubes(["generate", family, String(size), "--to", "pg"], { repeats: 1, statuses: [0] }).stdout];
  return input(`${family}-${size}.pg`, text);
}

const SHAPE_SIZE = 2_000_000;

/** For each vertex, its priority, owner and successors. */
const SHAPES = {
  chain: (vertex) => [vertex % 5, vertex % 2, [Math.min(vertex + 1, SHAPE_SIZE - 1)]],
  "small-components": (vertex) => [
    (vertex * 7919) % 1000,
    (vertex >> 1) % 2,
    [vertex ^ 1, Math.min(vertex + 2, SHAPE_SIZE - 1)],
  ],
  "fan-out": (vertex) =>
    vertex === 0
      ? [0, 1, Array.from({ length: SHAPE_SIZE - 1 }, (_, other) => other + 1)]
      : [vertex % 7, vertex % 2, [0, (vertex + 1) % SHAPE_SIZE]],
};

/** Times a solver. The verdict must be the one that a run of its own has proved with `--certify`. */
function solverOn(path) {
  const holds = mubes(["solve", path, "--certify"], { repeats: 1 }).status === 0;
  return (solver = "auto") => mubes(["solve", path, "--solver", solver], { holds });
}

function largeGames() {
  const shapes = Object.keys(SHAPES).map((name) => [
    `${name}, ${SHAPE_SIZE} vertices`,
    game(name, SHAPE_SIZE, SHAPES[name]),
  ]);
  for (const [name, path, withOink] of [
    ["random game, 2000000 vertices, 8 priorities", randomGame(2_000_000, 8), true],
    ["random game, 1000000 vertices, 1000000 priorities", randomGame(1_000_000, 1_000_000), true],
    ...shapes,
  ]) {
    const yardstick = floor(path);
    report(name, solverOn(path)(), yardstick);
    if (!withOink) continue;
    // Oink decides every vertex, while mubes may stop once it has the first.
    const solution = join(scratch, "game.sol");
    report("  every vertex, saved", mubes(["solve", path, "--solution", solution]), yardstick);
    reportOink(path, yardstick);
  }
}

/** Each game stalls some algorithm. `auto` is compared with the named solver that does best on it. */
function hardGames() {
  report("start-up", solverOn(generated("two-counters", 1))());
  for (const [name, path, best, withOink] of [
    ...[0, 1, 2, 4].map((seed) => [`bipartite 50000, seed ${seed}`, bipartite(50_000, seed), "zielonka", seed === 1]),
    ["de Bruijn 15", deBruijn(15), "zielonka"],
    ["torus 300", torus(300), "tangle-learning"],
    ["two-counters 16", generated("two-counters", 16), "strategy-improvement", true],
    ["two-counters 40", generated("two-counters", 40), "strategy-improvement"],
    ["friedmann 1000", generated("friedmann", 1000), "strategy-improvement"],
    ["jurdzinski 50", generated("jurdzinski", 50), "tangle-learning"],
  ]) {
    const solve = solverOn(path);
    report(name, solve(), solve(best), best);
    if (withOink) reportOink(path);
  }
}

export default function games() {
  largeGames();
  hardGames();
}
