import type { Formula } from "../../../translate/formula/formula.js";
import { isConnective, subformulas } from "../../../translate/logics/path/structure.js";
import type { Options } from "../../pipeline/options.js";

const ITERATED = ["UA", "FA", "GE", "GFA", "FGE"];

/** True if no solver is named, and an operator that can be iterated backwards is asked in every state. */
export function gainsByIteration({ logic, path }: Formula, { solver = "auto", states }: Options): boolean {
  if (logic !== "sync" || !path || solver !== "auto") return false;
  const outermost = new Set(states ? [] : subformulas(path.tree, isConnective));
  return [...subformulas(path.tree)].some((part) => ITERATED.includes(part.kind) && !outermost.has(part));
}

/** The formula with such operators decided by one backward iteration each, where that ends soon. */
export function byIteration(formula: Formula): Formula {
  const { path } = formula;
  if (!path) return formula;
  return {
    ...formula,
    async translate(model, context) {
      const { translateSync } = await import("../../../translate/logics/sync/index.js");
      const { answerBackwards } = await import("./backwards.js");
      return translateSync({ ...formula, path }, model, context, (question, staged, { place }) => {
        const answers =
          question.kind === "UE"
            ? undefined
            : answerBackwards(question, staged.model, staged.everyState, context.budget);
        if (answers && context.options.certify) {
          const message = "this operator is decided without equations, so --certify does not check it; name a --solver";
          context.notes.note(message, place);
        }
        return answers;
      });
    },
  };
}
