import type { Command } from "commander";
import { abridged } from "../../../bes/base/printable.js";
import type { SatModel, SatOptions, SatResult } from "../../api/sat.js";
import { extensionOf } from "../../input/open.js";
import {
  addExamples,
  addLimitFlags,
  addResultFlags,
  addSolverFlags,
  asOptions,
  formulaSpecs,
  repeated,
  type Flags,
} from "../flags.js";
import type { QuestionOptions } from "../../satisfiability/questions.js";
import { printResult, recordStatus, reportStop } from "../results.js";
import { printJson } from "../terminal.js";

type SatFlags = Flags & Omit<SatOptions, "evidence"> & { readonly evidence?: string };

const NAME_WIDTH = 160;
const MOST_PRINTED_STATES = 200;

/** The flags that say what is asked of formulas without a model. */
function addQuestionFlags(command: Command): Command {
  return command
    .optionsGroup("Satisfiability:")
    .option("--valid", "ask whether the formula holds in every model")
    .option("--equivalent", "ask whether two formulas hold in the same models")
    .option("--together", "ask once, of the conjunction of all formulas");
}

/** For commands that show a system: lets them take that of `sat`. */
export function addGameFlags(command: Command): Command {
  addQuestionFlags(command).option("--sat", "take the game that `mubes sat` solves; the three flags above imply this");
  return command.hook("preAction", () => {
    const { valid, equivalent, together } = command.opts<QuestionOptions>();
    if (valid || equivalent || together) command.setOptionValue("sat", true);
  });
}

export function addSat(program: Command): void {
  const command = program
    .command("sat")
    .description("decide whether formulas have a model, are valid, or are equivalent")
    .argument("[formulas...]", ".mcf, .ctl, .ltl, .ctlstar or .mctl; - is standard input")
    .optionsGroup("Formulas:")
    .option("-e, --expr <text>", "a formula (repeats)", repeated)
    .option("--logic <name>", "mu, ctl, ltl, ctlstar or mctlstar; by default from the extension or the text")
    .option("--only <name>", "take only the formula with this name or number")
    .option("--tau <label>", "a further label that counts as tau (repeats)", repeated)
    .option("--strict", "make any warning about the input an error")
    .action(run);
  addResultFlags(addSolverFlags(addQuestionFlags(command)))
    .option("--explain", "print the model or countermodel")
    .option("--evidence <file>", "save the model or countermodel, as .json, .aut, .dot or .svg");
  addExamples(
    addLimitFlags(command),
    "mubes sat -e 'AG EF p & EG !p' --explain",
    "mubes sat --equivalent -e 'A F G p' -e 'AF AG p'",
    "mubes sat --together -e 'G (req -> F ack)' -e 'G F req' -e 'F G !ack'",
  );
}

async function run(files: string[], flags: SatFlags): Promise<void> {
  const { sat } = await import("../../api/sat.js");
  const format = flags.evidence && extensionOf(flags.evidence);
  if (format !== undefined) await (await import("../outputs.js")).checkOutputs([[flags.evidence, format]], files);
  const results: SatResult[] = [];
  const onResult = (result: SatResult, total: number): void => {
    recordStatus(result);
    // The verdicts are out before the evidence is written, which may fail.
    const isLast = results.push(result) === total;
    if (!flags.json) printResult(result, flags, total === 1, details(result, flags));
    else if (isLast) printJson({ results });
    reportStop(result, total === 1);
  };
  const { evidence } = await sat(formulaSpecs(files, flags), {
    ...asOptions(flags),
    evidence: format,
    onResult,
  } as SatOptions);
  if (evidence) await (await import("../save.js")).save(flags.evidence, evidence);
}

function details({ holds, model, failing, conflict }: SatResult, flags: SatFlags): string[] {
  const kind = flags.valid || flags.equivalent ? "countermodel" : "model";
  const list = (title: string, names: readonly string[]): string[] => [
    title,
    ...names.map((name) => `  ${abridged(name, NAME_WIDTH)}`),
  ];
  if (conflict) return list(conflict.length === 1 ? "This has no model:" : "These cannot hold together:", conflict);
  if (!model) return flags.explain && holds !== null ? [`There is no ${kind}.`] : [];
  const count = Object.keys(model.states).length;
  return [
    `A ${kind} of ${count} state${count === 1 ? "" : "s"}:`,
    ...modelLines(model).map((line) => `  ${line}`),
    ...(failing ? list("What fails in it:", failing) : []),
  ];
}

/** In the syntax of a `.ks` file. */
function modelLines({ initial, states, transitions }: SatModel): string[] {
  const quoted = (text: string): string => (/^[a-zA-Z_]\w*$/.test(text) ? text : JSON.stringify(text));
  const names = Object.keys(states);
  const shown = new Map<string, string[]>();
  for (const name of names.slice(0, MOST_PRINTED_STATES)) {
    shown.set(name, states[name].length === 0 ? [] : [`${name}: ${states[name].map(quoted).join(", ")}`]);
  }
  for (const { from, to, action } of transitions) {
    shown.get(from)?.push(`${from} ${action === undefined ? "" : `-${quoted(action)}`}-> ${to}`);
  }
  const hidden = names.length - shown.size;
  return [
    `init ${initial.join(", ")}`,
    ...[...shown.values()].flat(),
    ...(hidden > 0 ? [`… and ${hidden} more; --json and --evidence give them all`] : []),
  ];
}
