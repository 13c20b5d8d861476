// Views of what `sat` and `repair` find.
import { abridged } from "../../../bes/base/printable.js";
import { Steps, type Model } from "../../../translate/model/model.js";
import { edgeId, stepLabel } from "../../draw/model-dot.js";
import { markup, type Html } from "../html.js";
import type { Highlight } from "../page/data.js";
import { counted } from "./equations.js";
import { drawModel } from "./excerpt.js";
import { figure } from "./figure.js";

const MAX_LISTED = 50;

interface NamedStep {
  readonly from: string;
  readonly action: string;
  readonly to: string;
}

export async function modelView(model: Model, about: string): Promise<Html> {
  const { svg, isWhole } = await drawModel(model);
  return figure(svg, `${about}${isWhole ? "" : " Only its start is drawn."}`, [["start", "initial state"]]);
}

/** The model as it was, with the steps that the repair removes. */
export async function repairView(model: Model, removed: readonly NamedStep[], isMinimal: boolean): Promise<Html> {
  const { svg, states, isWhole } = await drawModel(model);
  const keyOf = ({ from, action, to }: NamedStep): string => JSON.stringify([from, action, to]);
  const keys = new Set(removed.map(keyOf));
  const highlights: Highlight[] = [];
  const window = new Steps();
  for (const state of states) {
    model.steps(state, window);
    for (let step = window.first; step < window.end; step++) {
      const [label, target] = [model.labels[window.labels[step]], window.targets[step]];
      if (keys.has(keyOf({ from: model.stateName(state), action: label.action, to: model.stateName(target) })))
        highlights.push({ id: edgeId(state, target), line: stepLabel(label) });
    }
  }
  const items = removed
    .slice(0, MAX_LISTED)
    .map(
      ({ from, action, to }) =>
        markup`<li><code>${abridged(`${from} ${action === "" ? "" : `-${action}`}-> ${to}`, 200)}</code></li>`,
    );
  const heading =
    removed.length === 0
      ? "The formula holds as it is."
      : `Remove ${counted(removed.length, "step")}, and the formula holds.`;
  return markup`<div class="stage" data-removed="${JSON.stringify(highlights)}">
${figure(svg, `${isWhole ? "The" : "The start of the"} model before the repair.`, [
  ["start", "initial state"],
  ["removed", "removed"],
])}
<div class="card play"><h3>${heading}</h3><ul class="log">${items}</ul>${removed.length > MAX_LISTED && "…"}
<p class="aside">${isMinimal ? "No fewer will do, if every reachable state is to keep a step." : "A limit stopped the search, so fewer may do."} Any further tabs show the repaired model.</p></div></div>`;
}
