import type { EngineEntry } from "../engine.js";
import { explicitEngine } from "../explicit/engine.js";
import { byIteration, gainsByIteration } from "./formula.js";

export const SYNC: EngineEntry = {
  name: "sync",
  refusal({ formula }, options) {
    if (formula.logic !== "sync") return "logics other than CTL+Sync";
    return options.engine === "sync" || gainsByIteration(formula, options)
      ? undefined
      : "a formula without inner UA or GFA";
  },
  share: () => 1,
  subsumes: "explicit",
  load: async (run) => explicitEngine(run, byIteration),
};
