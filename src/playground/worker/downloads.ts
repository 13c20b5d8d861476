import { InputError } from "../../../bes/base/errors.js";
import { check } from "../../api/check.js";
import { exportComparison } from "../../api/compare.js";
import { exportAs, type ExportOptions } from "../../api/export.js";
import { repair } from "../../api/repair.js";
import { sat } from "../../api/sat.js";
import { solve } from "../../api/solve.js";
import type { Note } from "../../pipeline/options.js";
import { taskOf, type Inputs } from "../inputs.js";
import { chosen, formulasOf, modelOf, optionsOf, otherOf } from "./arguments.js";
import { runTask } from "./tasks.js";

async function piecesOf(
  inputs: Inputs,
  what: string,
  onNote: (note: Note) => void,
): Promise<Iterable<string> | undefined> {
  const [subject, to] = what.split(" ") as [string, ExportOptions["to"]];
  const task = taskOf(inputs);
  const [model, formulas] = [modelOf(inputs), task === "solve" ? [] : formulasOf(inputs)];
  const options = { ...optionsOf(inputs), onNote };
  const ofResult = { ...options, ...chosen(inputs) };
  switch (subject) {
    case "report":
      return runTask(inputs, { report: true }).then(({ report }) => (report === undefined ? undefined : [report]));
    case "evidence":
      return (await check(model, formulas, { ...ofResult, evidence: to as "json" | "svg" })).evidence;
    case "found":
      if (task === "sat") return (await sat(formulas, { ...ofResult, evidence: to as "json" | "svg" })).evidence;
      return (await repair(model, formulas, { ...ofResult, to: to as "json" | "svg" })).repaired;
    case "solution":
      return (await solve(model, { ...options, solution: true })).solution;
    case "model":
      return exportAs(model, [], { ...options, process: inputs.process.trim() || undefined, to, of: "model" });
    case "formula":
      return exportAs(task === "check" ? model : undefined, formulas, { ...ofResult, to, of: "formula" });
    default:
      if (task === "compare") return exportComparison(model, otherOf(inputs), { ...options, to });
      if (task === "sat") return exportAs(undefined, formulas, { ...ofResult, to, sat: true });
      return exportAs(model, formulas, { ...ofResult, to, of: "system" });
  }
}

/** `what` is a key of DOWNLOADS. All but a report are of the chosen result. */
export async function download(inputs: Inputs, what: string, onNote: (note: Note) => void): Promise<string> {
  const pieces = await piecesOf(inputs, what, onNote);
  if (!pieces) throw new InputError("there is nothing to download for this result");
  return [...pieces].join("");
}
