import type { ModelFile } from "../../../translate/languages/format.js";
import type { EngineEntry } from "../engine.js";

export function symbolicRefusal(file: ModelFile): string | undefined {
  return file.symbolic ? undefined : "models other than SMV files and Petri nets";
}

export const SYMBOLIC: EngineEntry = {
  name: "symbolic",
  refusal({ file, formula }, options) {
    if (!file.symbolic) return symbolicRefusal(file);
    if (!formula.compile) return "weighted CTL, CTL+Sync or queries for a number";
    if (formula.needsLabels && file.symbolic.kind !== "net") return "formulas with data on SMV models";
    if (formula.initial) return "formulas that name their own start";
    return options.states ? "--states" : undefined;
  },
  // An SMV model that enumeration does not finish at once is mostly one for diagrams.
  share: ({ file }) => (file.symbolic?.kind === "circuit" ? 3 : 1),
  load: async (run) => (await import("./engine.js")).symbolicEngine(run),
};
