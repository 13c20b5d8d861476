import { InputError } from "../../bes/base/errors.js";
import { writeProblem, type ExportFormat } from "./export.js";
import { MODEL_OUTPUT_FORMATS, writeModel } from "../draw/write-model.js";
import { loadModel } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run } from "../pipeline/run.js";
import { familyNamed, standardFormat, type Family, type Parameters } from "../generate/families.js";

export interface GenerateOptions extends Options {
  /** 2 by default. */
  readonly depth?: number;
  /** 1 by default. */
  readonly seed?: number;
  /** By default `bes` for random systems, `pg` for games, `aut` for models and `mcf` for formulas. */
  readonly to?: ExportFormat;
}

/** An instance of a family, as pieces of text to be joined. The same arguments always give the same text. */
export async function generate(name: string, size: number, options: GenerateOptions = {}): Promise<Iterable<string>> {
  const family = familyNamed(name);
  const { depth = 2, seed = 1, to = standardFormat(family) } = options;
  const run = new Run(options);
  for (const [what, number] of Object.entries({ size, depth })) {
    if (!Number.isSafeInteger(number) || number < 1) throw new InputError(`expected a whole number above 0 as ${what}`);
  }
  const parameters = { size, depth, seed, budget: run.budget };
  return run.metered(await run.timed({}, "generate", "generating", () => write(family, parameters, to, run)));
}

async function write(family: Family, parameters: Parameters, to: ExportFormat, run: Run): Promise<Iterable<string>> {
  if (family.kind === "system") return writeProblem(family.make(parameters), to);
  run.budget.enforce(family.kind === "formula" ? "maxNesting" : "maxStates", parameters.size);
  if (family.kind === "formula" && to === "mcf") return [`${family.make(parameters.size, "a")}\n`];
  const format = MODEL_OUTPUT_FORMATS.find((each) => each === to);
  if (family.kind === "formula" || !format) throw new InputError(`cannot write a ${family.kind} as "${to}"`);
  return writeModel((await loadModel(family.make(parameters), run)).model, format, run);
}
