import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import type { Input } from "../../bes/base/input.js";
import type { GameSettings } from "../../bes/formats/pg-reader.js";
import { NamedSystem } from "../../bes/named-system.js";
import type { Problem } from "../../bes/system.js";
import { CachedModel } from "../../translate/model/cached.js";
import type { Model } from "../../translate/model/model.js";
import { extensionOf, openInput, type InputSpec } from "../input/open.js";
import { DefinedModel, type CustomModel } from "../../translate/languages/defined.js";
import type { ModelFile } from "../../translate/languages/format.js";
import { FORMATS_WITH_PROCESSES, MODEL_FORMATS } from "../../translate/languages/registry.js";
import { foreignFormatMessage } from "./foreign.js";
import { FORMULA_EXTENSIONS } from "./formulas.js";
import type { Run } from "./run.js";

/** A path, a text, or a system held in memory. */
export type SystemSpec = InputSpec | NamedSystem;
/** The same, or a model made with `defineModel`. */
export type ModelSpec = SystemSpec | CustomModel;

type SystemReader = (input: Input, budget: Budget, settings: GameSettings) => Promise<Problem>;

const pgReader = async (): Promise<SystemReader> => (await import("../../bes/formats/pg-reader.js")).readPg;

const SYSTEM_FORMATS = new Map<string, () => Promise<SystemReader>>([
  ["bes", async () => (await import("../../bes/formats/bes-reader.js")).readBes],
  ["pg", pgReader],
  ["gm", pgReader],
]);

function isModel(spec: ModelSpec | Model): spec is CustomModel | Model {
  return typeof spec === "object" && ("steps" in spec || "definition" in spec);
}

export function nameOf(spec: ModelSpec): string {
  if (isModel(spec)) return "model";
  if (spec instanceof NamedSystem) return "system";
  return typeof spec === "string" ? (spec === "-" ? "standard input" : spec) : (spec.name ?? "input");
}

function formatOf(spec: InputSpec, run: Run): string {
  return run.options.format?.toLowerCase().replace(/^\./, "") ?? formatByExtension(spec);
}

/** PIPE saves its nets as `.xml`. In a formula's place, that is a file of the contest's queries. */
function formatByExtension(spec: InputSpec): string {
  return extensionOf(spec).replace(/^xml$/, "pnml");
}

/** True if the extension alone tells a model's format. */
export function hasModelExtension(spec: ModelSpec): boolean {
  return isModel(spec) || (!(spec instanceof NamedSystem) && MODEL_FORMATS.has(formatByExtension(spec)));
}

export function isSystem(spec: ModelSpec, run: Run): spec is SystemSpec {
  return spec instanceof NamedSystem || (!isModel(spec) && SYSTEM_FORMATS.has(formatOf(spec, run)));
}

function readerFor<Reader>(formats: ReadonlyMap<string, Reader>, spec: InputSpec, run: Run): Reader {
  const format = formatOf(spec, run);
  const reader = formats.get(format);
  if (reader) return reader;
  const name = nameOf(spec);
  if (SYSTEM_FORMATS.has(format)) throw new InputError(`${name} is an equation system, not a model; use mubes solve`);
  if (MODEL_FORMATS.has(format)) throw new InputError(`${name} is a model, not an equation system; use mubes check`);
  if (run.options.format === undefined && FORMULA_EXTENSIONS.has(format))
    throw new InputError(`${name} is a formula file; expected the model first, and then the formulas`);
  const foreign = foreignFormatMessage(name, format);
  if (foreign) throw new InputError(foreign);
  const trouble = run.options.format === undefined ? `cannot tell the format of ${name}` : `unknown format "${format}"`;
  throw new InputError(`${trouble}; expected --format with one of ${[...formats.keys()].join(", ")}`);
}

/** A ready `Model` is taken too, but that is no part of the library's promise. */
export async function loadModel(spec: ModelSpec | Model, run: Run): Promise<ModelFile> {
  if (isModel(spec)) return { model: "steps" in spec ? spec : new CachedModel(new DefinedModel(spec.definition, run)) };
  if (spec instanceof NamedSystem) throw new InputError("this is an equation system, not a model; use solve");
  const read = await readerFor(MODEL_FORMATS, spec, run)();
  if (run.process !== undefined && !FORMATS_WITH_PROCESSES.has(formatOf(spec, run)))
    run.warn(`--process is for CCS and WKTool models; ${nameOf(spec)} starts from its initial states`);
  const file = await read(openInput(spec, run.budget), run);
  // The standard limit is for generated states: a stored model is as large as its file, unless the user says otherwise.
  if (run.options.maxStates !== undefined && !file.symbolic) run.budget.enforce("maxStates", file.model.stateCount);
  return file;
}

export async function loadSystem(spec: SystemSpec, run: Run, settings: GameSettings = {}): Promise<Problem> {
  if (spec instanceof NamedSystem) return { system: spec, root: spec.root, naming: spec };
  const read = await readerFor(SYSTEM_FORMATS, spec, run)();
  const { minParity } = run.options;
  if (minParity && formatOf(spec, run) === "bes") run.warn("--min-parity is for games; a .bes file has no priorities");
  return read(openInput(spec, run.budget), run.budget, { ...settings, minParity });
}
