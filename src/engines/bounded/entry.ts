import type { Options } from "../../pipeline/options.js";
import type { EngineEntry, Question } from "../engine.js";

function refusal({ file, formula }: Question, options: Options): string | undefined {
  if (!file.symbolic) return "models other than SMV files and Petri nets";
  if (!formula.path || !["ctl", "ltl", "ctlstar"].includes(formula.logic))
    return "logics other than LTL and parts of CTL and CTL*";
  return options.states ? "--states" : undefined;
}

export const BOUNDED: EngineEntry = {
  name: "bounded",
  refusal,
  // This is for writing the programs and for short calls. A long one goes on in clingo's own thread.
  share: () => 0.5,
  isIncomplete: true,
  load: async (run) => (await import("./engine.js")).boundedEngine(run),
};
