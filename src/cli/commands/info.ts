import type { Command } from "commander";
import { LimitError } from "../../../bes/base/errors.js";
import { abridged } from "../../../bes/base/printable.js";
import type { ModelInfo, SystemInfo } from "../../api/info.js";
import {
  addEngineFlag,
  addExamples,
  addOrderFlag,
  addFormulaFlags,
  addLimitFlags,
  asOptions,
  MIN_PARITY,
  tolerate,
  type Flags,
} from "../flags.js";
import { EXIT } from "../results.js";
import { print, printJson, table } from "../terminal.js";
import { addGameFlags } from "./sat.js";

const CAPTIONS: Partial<Record<"quasiLive" | keyof ModelInfo | keyof SystemInfo, string>> = {
  unreachableStates: "unreachable states",
  quasiLive: "quasi-live",
  initialStates: "initial states",
  nesting: "nesting depth",
  emersonLei: "alternation depth (Emerson and Lei)",
  niwinski: "alternation depth (Niwiński)",
  largestComponent: "largest component",
  alternationDepth: "alternation depth of the system",
  componentAlternationDepth: "alternation depth within components",
};

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .description("give sizes, deadlocks, components, and nesting and alternation depth")
    .argument("[inputs...]", "the inputs of check or solve, or formulas alone")
    .option(...MIN_PARITY)
    .option("--behaviour", "decide whether a Petri net is safe, quasi-live and live")
    .option("--json", "print one JSON object")
    .action(run);
  tolerate(command, "--solver <name>", "--certify", "--stats");
  addExamples(
    addLimitFlags(addOrderFlag(addEngineFlag(addGameFlags(addFormulaFlags(command)), "explicit or symbolic"))),
    "mubes info examples/abp.aut examples/abp-fair.mcf",
  );
}

function section(title: string, figures: object): string {
  const rows = Object.entries(figures).map(([key, figure]) => [
    CAPTIONS[key as keyof typeof CAPTIONS] ?? key,
    String(figure ?? "unknown"),
  ]);
  return `${abridged(title, 100)}\n${table(rows, "  ")}`;
}

async function run(files: string[], flags: Flags): Promise<void> {
  const [{ info }, { splitInputs }] = await Promise.all([import("../../api/info.js"), import("../inputs.js")]);
  const { model, behaviour, results } = await info(...splitInputs(files, flags), asOptions(flags)).catch(
    (error: unknown) => {
      if (flags.json && error instanceof LimitError) printJson({ results: [], stopped: error.message });
      throw error;
    },
  );
  if (behaviour && Object.values(behaviour).includes(null)) process.exitCode = EXIT.limit;
  if (flags.json) return printJson({ model, behaviour, results });
  if (behaviour) print(section(files[0], behaviour));
  if (model) {
    const { exact, ...sizes } = model;
    print(section(files[0], { ...sizes, ...exact }));
  }
  for (const { name, ...figures } of results) print(section(name, figures));
}
