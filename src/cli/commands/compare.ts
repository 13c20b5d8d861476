import type { Command } from "commander";
import {
  addEngineFlag,
  addExamples,
  addLimitFlags,
  addModelFlags,
  addResultFlags,
  addSolverFlags,
  asOptions,
  tolerate,
  type Flags,
} from "../flags.js";
import { finishWith } from "../results.js";

export function addSideFlags(command: Command): Command {
  return command
    .optionsGroup("Input:")
    .option("--left-process <name>", "as --process, for the left of two models")
    .option("--right-process <name>", "as --process, for the right of two models");
}

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("decide whether two models are bisimilar, or one simulates the other")
    .argument("<left>", "a model in any format; - is standard input")
    .argument("<right>", "another model")
    .option(
      "--relation <name>",
      "strong (default), weak or branching bisimilarity, or simulation: RIGHT simulates LEFT",
    )
    .option("--report <file>", "write an HTML page")
    .action(run);
  tolerate(addSideFlags(addModelFlags(command)), "--explain");
  addExamples(
    addLimitFlags(addResultFlags(addSolverFlags(addEngineFlag(command, "explicit or refinement")))),
    "mubes compare examples/compare/late.ks examples/compare/early.ks",
  );
}

async function run(left: string, right: string, flags: Flags & { readonly report?: string }): Promise<void> {
  const { compare } = await import("../../api/compare.js");
  const saving = flags.report === undefined ? undefined : await import("../save.js");
  if (saving) await (await import("../outputs.js")).checkOutputs([[flags.report, "html"]], [left, right]);
  const {
    results: [result],
    report,
  } = await compare(left, right, { ...asOptions(flags), report: saving !== undefined });
  const { formula, holdsIn } = result;
  const [yes, no] = holdsIn === "left" ? ["left", "right"] : ["right", "left"];
  finishWith(
    result,
    flags,
    formula === undefined ? [] : [`this holds in the ${yes} model, but not in the ${no}:`, formula],
  );
  if (report) await saving?.save(flags.report, [report]);
}
