import type { Command } from "commander";
import { addExamples, addLimitFlags, addResultFlags, addSolverFlags, asOptions, type Flags } from "../flags.js";
import { finishWith } from "../results.js";

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve a Boolean equation system or a parity game")
    .argument("<file>", ".bes or .pg; - is standard input")
    .option("--format <name>", "bes or pg, where the extension does not tell")
    .action(run);
  addResultFlags(addSolverFlags(command)).option("--states", "list the true variables, or the vertices that Even wins");
  addExamples(addLimitFlags(command), "mubes solve examples/trap.bes --solver asp --states");
}

async function run(file: string, flags: Flags): Promise<void> {
  const { solve } = await import("../../solve.js");
  const [result] = (await solve(file, asOptions(flags))).results;
  finishWith(result, flags);
}
