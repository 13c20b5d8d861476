import { ring } from "../support/inputs.mjs";
import { mubes, report } from "../support/measure.mjs";

const PROCESSES = 12;

/** Sixteen alternating formulas on one model. The yardstick is the same check with one job. */
export default function jobs() {
  const actions = Array.from(
    { length: 16 },
    (_, index) => `${index < PROCESSES ? "enter" : "leave"}${index % PROCESSES}`,
  );
  const formulas = actions.flatMap((action) => ["-e", `[true*] nu X. mu Y. (<${action}>X || <!${action}>Y)`]);
  const check = (count) => mubes(["check", ring(PROCESSES), ...formulas, "--jobs", count], { holds: true });
  const [one, two] = [check("1"), check("2")];
  report(`ring ${PROCESSES}, 16 formulas, one job`, one, two, "two jobs");
  report(`ring ${PROCESSES}, 16 formulas, two jobs`, two);
}
