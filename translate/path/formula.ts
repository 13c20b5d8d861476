import { LIMITS } from "../../bes/support/budget.js";
import type { Formula, LogicName } from "../formula.js";
import type { DeadlockMode } from "../model/model.js";
import { classify } from "./fragment.js";
import { printPath } from "./print.js";
import { checkNesting } from "./structure.js";
import type { PathFormula } from "./tree.js";

export interface PathSettings {
  readonly name?: string;
  /** As the user wrote it. Without it, the tree is printed. */
  readonly text?: string;
  readonly maxNesting?: number;
  /** The fragment that the tree must lie in. Without it, the tree decides. */
  readonly logic?: Exclude<LogicName, "mu">;
  /** What the formula's own language prescribes. It yields to `--deadlocks`, and overrides the model's rule. */
  readonly deadlocks?: DeadlockMode;
}

export interface PathLogicFormula extends Formula {
  /** A state formula: a path formula has been put under `A`. */
  readonly tree: PathFormula;
  readonly settings: PathSettings;
}

/** Throws an InputError if the tree is nested too deeply or lies outside the logic named. */
export function pathFormula(written: PathFormula, settings: PathSettings = {}): PathLogicFormula {
  checkNesting(written, settings.maxNesting ?? LIMITS.maxNesting.standard);
  const { tree, logic } = classify(written, settings.logic);
  const text = settings.text ?? printPath(written);
  const query = { tree, logic, linear: logic === "ltl" || tree !== written };
  return {
    name: settings.name ?? text,
    text,
    logic,
    tree,
    settings,
    async translate(model, context) {
      const deadlocks = context.options.deadlocks ?? settings.deadlocks ?? model.pathRules?.deadlocks ?? "loop";
      if (logic === "wctl") {
        return (await import("../weighted/index.js")).translateWeighted(tree, model, deadlocks, context);
      }
      if (logic === "sync") return (await import("../sync/index.js")).translateSync(tree, model, deadlocks, context);
      return (await import("./translate.js")).translatePath(query, model, deadlocks, context);
    },
  };
}
