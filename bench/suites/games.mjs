import { randomGame } from "../support/inputs.mjs";
import { floor, input, measure, mubes, report } from "../support/measure.mjs";

/** The `oink` program, to run beside mubes. */
const OINK = process.env.OINK;
const OINK_SOLVERS = ["tl", "zlk", "npp", "fpj"];
const OINK_SECONDS = 30;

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

function shaped(name) {
  return input(`${name}.pg`, function* () {
    yield `parity ${SHAPE_SIZE};`;
    for (let vertex = 0; vertex < SHAPE_SIZE; vertex++) yield `${vertex} ${SHAPES[name](vertex).join(" ")};`;
  });
}

export default function games() {
  for (const [vertices, priorities] of [
    [2_000_000, 8],
    [1_000_000, 1_000_000],
  ]) {
    const path = randomGame(vertices, priorities);
    const yardstick = floor(path);
    report(`random game, ${vertices} vertices, ${priorities} priorities`, mubes(["solve", path]), yardstick);
    reportOink(path, yardstick);
  }

  const startUp = mubes(["solve", generated("two-counters", 1)]);
  for (const [family, size] of [
    ["two-counters", 16],
    ["two-counters", 40],
    ["friedmann", 1000],
    ["jurdzinski", 50],
  ]) {
    const path = generated(family, size);
    report(`${family} ${size}`, mubes(["solve", path]), startUp, "start-up");
    if (size === 16) reportOink(path);
  }

  for (const name of Object.keys(SHAPES)) {
    const path = shaped(name);
    report(`${name}, ${SHAPE_SIZE} vertices`, mubes(["solve", path]), floor(path));
  }
}
