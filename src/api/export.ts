import { InputError } from "../../bes/base/errors.js";
import type { Problem } from "../../bes/system.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { Model } from "../../translate/model/model.js";
import { svgOf } from "../draw/svg.js";
import { MODEL_OUTPUT_FORMATS, writeModel, type ModelOutputFormat } from "../draw/write-model.js";
import { problemOf } from "../engines/explicit/decide.js";
import { explainExhaustion } from "../pipeline/memory.js";
import { isSystem, loadSystem, nameOf, type ModelSpec } from "../pipeline/load.js";
import { Run } from "../pipeline/run.js";
import type { GameOptions } from "../satisfiability/questions.js";
import { loadFormulas, loadSubject, onlyFormula, type FormulaSpecs } from "../pipeline/subject.js";

export type ExportFormat =
  "bes" | "pg" | "lp" | "asp" | "asp-nonground" | "dot" | "svg" | "hoa" | "mcf" | "aut" | "json";
export type ExportSubject = "system" | "model" | "formula";

export interface ExportOptions extends GameOptions {
  readonly to: ExportFormat;
  /** What `dot` and `svg` draw: by default the equation system, or the model or the automata where given alone. */
  readonly of?: ExportSubject;
}

const SYSTEM_WRITERS = new Map<string, () => Promise<(problem: Problem) => Iterable<string>>>([
  ["bes", async () => (await import("../../bes/formats/bes-writer.js")).writeBes],
  ["pg", async () => (await import("../../bes/formats/pg-writer.js")).writePg],
  ["lp", async () => (await import("../../lp/encodings/export-lp.js")).writeLp],
  ["asp", async () => (await import("../../lp/encodings/export-asp.js")).writeAsp],
  ["asp-nonground", async () => (await import("../../lp/encodings/export-nonground.js")).writeNonground],
  ["dot", async () => (await import("../../bes/formats/dot-writer.js")).writeDot],
]);

const FORMATS: Record<ExportSubject, readonly ExportFormat[]> = {
  system: ["bes", "pg", "lp", "asp", "asp-nonground", "dot", "svg"],
  model: MODEL_OUTPUT_FORMATS,
  formula: ["mcf", "hoa", "dot", "svg"],
};

/**
 * Writes an equation system, a model, or a formula or its automata, as pieces of text to be joined. `input` is a model
 * or an equation system, and may be undefined where only formulas are needed.
 */
export async function exportAs(
  input: ModelSpec | undefined,
  formulas: FormulaSpecs,
  options: ExportOptions,
): Promise<Iterable<string>> {
  const run = new Run(options);
  try {
    return run.metered(await exportSubject(input, formulas, options, run));
  } catch (error) {
    throw explainExhaustion(error);
  }
}

async function exportSubject(
  input: ModelSpec | undefined,
  specs: FormulaSpecs,
  { to, of, sat }: ExportOptions,
  run: Run,
): Promise<Iterable<string>> {
  if (sat) {
    const { loadQuestions, problemOfQuestion } = await import("../satisfiability/questions.js");
    return writeProblem(
      await problemOfQuestion(onlyFormula(await loadQuestions(specs, run, input), `--to ${to}`), run),
      to,
    );
  }
  const hasFormulas = [specs].flat().length > 0;
  const subjects = (of ? [of] : (["system", "model", "formula"] as const)).filter((each) =>
    FORMATS[each]?.includes(to),
  );
  if (subjects.length === 0) throw new InputError(`cannot write ${of ? `a ${of}` : "anything"} as "${to}"`);
  if (input === undefined) {
    if (!subjects.includes("formula")) throw new InputError(`--to ${to} needs a model or an equation system, or --sat`);
    return writeFormulas(await loadFormulas(specs, run), to, run);
  }
  if (isSystem(input, run)) {
    if (hasFormulas) throw new InputError("an equation system takes no formula");
    if (!subjects.includes("system"))
      throw new InputError(`${nameOf(input)} is an equation system, which has no ${subjects[0]} to write as ${to}`);
    return writeProblem(await loadSystem(input, run), to);
  }
  const { file, formulas } = await loadSubject(input, specs, run);
  if (run.options.engine === "bounded") {
    if (to !== "asp") throw new InputError("the bounded engine's program is written with --to asp");
    const question = { file, formula: onlyFormula(formulas, `--to ${to}`), wantsEvidence: false };
    return (await import("../engines/bounded/export.js")).writeUnrolled(question, run);
  }
  const { model } = file;
  const subject = !hasFormulas && subjects.includes("model") ? "model" : subjects[0];
  if (subject === "model") return writeModel(model, to as ModelOutputFormat, run);
  if (subject === "formula") return writeFormulas(formulas, to, run, model);
  const formula = onlyFormula(formulas, `--to ${to}`);
  if (to !== "asp-nonground") return writeProblem(await problemOf(formula, model, run), to);
  const { NongroundProgram } = await import("../nonground/program.js");
  return (await NongroundProgram.of(formula, model, run)).write();
}

export async function writeProblem(problem: Problem, to: ExportFormat): Promise<Iterable<string>> {
  const write = await SYSTEM_WRITERS.get(to === "svg" ? "dot" : to)?.();
  if (!write) throw new InputError(`cannot write an equation system as "${to}"; expected ${FORMATS.system.join(", ")}`);
  return to === "svg" ? [await svgOf(write(problem))] : write(problem);
}

async function writeFormulas(
  formulas: readonly Formula[],
  to: ExportFormat,
  run: Run,
  model?: Model,
): Promise<string[]> {
  const format = to === "mcf" || to === "hoa" ? to : "dot";
  const texts: string[] = [];
  for (const formula of to === "svg" || formulas.length === 0 ? [onlyFormula(formulas, `--to ${to}`)] : formulas) {
    const text = await formula.render?.(format, { options: run.options, budget: run.budget, notes: run, model });
    if (text === undefined) {
      const lack =
        format === "mcf"
          ? "no mu-calculus form that mubes can write"
          : "no automata that mubes can write; with a model, --to bes shows its equations";
      throw new InputError(`this ${formula.logic} formula has ${lack}`);
    }
    texts.push(text.endsWith("\n") ? text : `${text}\n`);
  }
  return to === "svg" ? [await svgOf(texts)] : texts;
}
