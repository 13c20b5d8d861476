import type { Command } from "commander";
import type { Approximation } from "../../api/solve.js";
import {
  addExamples,
  addLimitFlags,
  addResultFlags,
  addSolverFlags,
  asOptions,
  MIN_PARITY,
  positiveInteger,
  type Flags,
} from "../flags.js";
import { finishWith } from "../results.js";

interface SolveFlags extends Flags {
  readonly solution?: string;
  readonly report?: string;
  readonly trace?: boolean;
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve a Boolean equation system or a parity game")
    .argument("<file>", ".bes or .pg; - is standard input")
    .option("--format <name>", "bes or pg, where the extension does not tell")
    .option(...MIN_PARITY)
    .option("--strict", "make any warning about the input an error")
    .action(run);
  addResultFlags(addSolverFlags(command))
    .option("--states", "list the true variables, or the vertices that Even wins")
    .option("--explain", "print how the winner plays from the initial variable")
    .option("--report <file>", "write an HTML page")
    .option("--solution <file>", "save the values and strategies in PGSolver's paritysol form")
    .option("--jobs <n>", "1 keeps the solver to one thread", positiveInteger)
    .option("--trace", "print the approximations of a small system");
  addExamples(addLimitFlags(command), "mubes solve examples/trap.bes --solver asp --states");
}

async function run(file: string, flags: SolveFlags): Promise<void> {
  const { solve } = await import("../../api/solve.js");
  const saving = (flags.solution ?? flags.report) === undefined ? undefined : await import("../save.js");
  if (saving)
    await (
      await import("../outputs.js")
    ).checkOutputs(
      [
        [flags.solution, "sol"],
        [flags.report, "html"],
      ],
      [file],
    );
  const { results, solution, report } = await solve(file, {
    ...asOptions(flags),
    solution: flags.solution !== undefined,
    report: flags.report !== undefined,
  });
  const [result] = results;
  const play = result.trace ? (await import("../../evidence/text.js")).explanationLines(result.trace) : [];
  finishWith(result, flags, [...(result.approximations ?? []).map(approximationLine), ...play]);
  if (report) await saving?.save(flags.report, [report]);
  if (solution) await saving?.save(flags.solution, solution);
}

function approximationLine({ nesting, sign, iteration, stable, values }: Approximation): string {
  const assignment = values.map(([name, value]) => `${name}=${Number(value)}`).join(" ");
  return `${"  ".repeat(nesting)}${sign} ${iteration}: ${assignment}${stable ? " (fixpoint)" : ""}`;
}
