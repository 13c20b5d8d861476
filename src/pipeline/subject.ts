import { InputError } from "../../bes/base/errors.js";
import { abridged } from "../../bes/base/printable.js";
import { nearestHint } from "../../bes/base/suggest.js";
import type { Stats } from "../../bes/solver.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { ModelFile } from "../../translate/languages/format.js";
import { parseFormulas, readFormulaSources, type FormulaSpec } from "./formulas.js";
import { loadModel, type ModelSpec } from "./load.js";
import type { Run } from "./run.js";

export type FormulaSpecs = FormulaSpec | readonly FormulaSpec[];

/** A model and the formulas to try on it: those given or, with none given, those inside its file. */
export interface Subject {
  readonly file: ModelFile;
  readonly formulas: readonly Formula[];
  /** The times of reading. */
  readonly stats: Stats;
}

export async function loadSubject(spec: ModelSpec, specs: FormulaSpecs, run: Run): Promise<Subject> {
  const stats: Stats = {};
  const sources = await readFormulaSources([specs].flat(), run);
  const file = await run.timed(stats, "read", "reading the model", () => loadModel(spec, run));
  const formulas = await run.timed(stats, "parse", "reading formulas", () => parseFormulas(sources, file, run));
  const chosen = selected(formulas, run);
  if (run.options.fair?.length && chosen.some(({ logic }) => logic === "mu")) {
    run.warn("--fair does not apply to the mu-calculus: write the fairness condition into the formula");
  }
  return { file, formulas: chosen, stats };
}

export async function loadFormulas(specs: FormulaSpecs, run: Run): Promise<Formula[]> {
  return selected(await parseFormulas(await readFormulaSources([specs].flat(), run), undefined, run), run);
}

/** For a command or option that takes one formula. */
export function onlyFormula<Item>(formulas: readonly Item[], taker: string): Item {
  if (formulas.length === 1) return formulas[0];
  if (formulas.length === 0) throw new InputError(`${taker} needs a formula; give a formula file or -e TEXT`);
  throw new InputError(`${taker} takes one formula, and there are ${formulas.length}; choose one with --only`);
}

function selected(formulas: Formula[], { options: { only } }: Run): Formula[] {
  if (only === undefined) return formulas;
  const chosen = formulas.find(({ name }) => name === only) ?? formulas[Number(only) - 1];
  if (chosen) return [chosen];
  const hint = nearestHint(
    only,
    formulas.map(({ name }) => abridged(name, 60)),
  );
  throw new InputError(`--only: expected a formula's name or a number from 1 to ${formulas.length}${hint}`);
}
