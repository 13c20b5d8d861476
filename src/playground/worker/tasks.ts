import { check } from "../../api/check.js";
import type { Options } from "../../pipeline/options.js";
import type { Result } from "../../pipeline/run.js";
import type { ReportOptions } from "../../report/section.js";
import { taskOf, type Inputs } from "../inputs.js";
import { formulasOf, modelOf, optionsOf, otherOf } from "./arguments.js";

export type TaskResult = Result & { readonly value?: number | null };

interface TaskOptions extends Options, ReportOptions {
  readonly onResult?: (result: TaskResult) => void;
}

/** Calls the library as the page's task asks. `onResult` gets each result, as early as it can be had. */
export async function runTask(inputs: Inputs, further: TaskOptions): Promise<{ report?: string }> {
  const options = { ...optionsOf(inputs), ...further };
  const task = taskOf(inputs);
  if (task === "check") return check(modelOf(inputs), formulasOf(inputs), options);
  const outcome =
    task === "solve"
      ? await (await import("../../api/solve.js")).solve(modelOf(inputs), options)
      : await (await import("../../api/compare.js")).compare(modelOf(inputs), otherOf(inputs), options);
  for (const result of outcome.results) further.onResult?.(result);
  return outcome;
}

/** The option that picks the result which the page shows. */
export function chosen(inputs: Inputs): { only?: string } {
  return ["solve", "compare"].includes(taskOf(inputs)) ? {} : { only: String(Number(inputs.result) + 1) };
}
