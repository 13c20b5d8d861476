import type { Formula } from "../../../translate/formula/formula.js";
import { boundOf, subformulas } from "../../../translate/logics/path/structure.js";
import { STEPS_IN_LARGE_BOUND } from "../../../translate/logics/weighted/until.js";
import type { Options } from "../../pipeline/options.js";

/** False where the bounds are better unfolded into equations: on request, for an export, and for clingo. */
export function needsWeights({ logic, path }: Formula, options: Options, isExported: boolean): boolean {
  if (logic !== "wctl" || !path) return false;
  const bounds = [...subformulas(path.tree)].flatMap((part) => boundOf(part) ?? []);
  if (bounds.includes("?")) return true;
  if (options.encoding) return options.encoding === "symbolic";
  if (isExported) return false;
  const usesClingo = typeof options.solver === "string" && options.solver.startsWith("asp");
  return !usesClingo || bounds.some((bound) => Number(bound) > STEPS_IN_LARGE_BOUND);
}

/** The formula with its bounded operators decided by least weights (Jensen, Larsen, Srba and Oestergaard). */
export function byWeights(formula: Formula, { solver = "auto" }: Options): Formula {
  const { path } = formula;
  if (!path) return formula;
  return {
    ...formula,
    translate: async (model, context) =>
      (await import("./translate.js")).translateByWeights(
        { ...formula, path },
        model,
        context,
        typeof solver === "string" ? solver : "custom",
      ),
  };
}
