import type { Options } from "../../pipeline/options.js";
import type { EngineEntry, Question } from "../engine.js";
import { laterShare } from "./share.js";

function refusal({ file, formula }: Question, options: Options): string | undefined {
  if (file.symbolic?.kind !== "net") return "models other than Petri nets";
  if (!["ctl", "ltl", "ctlstar"].includes(formula.logic) || !(formula.path ?? formula.maximum))
    return "logics other than CTL, LTL and CTL*";
  if (options.reduction === false) return "--no-reduction";
  if (options.states) return "--states";
  if (options.fair?.length) return "--fair";
  if (options.automaton !== undefined) return "--automaton";
  return options.deadlocks === "error" ? "--deadlocks error" : undefined;
}

export const NETS: EngineEntry = {
  name: "nets",
  refusal,
  share: ({ file }) => Math.max(1, laterShare(file)),
  subsumes: "explicit",
  load: async (run) => (await import("./engine.js")).netsEngine(run),
};
