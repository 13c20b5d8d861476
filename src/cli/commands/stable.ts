import type { Command } from "commander";
import { printable } from "../../../bes/base/printable.js";
import type { StableModel, StableOptions } from "../../api/stable.js";
import {
  addExamples,
  addFormulaFlags,
  formulaSpecs,
  addLimitFlags,
  addResultFlags,
  asOptions,
  MIN_PARITY,
  positiveInteger,
  type Flags,
} from "../flags.js";
import { finishWith } from "../results.js";
import { print, printJson, table } from "../terminal.js";

export function addStable(program: Command): void {
  const command = program
    .command("stable")
    .description("list the stable models of a small system's logic program, and mark the preferred one")
    .argument("<file>", ".bes, .pg or a model; - is standard input")
    .argument("[formula-file]", "for a model; or give the formula with -e")
    .option(...MIN_PARITY)
    .option("--clingo <path>", "an installed clingo to use in place of the built-in one")
    .action(run);
  addLimitFlags(addResultFlags(addFormulaFlags(command))).option(
    "--max-models <n>",
    "models to list (default: 100)",
    positiveInteger,
  );
  addExamples(command, "mubes stable examples/trap.bes", "mubes stable examples/microwave.ks -e 'G F heat'");
}

function describe({ atoms, trueVariables, loses }: StableModel, index: number): string[] {
  const standing = loses
    ? `loses at level ${loses.level} (${loses.sign}), where the preferred choice leaves out ${loses.atoms.join(", ")}`
    : "preferred";
  return [
    `model ${index + 1}: ${standing}`,
    `  atoms: {${atoms.join(", ")}}`,
    `  true variables: {${trueVariables.join(", ")}}`,
  ];
}

/** A listing, not a check: its exit status is 0 whatever the verdict. */
async function run(file: string, formulaFile: string | undefined, flags: Flags & StableOptions): Promise<void> {
  const { stableModels } = await import("../../api/stable.js");
  const formula = formulaSpecs(formulaFile === undefined ? [] : [formulaFile], flags);
  const [result] = (await stableModels(file, { ...asOptions(flags), formula })).results;
  if (!result.models) return finishWith(result, flags);
  if (flags.json) return printJson({ results: [result] });
  for (const line of result.models.flatMap(describe)) print(`${printable(line)}\n`);
  print(`verdict: ${result.holds}\n`);
  if (flags.stats) print(table(Object.entries(result.stats).map(([name, figure]) => [name, String(figure)])));
}
