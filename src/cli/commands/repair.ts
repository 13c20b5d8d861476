import type { Command } from "commander";
import { InputError } from "../../../bes/base/errors.js";
import type { RepairOptions, RepairResult } from "../../api/repair.js";
import {
  addExamples,
  addFormulaFlags,
  addLimitFlags,
  addResultFlags,
  asOptions,
  formulaSpecs,
  repeated,
  type Flags,
} from "../flags.js";
import { finishWith } from "../results.js";

interface RepairFlags extends Flags, RepairOptions {
  readonly output?: string;
}

const FORMATS = ["aut", "json", "dot", "svg"] as const;

export function addRepair(program: Command): void {
  const command = program
    .command("repair")
    .description("find the fewest transitions to remove so that a formula holds")
    .argument("<model>", "a model, as for check; - is standard input")
    .argument("[formula-file]", "or give the formula with -e")
    .action(run);
  addFormulaFlags(command)
    .optionsGroup("Repair:")
    .option("--keep <action>", "never remove a step with this action (repeats)", repeated)
    .option("--clingo <path>", "an installed clingo to use in place of the built-in one");
  addResultFlags(command).option("-o, --output <file>", `save the repaired model as .${FORMATS.join(", .")}`);
  addExamples(addLimitFlags(command), "mubes repair examples/microwave.ks -e 'AG (started -> AF heat)' -o mended.json");
}

function describe({ holds, removed, minimal }: RepairResult): string[] {
  if (!removed) return holds === null ? [] : ["no removal of transitions makes the formula hold"];
  if (removed.length === 0) return ["the formula already holds"];
  const count = `${removed.length} transition${removed.length === 1 ? "" : "s"}`;
  return [
    `remove ${count}${minimal ? "" : " (not proved minimal)"}:`,
    ...removed.map(({ from, action, to }) => `  ${from} ${action ? `-${action}->` : "->"} ${to}`),
  ];
}

async function run(model: string, file: string | undefined, flags: RepairFlags): Promise<void> {
  const [{ repair }, { extensionOf }, { checkOutputs }, { save }] = await Promise.all([
    import("../../api/repair.js"),
    import("../../input/open.js"),
    import("../outputs.js"),
    import("../save.js"),
  ]);
  const { output } = flags;
  const to = FORMATS.find((format) => format === extensionOf(output ?? ""));
  if (output !== undefined && !to) {
    throw new InputError(`cannot write ${output}; expected a file that ends in .${FORMATS.join(", .")}`);
  }
  await checkOutputs([[output, to ?? ""]], [model, file, flags.data]);
  const formulas = formulaSpecs(file === undefined ? [] : [file], flags);
  const { results, repaired } = await repair(model, formulas, { ...asOptions(flags), to });
  if (repaired) await save(output, repaired);
  finishWith(results[0], flags, describe(results[0]));
}
