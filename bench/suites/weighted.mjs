import { alternatingBit, leaderElection } from "../../examples/scalable.mjs";
import { input, mubes, report } from "../support/measure.mjs";

export default function weighted() {
  // Every state lies within weight 10, so both bounds ask for the same search.
  const cells = 10;
  const switches = input("switches.wccs", function* () {
    yield `Board := ${Array.from({ length: cells }, (_, cell) => `Off${cell}`).join(" | ")};`;
    for (let cell = 0; cell < cells; cell++) yield `Off${cell} := <a,1>.on:<b>.<c>.Off${cell};`;
  });
  const never = (bound, ...flags) =>
    mubes(["check", switches, "-e", `EF[<=${bound}] on > ${cells}`, ...flags], { holds: false });
  const small = never(10);
  report(`${cells} switches, bound 10`, small);
  report(`${cells} switches, bound 10^9`, never(1e9), small, "bound 10");
  report(`${cells} switches, bound 10, direct encoding`, never(10, "--encoding", "direct"), small, "symbolic");

  const ring = (size) => input(`leader-${size}.wccs`, () => leaderElection(size));
  const check = (model, formula, holds) => mubes(["check", model, "-e", formula], { holds });
  report("election of 30, some run elects", check(ring(30), "EF[<=1000] leader", true));
  report("election of 7, every run elects", check(ring(7), "AF[<=28] leader", true));
  const line = input("alternating-bit-12.wccs", () => alternatingBit(12));
  report("alternating bit, 12 cells, three deliveries", check(line, "EF[<=1000000000] delivered == 3", true));
}
