import type { Command } from "commander";
import { LimitError } from "../../../bes/base/errors.js";
import { abridged } from "../../../bes/base/printable.js";
import type { CheckOptions, CheckResult } from "../../api/check.js";
import { extensionOf } from "../../input/open.js";
import {
  addEngineFlag,
  addOrderFlag,
  addExamples,
  addFormulaFlags,
  addLimitFlags,
  addResultFlags,
  addSolverFlags,
  asOptions,
  BOUND,
  formulaSpecs,
  positiveInteger,
  readShard,
  type Flags,
} from "../flags.js";
import { printResult, recordStatus, reportStop } from "../results.js";
import { print, printJson, printMessage } from "../terminal.js";

interface CheckFlags extends Flags {
  readonly shard?: CheckOptions["shard"];
  readonly mcc?: boolean;
  readonly explain?: boolean;
  readonly evidence?: string;
  readonly report?: string;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("decide formulas on a model; with no formula, those inside the model's file")
    .argument("<model>", ".aut, .json, .ks, .smv, .pnml, .ccs, .wccs, .wks or .wkp; - is standard input")
    .argument("[formulas...]", ".mcf, .ctl, .ltl, .ctlstar, .mctl, .wctl, or the Model Checking Contest's .xml")
    .action(run);
  addOrderFlag(addEngineFlag(addFormulaFlags(command), "explicit, symbolic, bounded, nets, weighted or sync")).option(
    ...BOUND,
  );
  addResultFlags(addSolverFlags(command))
    .option("--states", "list the reachable states in which each formula holds")
    .option("--explain", "print the witness or counterexample")
    .option("--evidence <file>", "save the part of the model that decides, as .aut, .json, .dot or .svg")
    .option("--report <file>", "write an HTML page")
    .option("--mcc", "print the Model Checking Contest's FORMULA lines")
    .optionsGroup("Many formulas:")
    .option("--jobs <n>", "threads over which to spread the formulas (default: 1)", positiveInteger)
    .option("--shard <I/N>", "check only every N-th formula, from the I-th on", readShard);
  addExamples(
    addLimitFlags(command),
    "mubes check examples/abp.aut examples/abp-fair.mcf",
    "mubes check examples/microwave.ks -e 'AG (started -> AF heat)' --explain",
    "mubes check examples/microwave.ks -e 'G F close' --report report.html",
  );
}

async function run(model: string, files: string[], flags: CheckFlags): Promise<void> {
  const { check } = await import("../../api/check.js");
  const saving = flags.evidence !== undefined || flags.report !== undefined ? await import("../save.js") : undefined;
  const evidenceFormat = flags.evidence && extensionOf(flags.evidence);
  if (saving) {
    const { checkOutputs } = await import("../outputs.js");
    await checkOutputs(
      [
        [flags.evidence, evidenceFormat ?? ""],
        [flags.report, "html"],
      ],
      [model, ...files, flags.data],
    );
  }
  const explain = flags.explain ? (await import("../../evidence/text.js")).explanationLines : undefined;
  const results: CheckResult[] = [];
  const onResult = (result: CheckResult, total: number): void => {
    const { value, trace, reason } = result;
    const details = [
      ...(value === undefined ? [] : [`least bound: ${value ?? "none"}`]),
      ...((trace && explain?.(trace)) ?? []),
      ...(reason === undefined ? [] : [`No ${result.holds ? "witness" : "counterexample"} to show: ${reason}`]),
    ];
    const isAlone = total === 1 && !flags.shard;
    recordStatus(result);
    // The verdicts are out before the evidence is written, which may fail.
    const isLast = results.push(result) === total;
    if (flags.json && isLast) printJson({ results });
    if (!flags.json && flags.mcc) print(contestLine(result));
    else if (!flags.json) printResult(result, flags, isAlone, details);
    reportStop(result, isAlone);
  };
  const { evidence, report, stopped } = await check(model, formulaSpecs(files, flags), {
    ...asOptions(flags),
    evidence: evidenceFormat,
    report: flags.report !== undefined,
    onResult,
  } as CheckOptions);
  if (flags.json && results.length === 0) printJson({ results });
  if (report) await saving?.save(flags.report, [report]);
  if (evidence) await saving?.save(flags.evidence, evidence);
  if (stopped !== undefined) throw new LimitError(stopped);
  if (!flags.explain && !flags.mcc && !saving && results.some(({ holds }) => holds === false)) {
    printMessage("note", "--explain shows the counterexample");
  }
}

/** The contest's words, for the engines that do not enumerate. */
const CONTEST_TECHNIQUES: Partial<Record<string, string>> = { symbolic: "DECISION_DIAGRAMS", bounded: "SAT_SMT" };

function contestLine({ name, holds, value, stats }: CheckResult): string {
  const technique = CONTEST_TECHNIQUES[String(stats.engine)] ?? "EXPLICIT";
  const answer = holds === null ? "CANNOT_COMPUTE" : `${value ?? (holds ? "TRUE" : "FALSE")} TECHNIQUES ${technique}`;
  return `FORMULA ${abridged(name, Infinity)} ${answer}\n`;
}
