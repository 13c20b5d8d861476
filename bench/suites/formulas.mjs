import { autFile, FAIR, LIVE, ring } from "../support/inputs.mjs";
import { floor, mubes, report } from "../support/measure.mjs";

export default function formulas() {
  const model = ring(12);
  const yardstick = floor(model);
  report("ring 12, LIVE", mubes(["check", model, "-e", LIVE], { holds: true }), yardstick);
  report("ring 12, FAIR", mubes(["check", model, "-e", FAIR], { holds: false }), yardstick);

  const length = 5_000_000;
  const chain = autFile("chain.aut", length, function* () {
    for (let state = 1; state < length; state++) yield [state - 1, "next", state];
  });
  report(
    "chain of 5,000,000 states, mu X. [true]X",
    mubes(["check", chain, "-e", "mu X. [true]X"], { holds: true }),
    floor(chain),
  );
}
