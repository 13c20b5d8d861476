import { Budget } from "../../../bes/base/budget.js";
import { openInput } from "../../input/open.js";
import type { View } from "../../report/section.js";
import { taskOf, type Inputs } from "../inputs.js";
import type { Event, Service, Verdict } from "../protocol.js";
import { runTask, type TaskResult } from "./tasks.js";

const SAT_ANSWERS: Readonly<Record<string, string>> = {
  each: "satisfiable",
  valid: "valid",
  together: "satisfiable",
  equivalent: "equivalent",
};

function detailOf({ holds, stopped, value, conflict, stats }: TaskResult, inputs: Inputs): string {
  const { engine = "explicit", solver } = stats;
  const task = taskOf(inputs);
  if (stopped !== undefined) return stopped;
  if (task === "repair") return holds ? `steps to remove: ${value}` : "no repair";
  if (task === "sat")
    return `${holds ? "" : "not "}${SAT_ANSWERS[inputs.question]}${conflict ? `: ${conflict.join(", ")} conflict` : ""}`;
  if (value !== undefined) return `least bound: ${value ?? "none"}`;
  if (String(solver).startsWith("asp")) return "by clingo";
  return engine === "explicit" ? "" : `${engine} engine`;
}

function verdictOf(result: TaskResult, inputs: Inputs): Verdict {
  const task = taskOf(inputs);
  const { relation } = inputs;
  const comparison = relation === "simulation" ? "right simulates left" : `${relation} bisimilarity`;
  return {
    name: task === "solve" ? "the initial variable" : task === "compare" ? comparison : result.name,
    holds: result.holds,
    detail: detailOf(result, inputs),
    figures: Object.entries(result.stats)
      .map((figure) => figure.join(": "))
      .join("\n"),
  };
}

export function serviceFor(post: (event: Event) => void): Service {
  /** Opening another tab solves nothing again. */
  let last: { key: string; views: readonly View[] } | undefined;
  return {
    async decide(inputs) {
      await runTask(inputs, {
        onResult: (result) => post({ verdict: verdictOf(result, inputs) }),
        onNote: (message) => post({ message }),
        onProgress: (activity) => post({ activity }),
      });
    },
    async view(inputs) {
      const key = JSON.stringify({ ...inputs, view: "" });
      if (last?.key !== key) last = { key, views: await (await import("./views.js")).viewsOf(inputs) };
      const { views } = last;
      const titles = views.map(({ title }) => title);
      const open = Math.max(0, titles.indexOf(inputs.view));
      const { rendered } = await import("../../report/section.js");
      return { titles, open, markup: (await rendered(views[open])).markup };
    },
    download: async (inputs, what) =>
      (await import("./downloads.js")).download(inputs, what, (message) => post({ message })),
    decode: async (text, name) => (await openInput({ text, name }, new Budget({ maxUnpacked: 50 })).source()).text,
  };
}
