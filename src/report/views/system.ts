import { InputError, LimitError } from "../../../bes/base/errors.js";
import { writeDot } from "../../../bes/formats/dot-writer.js";
import { TRUE, UNKNOWN, type Solved } from "../../../bes/solver.js";
import type { Naming, Problem, Variable } from "../../../bes/system.js";
import { svgOf } from "../../draw/svg.js";
import type { Run } from "../../pipeline/run.js";
import { solveSystem } from "../../pipeline/solving.js";
import { markup, type Html } from "../html.js";
import { notice, sideRun, type ReportOptions, type View } from "../section.js";
import { equationsView, type ShownSystem } from "./equations.js";
import { figure } from "./figure.js";
import { programView, stableModelsView } from "./program.js";

export type { ShownSystem };

export const MAX_WHOLE_SYSTEM = 5000;
const MAX_SIDE_WORK = 1 << 21;
const MAX_DRAWN = { variables: 200, edges: 500 };

/** The system that `make` builds, solved. Undefined if it is large, or cannot be built. */
export async function solvedIfSmall(make: (side: Run) => Promise<Problem>, run: Run): Promise<ShownSystem | undefined> {
  const side = sideRun(run, MAX_WHOLE_SYSTEM);
  try {
    return await side.budget.sliceAsync({ work: MAX_SIDE_WORK }, async () => {
      const problem = await make(side);
      const { values } = (await solveSystem(problem.system, problem.naming, side, {})).solution;
      return { problem, values, isWhole: true, notes: side.collected.map(({ message }) => message) };
    });
  } catch (error) {
    if (error instanceof LimitError || error instanceof InputError) return undefined;
    throw error;
  }
}

/** As much of a system as its solver explored. */
export function explored({ system, solution: { values } }: Solved, root: Variable, naming: Naming): ShownSystem {
  return { problem: { system, root, naming }, values, isWhole: !values.includes(UNKNOWN), notes: [] };
}

async function graphView({ problem, values }: ShownSystem): Promise<Html> {
  const { size, start } = problem.system;
  if (size > MAX_DRAWN.variables || start[size] > MAX_DRAWN.edges)
    return notice(`The graph is drawn up to ${MAX_DRAWN.variables} variables and ${MAX_DRAWN.edges} dependencies.`);
  const svg = (await svgOf(writeDot(problem, false))).replace(
    /<g id="v(\d+)" class="node/g,
    (tag, variable: string) => {
      const value = values[Number(variable)];
      return value === UNKNOWN ? tag : `${tag} ${value === TRUE ? "is-true" : "is-false"}`;
    },
  );
  return figure(
    svg,
    markup`An arrow leads to each operand. The double border marks the verdict. Point at a variable for its meaning.`,
    [
      ["box", "conjunction"],
      ["round", "disjunction"],
      ["is-true", "true"],
      ["is-false", "false"],
    ],
  );
}

/** From the equations to their stable models. Listing those starts clingo, which a report does only if the check did. */
export function systemViews(shown: () => Promise<ShownSystem>, run: Run): View[] {
  const { solver, onSection }: Run["options"] & ReportOptions = run.options;
  const views: View[] = [
    { title: "Equations", render: async () => equationsView(await shown(), run.budget) },
    { title: "Graph", render: async () => graphView(await shown()) },
    { title: "Logic program", render: async () => programView(await shown()) },
  ];
  const stable = { title: "Stable models", render: async () => stableModelsView(await shown(), run) };
  return onSection || (typeof solver === "string" && solver.startsWith("asp")) ? [...views, stable] : views;
}
