import { Option, type Command } from "commander";
import type { ExportOptions } from "../../export.js";
import { addExamples, addFormulaFlags, addLimitFlags, asOptions, type Flags } from "../flags.js";

interface ExportFlags extends Flags, ExportOptions {
  readonly output?: string;
}

export function addExport(program: Command): void {
  const formats = ["bes", "pg", "lp", "asp", "dot", "svg", "hoa", "mcf", "aut", "json"];
  const command = program
    .command("export")
    .description("write the equation system, its logic program, the model, or a formula's automata")
    .argument("[inputs...]", "the inputs of check or solve; a formula alone will do for mcf, hoa, dot and svg")
    .addOption(new Option("--to <format>", "what to write").choices(formats).makeOptionMandatory())
    .addOption(new Option("--of <subject>", "what dot and svg draw").choices(["system", "model", "formula"]))
    .option("-o, --output <file>", "write here, not to standard output")
    .action(run);
  addExamples(
    addLimitFlags(addFormulaFlags(command)),
    "mubes export examples/abp.aut examples/abp-fair.mcf --to bes -o abp.bes",
    "mubes export examples/trap.bes --to asp | clingo",
    "mubes export -e 'G (request -> F grant)' --to hoa",
  );
}

async function run(files: string[], flags: ExportFlags): Promise<void> {
  const [{ exportAs }, { splitInputs }, { refuseToOverwrite, save }] = await Promise.all([
    import("../../export.js"),
    import("../inputs.js"),
    import("../save.js"),
  ]);
  await refuseToOverwrite([flags.output], files);
  await save(flags.output, await exportAs(...splitInputs(files, flags), asOptions(flags)));
}
