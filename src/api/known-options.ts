import type { OptionName } from "../pipeline/option-names.js";
import type { CheckOptions } from "./check.js";
import type { CompareOptions } from "./compare.js";
import type { ExportOptions } from "./export.js";
import type { GenerateOptions } from "./generate.js";
import type { SatOptions } from "./sat.js";
import type { InfoOptions } from "./info.js";
import type { RepairOptions } from "./repair.js";
import type { SolveOptions } from "./solve.js";
import type { StableOptions } from "./stable.js";

type Listed<Name extends OptionName> = Name;

/** Fails to compile if a function has an option that would be reported as unknown. */
export type KnownOption = Listed<
  | keyof CheckOptions
  | keyof CompareOptions
  | keyof ExportOptions
  | keyof GenerateOptions
  | keyof SatOptions
  | keyof InfoOptions
  | keyof RepairOptions
  | keyof SolveOptions
  | keyof StableOptions
>;
