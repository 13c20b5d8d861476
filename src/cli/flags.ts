import { InvalidArgumentError, Option, type Command } from "commander";
import { LIMITS } from "../../bes/base/budget.js";
import type { Options } from "../pipeline/options.js";
import { printNote, showProgress } from "./terminal.js";

/** The library's options as commander gives them, and those that only choose what is printed. */
export interface Flags extends Options {
  readonly expr?: readonly string[];
  readonly json?: boolean;
  readonly stats?: boolean;
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError("Expected a number above 0.");
  return value;
}

export function positiveInteger(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isSafeInteger(value))) throw new InvalidArgumentError("Expected a whole number above 0.");
  return value;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

export function readShard(text: string): { index: number; count: number } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError("Expected I/N, with I from 1 to N.");
  return { index, count };
}

export function addModelFlags(command: Command): Command {
  return command
    .optionsGroup("Input:")
    .option("--format <name>", "the input's format, where its extension does not tell")
    .option("--process <name>", "the process or state to start from, in CCS and WKTool models")
    .option("--tau <label>", "a further label that counts as tau (repeats)", repeated)
    .option("--strict", "make any warning about the input an error");
}

export const MIN_PARITY = [
  "--min-parity",
  "read a game in which the lowest priority seen infinitely often decides",
] as const;

export function addFormulaFlags(command: Command): Command {
  return addModelFlags(command)
    .optionsGroup("Formulas:")
    .option("-e, --expr <text>", "a formula (repeats)", repeated)
    .option(
      "--logic <name>",
      "mu, ctl, ltl, ctlstar, mctlstar, wctl or sync; by default from the extension or the text",
    )
    .option("--only <name>", "take only the formula with this name or number")
    .option("--data <file>", "an mCRL2 specification that declares sorts and functions")
    .option("--fair <text>", "count only paths on which this holds infinitely often (repeats)", repeated)
    .addOption(
      new Option("--deadlocks <mode>", "how path logics treat a state without steps").choices([
        "loop",
        "finite",
        "error",
      ]),
    )
    .addOption(
      new Option("--automaton <kind>", "the automata for LTL").choices(["tgba", "ba", "state-labelled", "testing"]),
    )
    .addOption(new Option("--encoding <kind>", "the encoding of weighted CTL").choices(["symbolic", "direct"]))
    .option("--no-reduction", "search all of the model: no rewriting, stubborn sets or cone of influence");
}

export function addEngineFlag(command: Command, engines: string): Command {
  return command.optionsGroup("Solving:").option("--engine <name>", `auto (default), ${engines}`);
}

export const BOUND = ["--bound <k>", "the most steps that the bounded engine unrolls", wholeNumber] as const;

export function addOrderFlag(command: Command): Command {
  return command
    .optionsGroup("Solving:")
    .option("--variable-order <file>", "the symbolic engine's first order of variables, in NuSMV's .ord form");
}

export function addSolverFlags(command: Command): Command {
  return command
    .optionsGroup("Solving:")
    .option("--solver <name>", "auto (native), asp (clingo), or another that `mubes solvers` lists")
    .option("--clingo <path>", "an installed clingo to use in place of the built-in one")
    .option("--no-preprocess", "run the bare algorithm")
    .addOption(new Option("--order <order>", "the local solver's search order").choices(["dfs", "bfs"]))
    .option("--certify", "check the solver's proof with an independent verifier");
}

export function addLimitFlags(command: Command): Command {
  command
    .optionsGroup("Limits:")
    .option("--timeout <seconds>", "time for reading, and again for each result", positiveNumber)
    .option("--max-memory <megabytes>", "memory in use (default: 90% of the machine's)", positiveInteger);
  for (const { flag, counts, standard } of Object.values(LIMITS)) {
    command.option(`${flag} <n>`, `${counts} (default: ${standard})`, positiveInteger);
  }
  return command;
}

/** Opens the group of output flags, to which a command may add its own. */
export function addResultFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("--json", "print one JSON object")
    .option("--stats", "give sizes, times and work counts");
}

/** Lets a script pass these to a command that has nothing to add for them. */
export function tolerate(command: Command, ...flags: string[]): Command {
  for (const flag of flags) command.addOption(new Option(flag).hideHelp());
  return command;
}

export function addExamples(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

/** The flags that only the command line reads. */
const OWN_FLAGS = new Set(["expr", "json", "stats", "output", "mcc"]);

/** The flags as library options, with notes and progress going to standard error. */
export function asOptions<F extends Flags>(flags: F): F {
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => !OWN_FLAGS.has(name))) as F;
  return { ...options, onNote: printNote, onProgress: showProgress };
}

/** Formula files, then the texts of `-e`. */
export function formulaSpecs(files: readonly string[], flags: Flags): (string | { file: string })[] {
  return [...files.map((file) => ({ file })), ...(flags.expr ?? [])];
}
