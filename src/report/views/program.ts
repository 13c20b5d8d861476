import { writeLp } from "../../../lp/encodings/export-lp.js";
import type { StableModel } from "../../../lp/preferred/stable-models.js";
import { host } from "../../host/index.js";
import type { Run } from "../../pipeline/run.js";
import { markup, type Content, type Html } from "../html.js";
import { notice } from "../section.js";
import { counted, type ShownSystem } from "./equations.js";

const MAX_PROGRAM_LENGTH = 30_000;
const MAX_MODELS = 12;
const MAX_MODEL_VARIABLES = 1000;
const MAX_ATOMS = 150;

function highlighted(line: string): Content {
  if (line.startsWith("%")) return markup`<span class="comment">${line}</span>\n`;
  const parts = line.split(/(:-|\bnot\b|#false)/);
  return [parts.map((part, index) => (index % 2 === 0 ? part : markup`<span class="keyword">${part}</span>`)), "\n"];
}

export function programView({ problem, isWhole }: ShownSystem): Html {
  let program = "";
  let isCut = false;
  for (const piece of writeLp(problem)) {
    if ((isCut = program.length > MAX_PROGRAM_LENGTH)) break;
    program += piece;
  }
  return markup`<div class="card program">${[
    !isWhole &&
      markup`<p class="aside">The solver stopped early. This is the part that it explored; an unexplored variable depends on itself.</p>`,
    markup`<pre>${program.trimEnd().split("\n").map(highlighted)}</pre>`,
    isCut && markup`<p class="aside">The program goes on: the export <code>lp</code> has all of it.</p>`,
  ]}</div>`;
}

function modelCard({ atoms, trueVariables, preferred, loses }: StableModel, root: string): Html {
  const needless = new Set(loses?.atoms);
  const holds = String(trueVariables.includes(root));
  const why =
    loses &&
    `Rejected at level ${loses.level} (${loses.sign === "nu" ? "ν" : "μ"}): with the outer levels as they are here, the inner rules can do without the underlined atoms.`;
  return markup`<div class="card stable ${preferred && "preferred"}"><h3>${preferred ? "★ Preferred" : "Stable, but not preferred"}
<span class="aside">here <code>${root}</code> is</span> <span class="badge ${holds}">${holds}</span></h3>${why && markup`<p class="aside">${why}</p>`}
<p class="atoms">{ ${atoms.slice(0, MAX_ATOMS).map((atom) => markup`<code class="${needless.has(atom) && "needless"}">${atom}</code> `)}${atoms.length > MAX_ATOMS && "… "}}${atoms.length === 0 && markup` <span class="aside">no atom holds</span>`}</p></div>`;
}

export async function stableModelsView({ problem, isWhole }: ShownSystem, run: Run): Promise<Html> {
  if (!isWhole || problem.system.size > MAX_MODEL_VARIABLES)
    return notice(`Stable models are listed for systems of up to ${MAX_MODEL_VARIABLES} variables.`);
  const { listModels } = await import("../../../lp/preferred/stable-models.js");
  const { options, budget } = run;
  const context = { options, budget, stats: {}, clingo: await host.openClingo(options.clingo) };
  const { models, complete } = await listModels(problem, MAX_MODELS, context);
  const found = complete ? counted(models.length, "stable model") : `more than ${MAX_MODELS} stable models`;
  const why =
    models.length === 1
      ? "It is the solution of the equations."
      : "The solution of the equations is the preferred one, in which no level holds an atom that it can do without.";
  return markup`<p class="aside">clingo finds ${found}. ${why} A <code>p</code> atom says that a μ-variable is true, and a <code>q</code> atom that a ν-variable is false.</p>
${models.map((model) => modelCard(model, problem.naming.name(problem.root)))}`;
}
