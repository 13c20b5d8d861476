import { Budget } from "../../bes/base/budget.js";
import { Source } from "../../bes/base/source.js";
import { check, type CheckOptions } from "../../src/api/check.js";
import { parseMuFormulas } from "../../translate/logics/mu/index.js";
import { modelOf } from "../support/models.js";

export function parsed(text: string) {
  const warnings: string[] = [];
  const notes = { warn: (message: string) => warnings.push(message), note: () => {} };
  const [formula] = parseMuFormulas(new Source("formula", text), { isFile: true, budget: new Budget(), notes });
  return { formula, warnings };
}

/** A model whose one run has these labels, and then stops. */
export const runOf = (...actions: string[]) =>
  modelOf({
    states: [[], ...actions.map(() => [])],
    transitions: actions.map((action, from) => ({ from, to: from + 1, action })),
  });

/** A model of one state, with a loop for each label. */
export const loopsOf = (...actions: string[]) =>
  modelOf({ states: [["p"]], transitions: actions.map((action) => ({ from: 0, to: 0, action })) });

export async function outcome(model: Parameters<typeof check>[0], text: string, options: CheckOptions = {}) {
  const { results, notes } = await check(model, [text], { logic: "mu", ...options });
  return { ...results[0], notes: notes.map(({ message }) => message) };
}

export const verdict = async (...args: Parameters<typeof outcome>) => (await outcome(...args)).holds;
