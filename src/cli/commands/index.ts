import type { Command } from "commander";
import { addCheck } from "./check.js";
import { addCompare } from "./compare.js";
import { addExperiment } from "./experiment.js";
import { addExport } from "./export.js";
import { addGenerate } from "./generate.js";
import { addInfo } from "./info.js";
import { addPlayground } from "./playground.js";
import { addSat } from "./sat.js";
import { addRepair } from "./repair.js";
import { addSolve } from "./solve.js";
import { addSolvers } from "./solvers.js";
import { addStable } from "./stable.js";
import { addVerify } from "./verify.js";

/** In the order of the help. A command loads its work only when it runs. */
export const COMMANDS: ReadonlyMap<string, (program: Command) => void> = new Map([
  ["check", addCheck],
  ["solve", addSolve],
  ["sat", addSat],
  ["export", addExport],
  ["info", addInfo],
  ["compare", addCompare],
  ["repair", addRepair],
  ["verify", addVerify],
  ["stable", addStable],
  ["solvers", addSolvers],
  ["generate", addGenerate],
  ["experiment", addExperiment],
  ["playground", addPlayground],
]);
