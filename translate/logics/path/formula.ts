import { LIMITS } from "../../../bes/base/budget.js";
import type { Formula, FormulaDepth, LogicName, TranslationOptions } from "../../formula/formula.js";
import type { DeadlockMode, Model } from "../../model/model.js";
import { classify, liesIn } from "./fragment.js";
import { printPath } from "./print.js";
import { checkNesting, isTemporal, operandsOf } from "./structure.js";
import type { PathFormula } from "./tree.js";

export interface PathSettings {
  readonly name?: string;
  /** As the user wrote it. Without it, the tree is printed. */
  readonly text?: string;
  readonly maxNesting?: number;
  /** The fragment that the tree must lie in. Without it, the tree decides. */
  readonly logic?: Exclude<LogicName, "mu">;
  readonly deadlocks?: DeadlockMode;
}

export interface PathLogicFormula extends Formula {
  /** A state formula: a path formula has been put under `A`. */
  readonly tree: PathFormula;
}

/** Throws an InputError if the tree is nested too deeply or lies outside the logic named. */
export function pathFormula(written: PathFormula, settings: PathSettings = {}): PathLogicFormula {
  checkNesting(written, settings.maxNesting ?? LIMITS.maxNesting.standard);
  const { tree, logic } = classify(written, settings.logic);
  const text = settings.text ?? printPath(written);
  const query = { tree, logic, linear: logic === "ltl" || tree !== written };
  const deadlocksFor = (options: TranslationOptions, model?: Model): DeadlockMode =>
    options.deadlocks ?? settings.deadlocks ?? model?.pathRules?.deadlocks ?? "loop";
  // Under mCTL*, the same text means something else.
  const isCtl = (): boolean => logic !== "mctlstar" && liesIn(tree, "ctl");
  return {
    name: settings.name ?? text,
    text,
    logic,
    tree,
    deadlocks: settings.deadlocks,
    async translate(model, context) {
      const deadlocks = deadlocksFor(context.options, model);
      if (logic === "wctl") {
        return (await import("../weighted/index.js")).translateWeighted(tree, model, deadlocks, context);
      }
      if (logic === "sync") return (await import("../sync/index.js")).translateSync(tree, model, deadlocks, context);
      return (await import("./translate.js")).translatePath(query, model, deadlocks, context);
    },
    async render(format, context) {
      const deadlocks = deadlocksFor(context.options, context.model);
      if (format !== "mcf")
        return (await import("./render/automata.js")).renderAutomata(query, format, deadlocks, context);
      return isCtl()
        ? (await import("./render/mcf.js")).renderMcf(query, deadlocks, context.model, context)
        : undefined;
    },
    ...(logic === "ctl" && { depth: () => ctlDepth(tree) }),
  };
}

/** No fixpoint of CTL mentions one further out. */
function ctlDepth(tree: PathFormula): FormulaDepth {
  const nestingOf = (part: PathFormula): number =>
    operandsOf(part).reduce((most, operand) => Math.max(most, nestingOf(operand)), 0) +
    Number(isTemporal(part) && part.kind !== "X");
  const nesting = nestingOf(tree);
  return { nesting, emersonLei: Math.min(nesting, 1), niwinski: Math.min(nesting, 1) };
}
