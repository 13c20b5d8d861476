import { InputError, type Notes } from "../../bes/base/errors.js";
import type { Input } from "../../bes/base/input.js";
import { Source } from "../../bes/base/source.js";
import type { Formula, FormulaParser, LogicName, ParseContext } from "../../translate/formula/formula.js";
import { firstReading } from "../../translate/formula/parse.js";
import { extensionOf, openInput, type InputSpec } from "../input/open.js";
import type { ModelFile } from "../../translate/languages/format.js";
import { CONTEST_START } from "../../translate/languages/petri/contest-start.js";
import { MODEL_FORMATS } from "../../translate/languages/registry.js";
import { nameTest } from "../../translate/model/names.js";
import type { Run } from "./run.js";

/** A formula's text, or a file of formulas. */
export type FormulaSpec = string | { readonly file: InputSpec };

export interface FormulaSource {
  readonly source: Source;
  readonly logic?: LogicName;
  readonly isFile: boolean;
}

const LOGIC_NAMES: ReadonlyMap<string, LogicName> = new Map([
  ...(["mu", "ctl", "ltl", "ctlstar", "mctlstar", "wctl", "sync"] as const).map((name) => [name, name] as const),
  ["ctl*", "ctlstar"],
  ["mctl*", "mctlstar"],
]);

export const FORMULA_EXTENSIONS: ReadonlyMap<string, LogicName> = new Map([
  ["mcf", "mu"],
  ["mu", "mu"],
  ["ctl", "ctl"],
  ["ltl", "ltl"],
  ["ctlstar", "ctlstar"],
  ["mctl", "mctlstar"],
  ["wctl", "wctl"],
]);

const muParser = async (): Promise<FormulaParser> =>
  (await import("../../translate/logics/mu/index.js")).parseMuFormulas;
const pathParser = async (): Promise<FormulaParser> =>
  (await import("../../translate/logics/path/index.js")).parsePathFormulas;

/** A binder, `val`, or a modality where an operand begins. */
const MU_CALCULUS_SIGN = /\b(mu|nu|forall|exists|form)\s+\S|\bval\s*\(|[μν⟨]|(^|[(!&|>¬∧∨→])\s*(\[(?!\s*\])|<(?!>))/m;

function flaggedLogic(run: Run): LogicName | undefined {
  const { logic } = run.options;
  if (logic === undefined || LOGIC_NAMES.has(logic)) return logic && LOGIC_NAMES.get(logic);
  throw new InputError(`unknown logic "${logic}"; expected one of ${[...LOGIC_NAMES.keys()].join(", ")}`);
}

/** Names the two common slips: a second model, and a formula's text without -e. */
function openFormulas(file: InputSpec, run: Run): Input {
  if (typeof file !== "string") return openInput(file, run.budget);
  if (MODEL_FORMATS.has(extensionOf(file)) && run.options.logic === undefined)
    throw new InputError(`${file} is a model; expected one model, and then formulas`);
  try {
    return openInput(file, run.budget);
  } catch (error) {
    if (!(error instanceof InputError) || !/[ <[(]/.test(file)) throw error;
    throw new InputError(`${error.message}; if this is a formula, put -e before it`);
  }
}

/** Done before the model is read, so that a missing file is reported at once. */
export async function readFormulaSources(specs: readonly FormulaSpec[], run: Run): Promise<FormulaSource[]> {
  const logic = flaggedLogic(run);
  const several = specs.filter((spec) => typeof spec === "string").length > 1;
  const sources: FormulaSource[] = [];
  let texts = 0;
  for (const spec of specs) {
    if (typeof spec === "string") {
      const source = new Source(several ? `formula-${++texts}` : "formula", spec.replace(/\r\n?/g, "\n"));
      sources.push({ source, logic, isFile: false });
    } else {
      const source = await openFormulas(spec.file, run).source();
      sources.push({ source, logic: logic ?? FORMULA_EXTENSIONS.get(extensionOf(spec.file)), isFile: true });
    }
  }
  return sources;
}

/** The formulas of the sources or, if there is no source, those inside the model's file. */
export async function parseFormulas(
  sources: readonly FormulaSource[],
  file: ModelFile | undefined,
  run: Run,
): Promise<Formula[]> {
  if (sources.length === 0) return file?.formulas?.() ?? [];
  const data = run.options.data === undefined ? undefined : await openInput(run.options.data, run.budget).source();
  const hasName = file && nameTest(() => file.signature ?? file.model);
  const formulas: Formula[][] = [];
  for (const { source, logic, isFile } of sources) {
    const context: ParseContext = { logic, isFile, data, hasName, budget: run.budget, notes: run };
    const standard = (): Promise<Formula[]> => parseStandard(source, context);
    formulas.push(await (file?.parseFormulas ? file.parseFormulas(source, context, standard) : standard()));
  }
  return formulas.flat();
}

/** Without a named logic, tries the likelier grammar and then the other. The error that lies further on is reported. */
async function parseStandard(source: Source, context: ParseContext): Promise<Formula[]> {
  if (CONTEST_START.test(source.text))
    throw source.error("expected a formula but found XML; the contest's queries need a Petri net", 0);
  if (context.logic) return (await (context.logic === "mu" ? muParser() : pathParser()))(source, context);
  const parsers = MU_CALCULUS_SIGN.test(source.text) ? [muParser, pathParser] : [pathParser, muParser];
  const readings = parsers.map((load) => async (notes: Notes) => (await load())(source, { ...context, notes }));
  return firstReading(readings, context.notes);
}
