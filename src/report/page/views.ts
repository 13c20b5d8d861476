import { activateApproximations } from "./approximations.js";
import type { ApproximationData, GameData, Highlight, TraceData } from "./data.js";
import { all, button, element } from "./dom.js";
import { Figure } from "./figure.js";
import { activateGame } from "./game.js";
import { activateTrace } from "./trace.js";

/** Brings a rendered view to life. */
export function activate(panel: HTMLElement): void {
  const [figure] = all(panel, "figure").map((each) => new Figure(each));
  for (const view of all(panel, "[data-trace], [data-game], [data-approximations], [data-removed]")) {
    const { trace, game, approximations, removed } = view.dataset;
    if (trace) activateTrace(view, JSON.parse(trace) as TraceData, figure);
    if (game) activateGame(view, JSON.parse(game) as GameData, figure);
    if (removed) figure.mark("removed", JSON.parse(removed) as Highlight[]);
    if (approximations) activateApproximations(view, JSON.parse(approximations) as ApproximationData);
  }
}

/** A row of tabs, with the chosen one selected at once. */
export function tabList(titles: readonly string[], chosen: number, onChoose: (index: number) => void): HTMLElement {
  const choose = (index: number): void => {
    tabs.forEach((tab, at) => (tab.ariaSelected = String(at === index)));
    onChoose(index);
  };
  const tabs = titles.map((title, index) =>
    Object.assign(
      button("", () => choose(index), title),
      { role: "tab" },
    ),
  );
  choose(chosen);
  return Object.assign(element("div", "tabs", ...tabs), { role: "tablist" });
}

/** The left and right arrow keys press the visible view's Back and Next, unless the focus has a use for them. */
export function followArrowKeys(): void {
  document.addEventListener("keydown", ({ key, target, altKey, metaKey }) => {
    if (altKey || metaKey || (key !== "ArrowRight" && key !== "ArrowLeft")) return;
    if ((target as Element).closest("input, select, [contenteditable], .zoomed")) return;
    all(document, key === "ArrowRight" ? ".next" : ".back")
      .find(({ offsetParent }) => offsetParent !== null)
      ?.click();
  });
}
