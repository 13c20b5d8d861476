import type { Highlight, StateData, TraceData } from "./data.js";
import { all, one, reveal } from "./dom.js";
import type { Figure } from "./figure.js";

const MARKS = [
  { textContent: "✗", className: "mark no", title: "fails" },
  { textContent: "✓", className: "mark yes", title: "holds" },
  { textContent: "·", className: "mark open", title: "not needed for the verdict" },
];

/** Steps along the trace, and shows what holds in the chosen state. */
export function activateTrace(stage: HTMLElement, { marked, states, rows }: TraceData, figure: Figure): void {
  const items = all(stage, ".trace li");
  let position = 0;

  const inspect = ({ id, name, facts, truths }: StateData, via?: Highlight, item?: HTMLElement): void => {
    figure.mark("current", [{ id }, via]);
    for (const each of items) each.classList.toggle("current", each === item);
    one(stage, ".state .name").textContent = name;
    one(stage, ".state .facts").textContent = facts.join(", ");
    all(stage, ".state .mark").forEach((mark, index) => Object.assign(mark, MARKS[truths[index]]));
  };
  const show = (index: number): void => {
    if (rows.length === 0) return;
    position = Math.max(0, Math.min(rows.length - 1, index));
    inspect(rows[position], rows[position].via, items[position]);
    one(stage, ".position").textContent = `${position + 1} / ${rows.length}`;
    one(stage, ".back").ariaDisabled = String(position === 0);
    one(stage, ".next").ariaDisabled = String(position === rows.length - 1);
    reveal(items[position], one(stage, ".trace ol"));
  };
  const goTo = (index: number): void => {
    show(index);
    figure.follow(rows[position]?.id);
  };

  figure.mark("evidence", marked);
  for (const state of states) figure.onClick(state.id, () => inspect(state));
  items.forEach((item, index) => (item.onclick = () => goTo(index)));
  one(stage, ".back").onclick = () => goTo(position - 1);
  one(stage, ".next").onclick = () => goTo(position + 1);
  show(0);
}
