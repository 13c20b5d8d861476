import { join } from "node:path";
import { InvalidArgumentError, type Command } from "commander";
import { printable } from "../../../bes/base/printable.js";
import type { ExperimentOptions } from "../../experiment/experiment.js";
import type { RunRecord } from "../../experiment/records.js";
import {
  addExamples,
  MIN_PARITY,
  positiveInteger,
  positiveNumber,
  readShard,
  repeated,
  wholeNumber,
} from "../flags.js";
import { EXIT } from "../results.js";
import { cleaningUpOnStop } from "../signals.js";
import { print, printError, printJson, printMessage, table } from "../terminal.js";

interface ExperimentFlags extends Omit<ExperimentOptions, "results"> {
  readonly output: string;
  readonly formula?: readonly string[];
  readonly merge?: boolean;
  readonly json?: boolean;
}

const LONGEST_RANGE = 10_000;

/** Reads `1,2,5` and `1..10`. */
function numberList(readNumber: (text: string) => number): (text: string) => number[] {
  return (text) =>
    text.split(",").flatMap((part) => {
      const [from, to = from, ...more] = part.split(/\.\.|(?<=\d)-/).map((bound) => readNumber(bound));
      if (to < from || to - from > LONGEST_RANGE || more.length > 0)
        throw new InvalidArgumentError("Expected a list such as 1,2,5 or 1..10.");
      return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
    });
}

const nameList = (text: string): string[] => text.split(",");

export function addExperiment(program: Command): void {
  const command = program
    .command("experiment")
    .description("run solvers over families or files, and write a table and plots; run it again to resume")
    .argument("<subjects...>", "families that `mubes generate` lists, or files; with --merge, results files")
    .option("--sizes <list>", "such as 100,1000 (default: 1000)", numberList(positiveInteger))
    .option("--depths <list>", "such as 1..10 (default: 2)", numberList(positiveInteger))
    .option("--seeds <list>", "for random families (default: 1)", numberList(wholeNumber))
    .option("--solver, --solvers <list>", "such as zielonka,asp,./mine.mjs (default: auto)", nameList)
    .option(
      "--external <name=command>",
      "another program; {game} and {solution} stand for its files (repeats)",
      repeated,
    )
    .option("--engine, --engines <list>", "for models, such as explicit,symbolic", nameList)
    .option("--clingo <path>", "an installed clingo to use in place of the built-in one")
    .option("--format <name>", "the files' format, where their extension does not tell")
    .option(...MIN_PARITY)
    .option(
      "-e, --formula <text>",
      "for models: a formula, or a family of them (repeats; default: game-formula)",
      repeated,
    )
    .option("--repeats <n>", "runs of each solver on each instance (default: 1)", positiveInteger)
    .option("--no-preprocess", "run the bare algorithms")
    .option("--timeout <seconds>", "for each run (default: 60)", positiveNumber)
    .option("--max-memory <megabytes>", "for each run (default: 4000)", positiveInteger)
    .option("--jobs <n>", "runs at a time (default: 1)", positiveInteger)
    .option("--shard <I/N>", "run only the I-th of N parts, into a results file of its own", readShard)
    .option("--merge", "join results files, and write their table and plots")
    .option("-o, --output <folder>", "where the results go", "experiment")
    .option("--json", "print the records as one JSON object")
    .action(run);
  addExamples(
    command,
    "mubes experiment random --depths 1..10 --solvers naive,zielonka,asp",
    "mubes experiment scheduler --sizes 4..10 --depths 3 -e some-path --solvers auto,local",
    "mubes experiment friedmann --sizes 5,10 --solvers zielonka --external 'oink=oink {game} {solution}'",
    "mubes experiment --merge experiment/shard-*.jsonl",
  );
}

async function run(subjects: string[], flags: ExperimentFlags): Promise<void> {
  const { experiment, mergeExperiments } = await import("../../experiment/experiment.js");
  const { instanceTitle, summaryRows } = await import("../../experiment/summary.js");
  const { contestantTitle } = await import("../../experiment/contestants.js");
  const { output, formula: formulas, merge, json, ...options } = flags;
  const { shard } = options;
  const results = join(output, shard ? `shard-${shard.index}-of-${shard.count}.jsonl` : "results.jsonl");
  const onRecord: ExperimentOptions["onRecord"] = (record, done, total) => {
    const { instance, status, milliseconds, message } = record;
    const outcome =
      status === "ok" ? `${milliseconds} ms` : [status, status !== "timeout" && message].filter(Boolean).join(": ");
    printError(
      `${printable(`[${done}/${total}] ${instanceTitle(instance)}, ${contestantTitle(record)}: ${outcome}`)}\n`,
    );
  };
  const children = new AbortController();
  const records = merge
    ? mergeExperiments(subjects, results)
    : await cleaningUpOnStop(
        () => children.abort(),
        () => experiment(subjects, { ...options, formulas, results, onRecord, signal: children.signal }),
      );
  if (!shard) {
    const [{ experimentFiles }, { save }] = await Promise.all([
      import("../../experiment/files.js"),
      import("../save.js"),
    ]);
    for (const [name, text] of await experimentFiles(records)) await save(join(output, name), [text]);
    printMessage("note", `the plots are in ${join(output, "report.html")}`);
  }
  process.exitCode = statusOf(records);
  if (json) printJson({ results: records });
  else print(table(summaryRows(records).map((row) => row.map(printable))));
}

/** A crash of one of mubes's own solvers is a bug. The user's solver that crashes or errs is a finding. */
function statusOf(records: readonly RunRecord[]): number {
  const faulty = records.filter(({ status }) => status === "failed" || status === "wrong");
  if (faulty.length > 0) {
    printMessage("error", `${faulty.length} of the runs crashed or gave a wrong solution`);
    return faulty.every(({ module, command }) => module ?? command) ? EXIT.fails : EXIT.bug;
  }
  return records.length > 0 && records.every(({ status }) => status === "refused") ? EXIT.badInput : EXIT.holds;
}
