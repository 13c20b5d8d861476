import type { Command } from "commander";
import { addCheck } from "./check.js";
import { addSolve } from "./solve.js";

/** In the order of the help. A command loads its work only when it runs. */
export const COMMANDS: readonly ((program: Command) => void)[] = [addCheck, addSolve];
