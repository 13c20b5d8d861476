// The script of a report: it shows one result, and one of its views, at a time.
import { all, one } from "./dom.js";
import { activate, followArrowKeys, tabList } from "./views.js";

const sections = all(document, "main > section");
const verdicts = all(document, "nav button");
const activated = new Set<HTMLElement>();
let openTitle: string | null = null;

function choose(index: number): void {
  sections.forEach((section, at) => (section.hidden = at !== index));
  verdicts.forEach((verdict, at) => (verdict.ariaPressed = String(at === index)));
  const panels = all(sections[index], "[role=tabpanel]");
  const titles = panels.map(({ ariaLabel }) => ariaLabel ?? "");
  const tabs = tabList(titles, Math.max(0, titles.indexOf(openTitle ?? "")), (chosen) => {
    openTitle = titles[chosen];
    panels.forEach((panel, at) => (panel.hidden = at !== chosen));
    if (!activated.has(panels[chosen])) activate(panels[chosen]);
    activated.add(panels[chosen]);
  });
  sections[index].querySelector(".tabs")?.remove();
  one(sections[index], "h2").after(tabs);
}

verdicts.forEach((verdict, index) => (verdict.onclick = () => choose(index)));
followArrowKeys();
choose(
  Math.max(
    0,
    sections.findIndex(({ classList }) => classList.contains("verdict-false")),
  ),
);
