import type { EngineEntry } from "../engine.js";
import { explicitEngine } from "../explicit/engine.js";
import { byWeights, needsWeights } from "./formula.js";

export const WEIGHTED: EngineEntry = {
  name: "weighted",
  refusal({ formula }, options) {
    if (formula.logic !== "wctl") return "logics other than weighted CTL";
    return needsWeights(formula, options, false) ? undefined : "bounds that are to be unfolded into equations";
  },
  share: () => 1,
  subsumes: "explicit",
  takesSolver: true,
  load: async (run) => explicitEngine(run, (formula) => byWeights(formula, run.options)),
};
