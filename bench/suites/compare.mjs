import { autFile, ring, ringTransitions, seededRandom } from "../support/inputs.mjs";
import { floor, mubes, report } from "../support/measure.mjs";

function permutation(size) {
  const random = seededRandom();
  const numbers = Int32Array.from({ length: size }, (_, index) => index);
  for (let index = size - 1; index > 0; index--) {
    const other = random(index + 1);
    [numbers[index], numbers[other]] = [numbers[other], numbers[index]];
  }
  return numbers;
}

/** The ring with its states renumbered at random. With `faulty`, one step in the last state has another action. */
function ringCopy(processes, faulty) {
  const size = 3 ** processes;
  const numbers = permutation(size);
  function* transitions() {
    for (const [from, action, to] of ringTransitions(processes)) {
      yield [numbers[from], faulty && from === size - 2 && action === "leave1" ? "fault" : action, numbers[to]];
    }
  }
  return autFile(`ring-${processes}-${faulty ? "faulty" : "renumbered"}.aut`, size, transitions, numbers[0]);
}

/** Shapes on which plain signature refinement takes quadratic time, each on states 0 to n. */
const SHAPES = {
  chain: ["strong", (state) => [[state, "a", state + 1]]],
  fan: [
    "strong",
    (state) => [
      [state, "a", state + 1],
      [0, "pick", state + 1],
    ],
  ],
  "silent-chain": [
    "branching",
    (state) => [
      [state, "tau", state + 1],
      [state, `show${state}`, state],
    ],
  ],
};

export default function compare() {
  const model = ring(12);
  const yardstick = floor(model);
  const run = (left, right, relation, holds) => mubes(["compare", left, right, "--relation", relation], { holds });
  report("ring 12 and a renumbered copy, strong", run(model, ringCopy(12, false), "strong", true), yardstick);
  report("ring 12 and a faulty copy, strong", run(model, ringCopy(12, true), "strong", false), yardstick);
  const hidden = ["--tau", "ask0", "--tau", "ask1", "--tau", "leave2", "--relation", "branching"];
  report(
    "ring 12 and its copy, 3 actions hidden, branching",
    mubes(["compare", model, ringCopy(12, false), ...hidden], { holds: true }),
    yardstick,
  );

  const length = 300_000;
  for (const [name, [relation, stepsOf]] of Object.entries(SHAPES)) {
    const file = autFile(`compare-${name}.aut`, length + 1, function* () {
      for (let state = 0; state < length; state++) yield* stepsOf(state);
    });
    report(`${name} of 300,000 states and itself, ${relation}`, run(file, file, relation, true), floor(file));
  }
}
