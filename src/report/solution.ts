import type { Solved } from "../../bes/solver.js";
import type { Problem } from "../../bes/system.js";
import type { Evidence } from "../evidence/evidence.js";
import type { Result, Run } from "../pipeline/run.js";
import { reportOf } from "./report.js";
import { once } from "./section.js";
import { evidenceViews } from "./views/evidence.js";
import { explored, solvedIfSmall, systemViews, MAX_WHOLE_SYSTEM } from "./views/system.js";

/** For `solve`. The evidence is that of the system read as a model. */
export function systemReport(
  result: Result,
  problem: Problem,
  solved: Solved,
  evidence: Evidence,
  run: Run,
): Promise<string | undefined> {
  const shown = once(async () => {
    const whole = problem.system.size <= MAX_WHOLE_SYSTEM && (await solvedIfSmall(async () => problem, run));
    return whole || explored(solved, problem.root, problem.naming);
  });
  return reportOf(
    {
      result,
      views: [
        ...evidenceViews(evidence, run, `${problem.naming.name(problem.root)} is ${result.holds}`),
        ...systemViews(shown, run),
      ],
    },
    run,
  );
}
