import type { Solved } from "../../bes/solver.js";
import type { Problem } from "../../bes/system.js";
import type { Options } from "../pipeline/options.js";
import type { Result, Run } from "../pipeline/run.js";
import { whyStopped, type EvidenceOptions, type Explained } from "./collector.js";
import { systemEvidence } from "./system.js";

/** The result of `solve` with its trace, and its report, as far as they were asked for. */
export async function explainSolution<R extends Result>(
  result: R,
  problem: Problem,
  solved: Solved,
  run: Run,
): Promise<{ result: R & Explained; report?: string }> {
  const options: Options & EvidenceOptions = run.options;
  try {
    return await run.timed(result.stats, "evidence", "cutting evidence", async () => {
      const evidence = await systemEvidence(problem, run);
      const explained = options.explain ? { ...result, trace: evidence.explanation } : result;
      if (!options.report) return { result: explained };
      const { systemReport } = await import("../report/solution.js");
      return { result: explained, report: await systemReport(result, problem, solved, evidence, run) };
    });
  } catch (error) {
    return { result: { ...result, stopped: whyStopped(error) } };
  }
}
