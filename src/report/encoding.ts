import { summarise } from "../../bes/analysis/summary.js";
import { TRUE, UNKNOWN } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { abridged } from "../../bes/base/printable.js";
import { writeLp } from "../../lp/encodings/export-lp.js";
import type { Node } from "../../translate/modal/modal-system.js";
import type { Decision } from "../engines/explicit/decide.js";
import { markup, type Html } from "./html.js";

const MAX_ROWS = 60;
const MAX_PROGRAM_LENGTH = 30_000;

const figure = (count: number): string => count.toLocaleString("en");

/** The equation system by blocks of one priority, highest first, with a row for each subformula. */
export function blocksSection({ product, solved }: Decision, budget: Budget): Html {
  const { system, solution } = solved;
  const counts = new Map<Node, { node: Node; priority: number; variables: number; trues: number }>();
  for (let variable = 0; variable < system.size; variable++) {
    if (solution.values[variable] === UNKNOWN) continue;
    const node = product.nodeOf(variable);
    let row = counts.get(node);
    if (!row) counts.set(node, (row = { node, priority: system.priorities[variable], variables: 0, trues: 0 }));
    row.variables++;
    if (solution.values[variable] === TRUE) row.trues++;
  }
  const rows = [...counts.values()].sort((a, b) => b.priority - a.priority);
  const summary = summarise(system, budget);
  return markup`<details open class="card blocks"><summary>Blocks of the equation system</summary>
<p>${figure(summary.variables)} variables and ${figure(summary.edges)} dependencies, in ${figure(summary.components)} components.
Alternation depth within a component: ${summary.componentAlternationDepth}. On a cycle, the block of the highest priority decides.</p>
<table><thead><tr><th>Block</th><th>Name</th><th>Stands for</th><th>Variables</th><th>True</th></tr></thead><tbody>
${rows.slice(0, MAX_ROWS).map(({ node, priority, variables, trues }, index) => {
  const opens = index === 0 || rows[index - 1].priority !== priority;
  const { name, text } = product.describe(node);
  return markup`<tr class="${opens && "opens"}"><td>${opens && `${priority % 2 === 0 ? "ν" : "μ"} ${priority}`}</td><td>${name}</td>
<td><code>${abridged(text, 200)}</code></td><td>${figure(variables)}</td><td>${figure(trues)}</td></tr>`;
})}
</tbody></table>${rows.length > MAX_ROWS && markup`<p>… and ${figure(rows.length - MAX_ROWS)} more.</p>`}</details>`;
}

export function programSection({ product, solved, root }: Decision): Html {
  let program = "";
  let isCut = false;
  for (const piece of writeLp({ system: solved.system, root, naming: product })) {
    if ((isCut = program.length > MAX_PROGRAM_LENGTH)) break;
    program += piece;
  }
  const isPartial = solved.solution.values.includes(UNKNOWN);
  return markup`<details class="card program"><summary>Logic program</summary>
${isPartial && markup`<p>The solver stopped early. This is the part that it explored; an unexplored variable depends on itself.</p>`}
<pre>${program}</pre>${isCut && markup`<p>The program goes on: <code>mubes export --to lp</code> writes all of it.</p>`}</details>`;
}
