import { inlineSvg, markup, page } from "../report/html.js";
import { csvOf } from "./csv.js";
import type { RunRecord } from "./records.js";
import { summaryRows } from "./summary.js";

const STYLE = `
body { max-width: 1560px; margin: 1.5rem auto; padding: 0 1rem; color: #1c2430; font: 16px/1.4 system-ui, sans-serif; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 34rem), 1fr)); gap: 1.5rem; margin-bottom: 2rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 0.7rem; border-bottom: 1px solid #d9dee6; text-align: right; }
th:first-child, td:first-child { text-align: left; }`;

/** The CSV file, the HTML page and each plot of an experiment, by file name. */
export async function experimentFiles(records: readonly RunRecord[]): Promise<Map<string, string>> {
  const charts = (await import("./plots.js")).chartsOf(records);
  const [header, ...rows] = summaryRows(records);
  const decided = records.filter(({ status }) => status === "ok").length;
  const body = markup`<h1>mubes experiment</h1>
<p>${decided} of ${records.length} runs gave a verdict. Times are for making and solving the equations, as medians over
repeats and seeds. A band spans the runs that gave a verdict, and × marks where the median run gave none.</p>
<div class="charts">${charts.map(({ svg }) => inlineSvg(svg))}</div>
<table><thead><tr>${header.map((text) => markup`<th>${text}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((text) => markup`<td>${text}</td>`)}</tr>`)}</tbody></table>`;
  return new Map([
    ["results.csv", csvOf(records)],
    ["report.html", page("mubes experiment", STYLE, body)],
    ...charts.map(({ name, svg }) => [`${name}.svg`, svg] as const),
  ]);
}
