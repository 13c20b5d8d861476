import type { Command } from "commander";
import { addExamples, addLimitFlags, addResultFlags, asOptions, MIN_PARITY, tolerate, type Flags } from "../flags.js";
import { finishWith } from "../results.js";

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("check a solution and its strategies, without solving")
    .argument("<file>", ".bes or .pg; - is standard input")
    .argument("<solution>", "in PGSolver's paritysol form, from mubes or another solver")
    .option("--format <name>", "bes or pg, where the extension does not tell")
    .option(...MIN_PARITY)
    .option("--strict", "make any warning about the input an error")
    .action(run);
  tolerate(command, "--solver <name>", "--certify", "--explain");
  addExamples(addLimitFlags(addResultFlags(command)), "mubes verify examples/trap.bes examples/trap-all-true.sol");
}

async function run(file: string, solution: string, flags: Flags): Promise<void> {
  const { verify } = await import("../../api/verify.js");
  const [result] = (await verify(file, solution, asOptions(flags))).results;
  finishWith(result, flags, result.fault ? [result.fault.message] : []);
}
