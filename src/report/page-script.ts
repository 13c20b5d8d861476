// Runs in the report's page. Users' text reaches the document only through textContent.
/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import type { SectionData, StateView } from "./page-data.js";

const MARKS = [
  { sign: "✗", className: "no", title: "fails" },
  { sign: "✓", className: "yes", title: "holds" },
  { sign: "·", className: "open", title: "not needed for the verdict" },
];

function all(root: ParentNode, selector: string): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>(selector)];
}

/** Scrolls a box, and never the page, so that the item is in view. */
function reveal(item: Element | undefined, box: HTMLElement): void {
  if (!item) return;
  const [inner, outer] = [item.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += inner.left - outer.left - outer.width / 2;
}

/** Returns the function that moves along the trace. */
function animate(stage: HTMLElement): (by: number) => void {
  const { marked, states, rows } = JSON.parse(stage.dataset.section ?? "") as SectionData;
  const one = (selector: string): HTMLElement => all(stage, selector)[0];
  const drawing = one(".drawing");
  // Every drawing has the same ids, so they are taken out of the document.
  const drawn = new Map(all(drawing, "[id]").map((element) => [element.id, element]));
  for (const element of drawn.values()) element.removeAttribute("id");
  for (const title of all(drawing, "title")) title.remove();
  const items = all(stage, ".trace li");
  let position = 0;

  const inspect = ({ id, name, facts, truths }: StateView, ...alsoCurrent: (Element | undefined)[]): void => {
    for (const element of all(stage, ".current")) element.classList.remove("current");
    for (const element of [drawn.get(id), ...alsoCurrent]) element?.classList.add("current");
    one(".state .name").textContent = name;
    one(".state .facts").textContent = facts.join(", ");
    all(stage, ".state .mark").forEach((mark, index) => {
      const { sign, className, title } = MARKS[truths[index]];
      Object.assign(mark, { textContent: sign, className: `mark ${className}`, title });
    });
    reveal(drawn.get(id), drawing);
  };
  const goTo = (index: number): void => {
    if (rows.length === 0) return;
    position = Math.max(0, Math.min(rows.length - 1, index));
    inspect(rows[position], drawn.get(rows[position].via), items[position]);
    one("output").textContent = `${position + 1} / ${rows.length}`;
    one(".back").toggleAttribute("disabled", position === 0);
    one(".next").toggleAttribute("disabled", position === rows.length - 1);
    reveal(items[position], one(".trace ol"));
  };

  for (const id of marked) drawn.get(id)?.classList.add("evidence");
  for (const state of states) drawn.get(state.id)?.addEventListener("click", () => inspect(state));
  items.forEach((item, index) => item.addEventListener("click", () => goTo(index)));
  one(".back").addEventListener("click", () => goTo(position - 1));
  one(".next").addEventListener("click", () => goTo(position + 1));
  one(".zoom").addEventListener("click", () => {
    drawing.classList.toggle("zoomed");
    reveal(all(drawing, ".node.current")[0], drawing);
  });
  // A drawing that would be too small to read starts at its own size.
  const svg = drawing.querySelector("svg");
  const { width = 0, height = 0 } = svg?.viewBox.baseVal ?? {};
  if (height > 1.6 * drawing.clientHeight || width > 1.6 * drawing.clientWidth) drawing.classList.add("zoomed");
  goTo(0);
  return (by) => goTo(position + by);
}

const sections = all(document, "main > section");
const tabs = all(document, "nav button");
const movers = sections.map((section) => all(section, ".stage").map(animate)[0]);
let chosen = 0;

function choose(index: number): void {
  chosen = index;
  sections.forEach((section, at) => (section.hidden = at !== index));
  tabs.forEach((tab, at) => tab.setAttribute("aria-pressed", String(at === index)));
}

tabs.forEach((tab, index) => tab.addEventListener("click", () => choose(index)));
document.addEventListener("keydown", ({ key }) => {
  if (key === "ArrowRight" || key === "ArrowLeft") movers[chosen]?.(key === "ArrowRight" ? 1 : -1);
});
choose(
  Math.max(
    0,
    sections.findIndex((section) => section.classList.contains("verdict-false")),
  ),
);
