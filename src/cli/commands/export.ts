import { Option, type Command } from "commander";
import { InputError } from "../../../bes/base/errors.js";
import type { CompareOptions } from "../../api/compare.js";
import type { ExportOptions } from "../../api/export.js";
import {
  addExamples,
  addFormulaFlags,
  addLimitFlags,
  asOptions,
  BOUND,
  MIN_PARITY,
  tolerate,
  type Flags,
} from "../flags.js";
import { addSideFlags } from "./compare.js";
import { addGameFlags } from "./sat.js";

interface ExportFlags extends Flags, Partial<ExportOptions>, CompareOptions {
  readonly output?: string;
}

export function addExport(program: Command): void {
  const formats = ["bes", "pg", "lp", "asp", "asp-nonground", "dot", "svg", "hoa", "mcf", "aut", "json"];
  const command = program
    .command("export")
    .description("write the equation system, its logic program, the model, or a formula's automata")
    .argument("[inputs...]", "the inputs of check or solve; a formula alone will do for mcf, hoa, dot and svg")
    .addOption(new Option("--to <format>", "what to write; by default as the extension of -o says").choices(formats))
    .addOption(new Option("--of <subject>", "what dot and svg draw").choices(["system", "model", "formula"]))
    .option("--relation <name>", "write the equations that compare two models by this relation")
    .option("--engine <name>", "bounded, with --to asp and --bound: write the unrolled model")
    .option(...BOUND)
    .option(...MIN_PARITY)
    .option("-o, --output <file>", "write here, not to standard output; .gz packs it")
    .option("--json", "print one JSON object, with the text or the file's name")
    .action(run);
  tolerate(command, "--solver <name>", "--certify", "--stats");
  addExamples(
    addLimitFlags(addGameFlags(addSideFlags(addFormulaFlags(command)))),
    "mubes export examples/abp.aut examples/abp-fair.mcf --to bes -o abp.bes",
    "mubes export examples/trap.bes --to asp | clingo",
    "mubes export -e 'G (request -> F grant)' --to hoa",
  );
}

async function run(files: string[], flags: ExportFlags): Promise<void> {
  const [{ exportAs }, { splitInputs }, { checkOutputs, formatFor }, { deliver }] = await Promise.all([
    import("../../api/export.js"),
    import("../inputs.js"),
    import("../outputs.js"),
    import("../save.js"),
  ]);
  const to = flags.to ?? formatFor(flags.output);
  if (!to) throw new InputError("expected --to FORMAT, or -o with a file whose extension tells the format");
  await checkOutputs([[flags.output, to.replace("-nonground", "")]], [...files, flags.data]);
  const options = { ...asOptions(flags), to };
  if (flags.relation === undefined) return deliver(await exportAs(...splitInputs(files, flags), options), flags);
  if (files.length !== 2 || flags.expr) throw new InputError("--relation takes two models, and no formula");
  const { exportComparison } = await import("../../api/compare.js");
  await deliver(await exportComparison(files[0], files[1], options), flags);
}
