import { InputError } from "../../../bes/base/errors.js";
import { check, type CheckOptions } from "../../api/check.js";
import type { InputSpec } from "../../input/open.js";
import { loadModel } from "../../pipeline/load.js";
import { Run } from "../../pipeline/run.js";
import { loadFormulas } from "../../pipeline/subject.js";
import { automataView } from "../../report/check.js";
import { modelView, repairView } from "../../report/views/found.js";
import { notice, type ReportOptions, type Section, type View } from "../../report/section.js";
import { taskOf, type Inputs } from "../inputs.js";
import { chosen, foundModel, formulasOf, modelOf, optionsOf } from "./arguments.js";
import { runTask } from "./tasks.js";

async function reportedViews(run: (options: ReportOptions) => Promise<unknown>): Promise<readonly View[]> {
  let section: Section | undefined;
  await run({ report: true, onSection: (given) => (section = given) });
  if (!section) throw new InputError("a limit stopped the work, so there is nothing to show");
  return section.views;
}

/** Why the chosen formula holds, or fails, in a model that `sat` or `repair` has found. */
function checkedViews(model: InputSpec, inputs: Inputs, options: CheckOptions): Promise<readonly View[]> {
  return reportedViews((reporting) =>
    check(model, formulasOf(inputs), { ...options, ...chosen(inputs), ...reporting }),
  );
}

async function satViews(inputs: Inputs): Promise<readonly View[]> {
  const options = { ...optionsOf(inputs), ...chosen(inputs) };
  const { sat } = await import("../../api/sat.js");
  const { results, evidence } = await sat(formulasOf(inputs), { ...options, evidence: "json" });
  const [{ holds, stopped, logic, failing, conflict }] = results;
  if (holds === null) throw new InputError(stopped ?? "");
  const run = new Run(options);
  const isAboutOne = options.only !== undefined;
  const seeksModel = ["each", "together"].includes(inputs.question);
  const title = seeksModel ? "Model" : "Countermodel";
  if (!evidence) {
    const why = conflict ? ` These are enough to rule one out, and none can be left out: ${conflict.join(", ")}.` : "";
    const automata = isAboutOne ? automataView((await loadFormulas(formulasOf(inputs), run))[0], undefined, run) : [];
    return [{ title, render: () => notice(`There is no ${title.toLowerCase()}.${why}`) }, ...automata];
  }
  const found = foundModel(evidence);
  if (isAboutOne) {
    const [trace, ...rest] = await checkedViews(found, inputs, { logic, solver: inputs.solver });
    return [{ ...trace, title }, ...rest];
  }
  const about = failing ? `In this model, ${failing.join(" and ")} fails.` : "All the formulas hold in this model.";
  return [{ title, render: async () => modelView((await loadModel(found, run)).model, about) }];
}

async function repairViews(inputs: Inputs): Promise<readonly View[]> {
  const options = optionsOf(inputs);
  const { repair } = await import("../../api/repair.js");
  const { results, repaired } = await repair(modelOf(inputs), formulasOf(inputs), {
    ...options,
    ...chosen(inputs),
    to: "json",
  });
  const [{ removed, minimal }] = results;
  const title = "Repair";
  if (!repaired || !removed)
    return [
      {
        title,
        render: () => notice("No removal of steps makes the formula hold and leaves every reachable state a step."),
      },
    ];
  const { model } = await loadModel(modelOf(inputs), new Run(options));
  // The repaired model is plain JSON, which cannot read a formula in SMV's or WKTool's own syntax.
  const checked = await checkedViews(foundModel(repaired), inputs, { ...options, process: undefined }).catch(
    (error: unknown) => (error instanceof InputError ? [] : Promise.reject(error)),
  );
  return [{ title, render: () => repairView(model, removed, minimal === true) }, ...checked];
}

/** The views of the chosen result. */
export function viewsOf(inputs: Inputs): Promise<readonly View[]> {
  const task = taskOf(inputs);
  if (task === "sat") return satViews(inputs);
  if (task === "repair") return repairViews(inputs);
  return reportedViews((reporting) => runTask(inputs, { ...chosen(inputs), ...reporting }));
}
