import { InputError } from "../../bes/base/errors.js";
import { NamedSystem } from "../../bes/named-system.js";
import { problemOf } from "../engines/explicit/decide.js";
import type { InputSpec } from "../input/open.js";
import type { FormulaSpec } from "../pipeline/formulas.js";
import { loadSystem, type ModelSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run } from "../pipeline/run.js";
import { loadSubject } from "../pipeline/subject.js";

/** Reads an equation system (.bes) or a parity game (.pg). */
export async function readSystem(input: InputSpec, options: Options = {}): Promise<NamedSystem> {
  const run = new Run(options);
  return new NamedSystem(await run.timed({}, "read", "reading the system", () => loadSystem(input, run)));
}

/** The equation system whose root says whether the formula holds in the model. It is the one that `exportAs` writes. */
export async function systemOf(model: ModelSpec, formula: FormulaSpec, options: Options = {}): Promise<NamedSystem> {
  const run = new Run(options);
  const { file, formulas } = await loadSubject(model, formula, run);
  if (formulas.length !== 1)
    throw new InputError(`expected one formula, and there are ${formulas.length}; choose one with the option only`);
  return new NamedSystem(await problemOf(formulas[0], file.model, run));
}
