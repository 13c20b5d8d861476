import { abridged } from "../../bes/base/printable.js";
import type { Result, Run } from "../pipeline/run.js";
import { SCRIPT, STYLE } from "./assets.js";
import { markup, page, type Html } from "./html.js";
import { rendered, type ReportOptions, type Section } from "./section.js";

const MAX_NOTES = 50;

function badge(holds: boolean | null): Html {
  const word = String(holds ?? "unknown");
  return markup`<span class="badge ${word}">${word}</span>`;
}

/** One page for all the results of a command. */
export class Report {
  private readonly sections: { result: Result; body: Html }[] = [];

  constructor(
    private readonly title: string,
    private readonly options: ReportOptions,
  ) {}

  async add(section: Section): Promise<void> {
    if (this.options.onSection) return this.options.onSection(section);
    const { result, text = result.name, views } = section;
    const panels: Html[] = [];
    for (const view of views)
      panels.push(markup`<div role="tabpanel" aria-label="${view.title}">${await rendered(view)}</div>`);
    const heading = abridged(text === result.name ? text : `${result.name}: ${text}`, 400);
    const bound =
      result.value !== undefined && markup` <span class="aside">least bound: ${result.value ?? "none"}</span>`;
    this.sections.push({
      result,
      body: markup`<h2>${badge(result.holds)}<code>${heading}</code>${bound}</h2>${panels}`,
    });
  }

  /** Undefined if the sections went to `onSection`. */
  finish({ collected }: Run): string | undefined {
    if (this.options.onSection) return undefined;
    const { sections, title } = this;
    const holding = sections.filter(({ result }) => result.holds).length;
    const body = markup`<header><h1>${title}</h1><p>${sections.length > 1 && `${holding} of ${sections.length} hold · `}checked by mubes</p></header>
<nav class="verdicts" aria-label="Verdicts">${sections.map(
      ({ result }) =>
        markup`<button type="button">${badge(result.holds)}<code>${abridged(result.name, 70)}</code></button>`,
    )}</nav>
<ul class="messages">${collected.slice(0, MAX_NOTES).map(({ kind, message }) => markup`<li class="${kind}"><b>${kind}:</b> ${abridged(message, 400)}</li>`)}</ul>
<main>${sections.map(({ result, body }) => markup`<section class="views verdict-${String(result.holds)}">${body}</section>`)}</main>`;
    return page(`${title} · mubes`, STYLE, body, SCRIPT);
  }
}

/** The page for one result. */
export async function reportOf(section: Section, run: Run): Promise<string | undefined> {
  const report = new Report(section.result.name, run.options as ReportOptions);
  await report.add(section);
  return report.finish(run);
}
