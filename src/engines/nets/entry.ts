import type { Options } from "../../pipeline/options.js";
import type { EngineEntry, Question } from "../engine.js";

/** Diagrams and unrolling seldom get far on a net with more transitions, so this engine's share grows with them. */
const TRANSITIONS_PER_SHARE = 2000;
const MAX_SHARE = 4;

function share({ file: { symbolic } }: Question): number {
  const transitions = symbolic?.kind === "net" ? symbolic.net.transitions.length : 0;
  return Math.min(MAX_SHARE, Math.max(1, transitions / TRANSITIONS_PER_SHARE));
}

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
  share,
  subsumes: "explicit",
  load: async (run) => (await import("./engine.js")).netsEngine(run),
};
