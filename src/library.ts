// The library as it also runs in a browser. index.ts adds what needs Node.
export {
  heaviest,
  OrderedSolver,
  WEIGHTS,
  type DependencyGraph,
  type EdgeFunction,
  type EdgeWriter,
  type Operands,
  type OrderedDomain,
} from "../bes/ordered/index.js";
export { InputError, LimitError, type Place } from "../bes/base/errors.js";
export { check, type CheckOptions, type CheckOutcome, type CheckResult } from "./api/check.js";
export { compare, exportComparison, type CompareOptions, type CompareResult, type Relation } from "./api/compare.js";
export { explanationLines, type Explanation } from "./evidence/text.js";
export type { Annotation, Annotation as Remark } from "./evidence/annotation.js";
export type { Trace, TraceStep } from "./evidence/trace.js";
export { exportAs, type ExportFormat, type ExportOptions } from "./api/export.js";
export { generate, type GenerateOptions } from "./api/generate.js";
export { info, type Info } from "./api/info.js";
export type { InputSpec } from "./input/open.js";
export { defineModel, type CustomModel, type ModelDefinition, type Successor } from "../translate/languages/defined.js";
export type { FormulaSpec } from "./pipeline/formulas.js";
export type { ModelSpec } from "./pipeline/load.js";
export type { Note, Options } from "./pipeline/options.js";
export type { Outcome, Result } from "./pipeline/run.js";
export { solvers } from "./pipeline/solving.js";
export { sat, type SatModel, type SatOptions, type SatOutcome, type SatResult } from "./api/sat.js";
export { solve, type SolveOptions, type SolveOutcome, type SolveResult } from "./api/solve.js";
export { repair, type RemovedStep, type RepairOptions, type RepairOutcome, type RepairResult } from "./api/repair.js";
export { stableModels, type StableModel, type StableOptions, type StableResult } from "./api/stable.js";
export { verify, type VerifyResult } from "./api/verify.js";
export { parseFormula, printFormula, type FormulaTree } from "./api/formulas.js";
export { readSystem, systemOf } from "./api/systems.js";
export { buildSystem, targetsOf, type Equation, type NamedSystem } from "../bes/named-system.js";
export type { Solution, SolveContext } from "../bes/solver.js";
export type { CustomSolver as Solver } from "../bes/solvers/custom.js";
export { Attractors, withPreprocessing } from "../bes/solvers/toolkit.js";
export type { EquationSystem } from "../bes/system.js";
