import type { Command } from "commander";
import { abridged } from "../../../bes/support/printable.js";
import type { CheckResult } from "../../check.js";
import {
  addExamples,
  addFormulaFlags,
  addLimitFlags,
  addResultFlags,
  addSolverFlags,
  asOptions,
  formulaSpecs,
  type Flags,
} from "../flags.js";
import { printResult, recordStatus, reportStop } from "../results.js";
import { print, printJson } from "../terminal.js";

interface CheckFlags extends Flags {
  readonly mcc?: boolean;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("decide formulas on a model; with no formula, those inside the model's file")
    .argument("<model>", ".aut, .json, .ks, .smv, .pnml, .ccs, .wccs, .wks or .wkp; - is standard input")
    .argument("[formulas...]", ".mcf, .ctl, .ltl, .ctlstar, .mctl, .wctl, or the Model Checking Contest's .xml")
    .action(run);
  addResultFlags(addSolverFlags(addFormulaFlags(command)))
    .option("--states", "list the reachable states in which each formula holds")
    .option("--mcc", "print the Model Checking Contest's FORMULA lines");
  addExamples(addLimitFlags(command), "mubes check examples/abp.aut examples/abp-fair.mcf");
}

async function run(model: string, files: string[], flags: CheckFlags): Promise<void> {
  const { check } = await import("../../check.js");
  const onResult = (result: CheckResult, total: number): void => {
    recordStatus(result);
    if (flags.mcc) print(contestLine(result));
    else if (!flags.json) printResult(result, flags, total === 1, details(result));
    reportStop(result, total === 1);
  };
  const { results } = await check(model, formulaSpecs(files, flags), { ...asOptions(flags), onResult });
  if (flags.json) printJson({ results });
}

function details({ value }: CheckResult): string[] {
  return value === undefined ? [] : [`least bound: ${value ?? "none"}`];
}

function contestLine({ name, holds }: CheckResult): string {
  const answer = holds === null ? "CANNOT_COMPUTE" : `${holds ? "TRUE" : "FALSE"} TECHNIQUES EXPLICIT`;
  return `FORMULA ${abridged(name, Infinity)} ${answer}\n`;
}
