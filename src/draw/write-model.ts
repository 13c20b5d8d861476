import { InputError } from "../../bes/base/errors.js";
import type { Model, Proposition } from "../../translate/model/model.js";
import { reachableStates } from "../../translate/model/stored.js";
import { modelDot } from "./model-dot.js";
import { svgOf } from "./svg.js";
import type { Run } from "../pipeline/run.js";
import { writeAut } from "../../translate/languages/aut/write.js";
import { writeJson } from "../../translate/languages/kripke/write.js";

export const MODEL_OUTPUT_FORMATS = ["aut", "json", "dot", "svg"] as const;
export type ModelOutputFormat = (typeof MODEL_OUTPUT_FORMATS)[number];

/** The reachable part of a model, in pieces of text. A .json file also gets the propositions in `further`. */
export async function writeModel(
  model: Model,
  format: ModelOutputFormat,
  run: Run,
  further?: ReadonlyMap<string, Proposition>,
): Promise<Iterable<string>> {
  if (format === "aut") return writeAut(model, run.budget, run);
  if (format === "json") return writeJson(model, run.budget, further);
  const dot = modelDot(model, reachableStates(model, run.budget), { keepsOrder: format === "svg" });
  return format === "dot" ? dot : [await svgOf(dot)];
}

export function checkEvidenceFormat(format: ModelOutputFormat): void {
  if (MODEL_OUTPUT_FORMATS.includes(format)) return;
  throw new InputError(
    `cannot save evidence as "${format}"; expected a file that ends in .${MODEL_OUTPUT_FORMATS.join(", .")}`,
  );
}
