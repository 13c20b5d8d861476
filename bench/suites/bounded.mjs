import { mubes, report } from "../support/measure.mjs";

/** BENCH_RIVALS=60 also gives the other engines this many seconds each. */
const RIVAL_SECONDS = process.env.BENCH_RIVALS;

/** The two example models that only clingo decides. The yardstick is one call of clingo on three equations. */
export default function bounded() {
  const start = mubes(["solve", "examples/trap.bes", "--solver", "asp"]);
  for (const [name, holds] of Object.entries({ multiplier: false, accumulator: true })) {
    const check = (flags, options) => mubes(["check", `examples/${name}.smv`, ...flags], options);
    report(`${name}, bounded`, check(["--engine", "bounded"], { holds }), start, "starting clingo");
    report(`${name}, default options`, check([], { holds }), start, "starting clingo");
    for (const engine of RIVAL_SECONDS ? ["explicit", "symbolic"] : []) {
      const run = check(["--engine", engine, "--timeout", RIVAL_SECONDS], {
        repeats: 1,
        statuses: [Number(!holds), 3],
      });
      report(`${name}, ${engine}: ${run.stdout.trim()}`, run);
    }
  }
}
