export { InputError, LimitError, type Place } from "../bes/support/errors.js";
export { check, type CheckOptions, type CheckResult } from "./check.js";
export type { InputSpec } from "./input/open.js";
export type { FormulaSpec } from "./pipeline/formulas.js";
export type { ModelSpec } from "./pipeline/load.js";
export type { Note, Options } from "./pipeline/options.js";
export type { Outcome, Result } from "./pipeline/run.js";
export { solve, type SolveOptions, type SolveResult } from "./solve.js";
