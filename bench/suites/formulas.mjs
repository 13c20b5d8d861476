import { existsSync } from "node:fs";
import { join } from "node:path";
import { autFile, FAIR, LIVE, ring, ringTransitions, seededRandom } from "../support/inputs.mjs";
import { floor, input, measure, mubes, node, report, scratch } from "../support/measure.mjs";

function startUp() {
  const model = autFile("ten.aut", 10, () =>
    Array.from({ length: 10 }, (_, state) => [state, `enter${state}`, (state + 1) % 10]),
  );
  const repeats = 30;
  const bare = node(["-e", "0"], { repeats });
  report("ten states, LIVE", mubes(["check", model, "-e", LIVE], { holds: true, repeats }), bare, "node -e 0");
  report("ten states, LTL", mubes(["check", model, "-e", "G F enter0"], { holds: true, repeats }), bare, "node -e 0");
}

/** MCRL2 names the folder that holds lts2pbes and pbessolve. */
function besideMcrl2(name, model, formula, ours) {
  const folder = process.env.MCRL2;
  if (!folder) return;
  if (!existsSync(join(folder, "lts2pbes"))) throw new Error(`no lts2pbes in ${folder}`);
  const actions = Array.from({ length: 12 }, (_, process) => `ask${process}, enter${process}, leave${process}`);
  const declarations = input("ring.mcrl2", () => [`act ${actions.join(", ")};`, "init delta;"]);
  const system = join(scratch, "ring.pbes");
  const once = { repeats: 1, statuses: [0] };
  const runs = [
    measure(
      join(folder, "lts2pbes"),
      ["-m", declarations, "-f", input(`${name}.mcf`, () => [formula]), model, system],
      once,
    ),
    measure(join(folder, "pbessolve"), [system], once),
  ];
  if (runs[1].stdout.trim() !== ours.stdout.trim()) throw new Error(`mCRL2 answers ${runs[1].stdout}`);
  report(
    "  mCRL2",
    { seconds: runs[0].seconds + runs[1].seconds, megabytes: Math.max(...runs.map((run) => run.megabytes)) },
    ours,
    "mubes",
  );
}

function rings() {
  const model = ring(12);
  const yardstick = floor(model);
  const [live] = [
    ["LIVE", LIVE, true],
    ["FAIR", FAIR, false],
  ].map(([name, formula, holds]) => {
    const plain = mubes(["check", model, "-e", formula], { holds });
    report(`ring 12, ${name}`, plain, yardstick);
    report("  with --explain", mubes(["check", model, "-e", formula, "--explain"], { holds }), plain, "without");
    besideMcrl2(name, model, formula, plain);
    return plain;
  });
  report("ring 14, LIVE", mubes(["check", ring(14), "-e", LIVE], { holds: true, repeats: 2 }), live, "ring 12");
}

/** Other shapes, to show that nothing is tuned to the ring. */
function shapes() {
  const shape = (name, states, transitions, formula, holds) => {
    const model = autFile(`${name.replaceAll(/\W+/g, "-")}.aut`, states, transitions);
    report(name, mubes(["check", model, "-e", formula], { holds }), floor(model));
  };
  shape(
    "chain of 5,000,000 states",
    5_000_000,
    function* () {
      for (let state = 1; state < 5_000_000; state++) yield [state - 1, "next", state];
    },
    "mu X. [true]X",
    true,
  );
  shape(
    "5,000 states of 1,000 steps, LIVE",
    5000,
    function* () {
      const random = seededRandom();
      for (let step = 0; step < 5_000_000; step++) yield [Math.floor(step / 1000), `enter${random(50)}`, random(5000)];
    },
    LIVE,
    true,
  );
  shape(
    "500,000 components of 4 states, LIVE",
    2_000_000,
    function* () {
      for (let state = 0; state < 2_000_000; state++) {
        yield [state, `enter${state % 4}`, state - (state % 4) + ((state + 1) % 4)];
        if (state + 4 < 2_000_000) yield [state, "leave", state + 4];
      }
    },
    LIVE,
    true,
  );
  shape(
    "ring 12 in shuffled order, LIVE",
    3 ** 12,
    () => {
      const random = seededRandom();
      const transitions = [...ringTransitions(12)];
      for (let last = transitions.length - 1; last > 0; last--) {
        const other = random(last + 1);
        [transitions[last], transitions[other]] = [transitions[other], transitions[last]];
      }
      return transitions;
    },
    LIVE,
    true,
  );
}

export default function formulas() {
  startUp();
  rings();
  shapes();
}
