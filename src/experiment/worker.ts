// The process of one run: it gets a job as a message, and answers with a measurement.
import { InputError, LimitError } from "../../bes/base/errors.js";
import { check } from "../api/check.js";
import { FAMILIES } from "../generate/families.js";
import { generate } from "../api/generate.js";
import type { InputSpec } from "../input/open.js";
import { explainExhaustion } from "../pipeline/memory.js";
import type { Result } from "../pipeline/run.js";
import { solve } from "../api/solve.js";
import type { Job } from "./plan.js";
import type { Measurement } from "./records.js";

async function resultOf({ instance, solver, preprocess, timeout, maxMemory }: Job): Promise<Result> {
  const { subject, digest, size = 0, depth, seed, formula } = instance;
  const family = digest === undefined ? FAMILIES.get(subject) : undefined;
  const options = { solver, preprocess, timeout, maxMemory };
  let input: InputSpec = subject;
  if (family) {
    const to = family.kind === "system" ? "pg" : "aut";
    input = {
      name: subject,
      format: to,
      text: [...(await generate(subject, size, { ...options, depth, seed, to }))].join(""),
    };
  }
  if (formula === undefined) return (await solve(input, options)).results[0];
  const formulas = FAMILIES.get(formula);
  const text =
    formulas?.kind === "formula" ? formulas.make(depth ?? 1, family?.kind === "model" ? family.stem : "a") : formula;
  return (await check(input, text, options)).results[0];
}

function stoppedBy(message: string): Measurement {
  return { status: message.includes("--timeout") ? "timeout" : "limit", holds: null, message };
}

async function measure(job: Job): Promise<Measurement> {
  try {
    // Loading the solver, and starting clingo, is no part of the measurement.
    await solve({ text: "pbes nu X = Y; mu Y = X || Y; init X;", format: "bes" }, { solver: job.solver });
    const { holds, stopped, stats } = await resultOf(job);
    if (stopped !== undefined) return stoppedBy(stopped);
    const milliseconds = Math.round(100 * (Number(stats.translateMs ?? 0) + Number(stats.solveMs ?? 0))) / 100;
    return { status: "ok", holds, milliseconds, megabytes: Math.round(process.resourceUsage().maxRSS / 1024), stats };
  } catch (thrown) {
    const error = explainExhaustion(thrown);
    if (error instanceof LimitError) return stoppedBy(error.message);
    return {
      status: error instanceof InputError ? "refused" : "failed",
      holds: null,
      message: error instanceof Error ? error.message : String(error),
    };
  }
}

process.once("message", (job) => {
  void measure(job as Job).then((measurement) => process.send?.(measurement, () => process.disconnect()));
});
