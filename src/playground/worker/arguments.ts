import type { InputSpec } from "../../input/open.js";
import type { FormulaSpec } from "../../pipeline/formulas.js";
import type { Options } from "../../pipeline/options.js";
import { taskOf, type Inputs } from "../inputs.js";

/** A browser does not say how much memory is left, and ends a tab that takes too much. */
const LIMITS = { maxStates: 5_000_000, maxVariables: 30_000_000, maxUnpacked: 200 };
const QUESTIONS = ["valid", "together", "equivalent"];

/** Each text goes by its editor's name, so that an error's place names the editor. */
export const modelOf = ({ model, format }: Inputs): InputSpec => ({ text: model, name: "model", format });
export const otherOf = ({ other, otherFormat }: Inputs): InputSpec => ({
  text: other,
  name: "other",
  format: otherFormat,
});

export function formulasOf({ formulas }: Inputs): FormulaSpec[] {
  return formulas.trim() === "" ? [] : [{ file: { text: formulas, name: "formulas" } }];
}

const listOf = (text: string): string[] =>
  text
    .split(";")
    .map((each) => each.trim())
    .filter(Boolean);

/** Only what the page shows for the task. The library checks the names that it is given. */
export function optionsOf(inputs: Inputs): Options {
  const task = taskOf(inputs);
  const orNone = (text: string): string | undefined => text.trim() || undefined;
  const always = { ...LIMITS, solver: inputs.solver };
  if (task === "solve") return always;
  if (task === "compare") {
    const sides = { leftProcess: orNone(inputs.process), rightProcess: orNone(inputs.otherProcess) };
    return { ...always, ...sides, relation: inputs.relation, tau: listOf(inputs.tau) } as Options;
  }
  const logic = { ...always, logic: orNone(inputs.logic) as Options["logic"] };
  if (task === "sat") return QUESTIONS.includes(inputs.question) ? { ...logic, [inputs.question]: true } : logic;
  return {
    ...logic,
    ...(task === "check" ? { engine: inputs.engine } : { solver: undefined, keep: listOf(inputs.keep) }),
    process: orNone(inputs.process),
    deadlocks: orNone(inputs.deadlocks) as Options["deadlocks"],
    fair: listOf(inputs.fair),
    tau: listOf(inputs.tau),
  };
}

/** The option that picks the result which the page shows, where there may be several. */
export function chosen(inputs: Inputs): { only?: string } {
  const task = taskOf(inputs);
  const isSingle =
    task === "sat" ? ["together", "equivalent"].includes(inputs.question) : task === "solve" || task === "compare";
  return isSingle ? {} : { only: String(Number(inputs.result) + 1) };
}

export const foundModel = (json: Iterable<string>): InputSpec => ({
  text: [...json].join(""),
  name: "found",
  format: "json",
});
