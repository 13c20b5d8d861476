import { Budget } from "../../../bes/base/budget.js";
import { InputError } from "../../../bes/base/errors.js";
import { openInput } from "../../input/open.js";
import type { Section } from "../../report/section.js";
import { taskOf, type Inputs, type Task } from "../inputs.js";
import type { Event, Service, Verdict } from "../protocol.js";
import { chosen, runTask, type TaskResult } from "./tasks.js";

function detailOf({ stopped, value, stats: { engine = "explicit", solver } }: TaskResult, task: Task): string {
  if (stopped !== undefined) return stopped;
  if (value !== undefined && task === "check") return `least bound: ${value ?? "none"}`;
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
    detail: detailOf(result, task),
    figures: Object.entries(result.stats)
      .map((figure) => figure.join(": "))
      .join("\n"),
  };
}

async function sectionOf(inputs: Inputs): Promise<Section> {
  let section: Section | undefined;
  await runTask(inputs, { ...chosen(inputs), report: true, onSection: (given) => (section = given) });
  if (!section) throw new InputError("a limit stopped the work, so there is nothing to show");
  return section;
}

export function serviceFor(post: (event: Event) => void): Service {
  /** Opening another tab solves nothing again. */
  let last: { key: string; section: Section } | undefined;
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
      if (last?.key !== key) last = { key, section: await sectionOf(inputs) };
      const { views } = last.section;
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
