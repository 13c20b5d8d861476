import { check } from "../../api/check.js";
import type { SatResult } from "../../api/sat.js";
import type { Options } from "../../pipeline/options.js";
import { Run, type Result } from "../../pipeline/run.js";
import { loadSubject } from "../../pipeline/subject.js";
import type { ReportOptions } from "../../report/section.js";
import { taskOf, type Inputs } from "../inputs.js";
import { formulasOf, modelOf, optionsOf, otherOf } from "./arguments.js";

export type TaskResult = Result & Pick<SatResult, "conflict"> & { readonly value?: number | null };

interface TaskOptions extends Options, ReportOptions {
  readonly onResult?: (result: TaskResult) => void;
}

/** Calls the library as the page's task asks. `onResult` gets each result, as early as it can be had. */
export async function runTask(inputs: Inputs, { onResult, ...further }: TaskOptions): Promise<{ report?: string }> {
  const options = { ...optionsOf(inputs), ...further };
  const [model, formulas] = [modelOf(inputs), formulasOf(inputs)];
  const announced = <Outcome extends { results: readonly TaskResult[] }>(outcome: Outcome): Outcome => {
    for (const result of outcome.results) onResult?.(result);
    return outcome;
  };
  switch (taskOf(inputs)) {
    case "check":
      return check(model, formulas, { ...options, onResult });
    case "solve":
      return announced(await (await import("../../api/solve.js")).solve(model, options));
    case "compare":
      return announced(await (await import("../../api/compare.js")).compare(model, otherOf(inputs), options));
    case "sat":
      await (await import("../../api/sat.js")).sat(formulas, { ...options, onResult });
      return {};
    case "repair": {
      const { repair } = await import("../../api/repair.js");
      const count = (await loadSubject(model, formulas, new Run(options))).formulas.length;
      // With no formula, the one call says what is missing.
      for (let number = 1; number <= Math.max(count, 1); number++)
        announced(await repair(model, formulas, { ...options, only: count > 1 ? String(number) : undefined }));
      return {};
    }
  }
}
