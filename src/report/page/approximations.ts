import type { ApproximationData } from "./data.js";
import { all, one } from "./dom.js";

function captionOf({ steps }: ApproximationData, at: number, changes: number): string {
  const { priority, iteration, stable } = steps[at];
  const [sign, start] = priority % 2 === 0 ? ["ν", "true"] : ["μ", "false"];
  const block = `${sign} block of priority ${priority}`;
  if (at === steps.length - 1) return `The solution, reached after ${steps.length} approximations.`;
  const head = `${at + 1} / ${steps.length}. `;
  if (iteration === 0) {
    const isAgain = steps.slice(0, at).some((step) => step.priority === priority);
    return `${head}The ${block} starts ${isAgain ? "again " : ""}from all ${start}${isAgain ? ", since an outer block has changed" : ""}.`;
  }
  if (stable) return `${head}Nothing changes in the ${block}: this is its fixpoint under the outer values.`;
  return `${head}Round ${iteration} of the ${block}: ${changes} ${changes === 1 ? "variable becomes" : "variables become"} ${start === "true" ? "false" : "true"}.`;
}

/** Colours every occurrence of a variable by its value in the chosen approximation. */
export function activateApproximations(view: HTMLElement, data: ApproximationData): void {
  const { blocks, steps } = data;
  const slider = one<HTMLInputElement>(view, "input");
  const occurrences = all(view, "var[data-variable]");

  const goTo = (index: number): void => {
    const at = Math.max(0, Math.min(steps.length - 1, index));
    const values = new Map<number, string>();
    const changed = new Set<number>();
    steps.slice(0, at + 1).forEach(({ priority, iteration, values: bits }, step) => {
      blocks[priority].forEach((variable, place) => {
        if (step === at && iteration > 0 && values.get(variable) !== bits[place]) changed.add(variable);
        values.set(variable, bits[place]);
      });
    });
    for (const each of occurrences) {
      const variable = Number(each.dataset.variable);
      each.className = `is-${values.has(variable) ? values.get(variable) === "1" : "open"}`;
      each.classList.toggle("changed", changed.has(variable) && each.parentElement?.previousSibling === null);
    }
    const isLast = at === steps.length - 1;
    for (const block of all(view, ".block"))
      block.classList.toggle("current", !isLast && Number(block.dataset.priority) === steps[at].priority);
    slider.valueAsNumber = at;
    one(view, ".caption").textContent = captionOf(data, at, changed.size);
    one(view, ".back").ariaDisabled = String(at === 0);
    one(view, ".next").ariaDisabled = String(isLast);
  };

  slider.oninput = () => goTo(slider.valueAsNumber);
  one(view, ".first").onclick = () => goTo(0);
  one(view, ".back").onclick = () => goTo(slider.valueAsNumber - 1);
  one(view, ".next").onclick = () => goTo(slider.valueAsNumber + 1);
  goTo(Infinity);
}
