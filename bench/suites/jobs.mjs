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
  // Labelling decides each in less time than reading takes, while a named solver gets the whole system.
  for (const solver of ["auto", "zielonka"]) {
    const check = (count) =>
      mubes(["check", ring(PROCESSES), ...formulas, "--solver", solver, "--jobs", count], { holds: true });
    report(`ring ${PROCESSES}, 16 formulas, ${solver}, two jobs`, check("2"), check("1"), "one job");
  }
}
