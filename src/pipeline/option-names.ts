import { LIMITS, type LimitName } from "../../bes/base/budget.js";
import type { Notes } from "../../bes/base/errors.js";
import { nearestHint } from "../../bes/base/suggest.js";

/** Every option of the library's functions. api/known-options.ts has the compiler check that none is missing. */
const OPTION_NAMES = (
  [
    Object.keys(LIMITS) as LimitName[],
    ["format", "data", "process", "leftProcess", "rightProcess", "tau", "minParity", "strict"],
    ["logic", "only", "fair", "deadlocks", "automaton", "encoding", "reduction", "relation"],
    ["engine", "bound", "variableOrder", "solver", "preprocess", "order", "clingo", "certify", "jobs", "shard"],
    ["states", "values", "explain", "evidence", "report", "solution", "trace", "maxModels", "behaviour"],
    ["sat", "valid", "equivalent", "together", "keep", "formula", "to", "of", "depth", "seed"],
    ["timeout", "maxMemory", "signal", "onNote", "onProgress", "onResult", "onSection"],
  ] as const
).flat();

export type OptionName = (typeof OPTION_NAMES)[number];

/** A misspelt option would silently change the question. */
export function warnOfUnknownOptions(options: object, notes: Notes, known: readonly string[] = OPTION_NAMES): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const longer = known.find((each) => each.length > 3 && name.startsWith(each));
    notes.warn(`the option "${name}" is unknown, and has no effect${nearestHint(longer ?? name, known)}`);
  }
}
