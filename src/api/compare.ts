import { materialise } from "../../bes/build.js";
import type { Stats } from "../../bes/solver.js";
import { InputError } from "../../bes/base/errors.js";
import { nearestHint } from "../../bes/base/suggest.js";
import { RELATIONS, type Relation } from "../../translate/equivalence/joint.js";
import type { ModelPair } from "../../translate/equivalence/model-pair.js";
import type { Model } from "../../translate/model/model.js";
import type { ExportFormat } from "./export.js";
import { EngineChoice } from "../engines/auto.js";
import { hasModelExtension, loadModel, nameOf, type ModelSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";
import { chosenSolver } from "../pipeline/solving.js";
import type { ReportOptions } from "../report/section.js";

export type { Relation };

export interface CompareOptions extends Options, ReportOptions {
  /** "strong" by default. Under "simulation", the right model must simulate the left. */
  readonly relation?: Relation;
  /** Where each side starts, in CCS and WKTool models; by default `process`. */
  readonly leftProcess?: string;
  readonly rightProcess?: string;
}

export interface CompareResult extends Result {
  /** For a false verdict: a mu-calculus formula that holds in one model only. Absent, with a note, if too large. */
  readonly formula?: string;
  readonly holdsIn?: "left" | "right";
}

function checked(relation = "strong"): Relation {
  const known = RELATIONS.find((each) => each === relation);
  if (known) return known;
  throw new InputError(
    `unknown relation "${relation}"${nearestHint(relation, RELATIONS)}. The relations are ${RELATIONS.join(", ")}`,
  );
}

async function loadPair(left: ModelSpec, right: ModelSpec, run: Run): Promise<ModelPair> {
  if (left === "-" && right === "-") throw new InputError("only one of the two models can come from standard input");
  const { leftProcess, rightProcess, tau = [] }: CompareOptions = run.options;
  // Where only one side's extension tells its format, `format` is meant for the other.
  const isFormatForOne = hasModelExtension(left) !== hasModelExtension(right);
  const load = async (spec: ModelSpec, process = run.options.process): Promise<Model> => {
    const format = isFormatForOne && hasModelExtension(spec) ? undefined : run.options.format;
    return (await loadModel(spec, run.with({ process, format }))).model;
  };
  const { ModelPair } = await import("../../translate/equivalence/model-pair.js");
  return new ModelPair(await load(left, leftProcess), await load(right, rightProcess), tau, run);
}

/** Decides whether two models are bisimilar, or whether the right one simulates the left. */
export async function compare(
  left: ModelSpec,
  right: ModelSpec,
  options: CompareOptions = {},
): Promise<Outcome<CompareResult> & { readonly report?: string }> {
  const run = new Run(options);
  chosenSolver(run);
  const relation = checked(options.relation);
  const engines = new EngineChoice((await import("../engines/comparison/registry.js")).COMPARISON_ENGINES, run);
  const name = `${nameOf(left)} ${relation} ${nameOf(right)}`;
  let models: ModelPair | undefined;
  const result = await run.attempt(name, async (stats: Stats): Promise<CompareResult> => {
    const pair = (models = await run.timed(stats, "read", "reading the models", () => loadPair(left, right, run)));
    run.renewBudget();
    const verdict = await engines.answer({ pair, relation }, stats);
    if (verdict.holds) return { name, holds: true, stats };
    const { difference } = await import("../engines/comparison/difference.js");
    const found = await run.timed(stats, "explain", "finding a formula", () => difference(verdict, pair, run));
    return { name, holds: false, ...found, stats };
  });
  const outcome = { results: [result], notes: run.collected };
  if (!options.report || !models || result.holds === null) return outcome;
  run.renewBudget();
  const { comparisonReport } = await import("../report/comparison.js");
  return { ...outcome, report: await comparisonReport(result, models, relation, run) };
}

/** Writes the whole equation system of a comparison, as pieces of text to be joined. */
export async function exportComparison(
  left: ModelSpec,
  right: ModelSpec,
  options: CompareOptions & { readonly to: ExportFormat },
): Promise<Iterable<string>> {
  const run = new Run(options);
  const relation = checked(options.relation);
  const { ComparisonEquations } = await import("../../translate/equivalence/equations.js");
  const { writeProblem } = await import("./export.js");
  const pieces = await run.timed({}, "translate", "making equations", async () => {
    const pair = await loadPair(left, right, run);
    const equations = new ComparisonEquations(pair, relation, pair);
    return writeProblem(
      { system: materialise(equations, run.budget), root: equations.root, naming: equations },
      options.to,
    );
  });
  return run.metered(pieces);
}
