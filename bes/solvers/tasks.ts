import { predecessors } from "../analysis/predecessors.js";
import { Budget } from "../base/budget.js";
import type { Solution, Tasks } from "../solver.js";
import { solver } from "./strategy-improvement.js";

/** What a second core runs. The thread that asked keeps the limits, and stops it. */
export const TASKS: Tasks = {
  predecessors: (edges) => predecessors(edges, new Budget()),
  improveStrategies: (system) =>
    solver.solve(system, { options: {}, budget: new Budget(), stats: {} }) as Required<Solution>,
};
