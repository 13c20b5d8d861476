import { addCount, type Solution } from "../bes/solver.js";
import type { EquationSystem } from "../bes/system.js";
import { runClingo, type ClingoContext } from "./clingo/run.js";
import { SelfProvingProgram } from "./ground/self-proving.js";
import { findLevels } from "./preferred/levels.js";
import { countRules, valuesOfModel } from "./rules.js";

/** Solves a program whose every stable model is the solution with a proof of it. It takes one call, or rarely two. */
export async function solveDirectly(system: EquationSystem, context: ClingoContext): Promise<Solution> {
  const { budget, stats } = context;
  const levels = findLevels(system, budget);
  for (const usesStages of levels.depth.includes(2) ? [true, false] : [false]) {
    addCount(stats, "clingoRules", countRules(system));
    const program = new SelfProvingProgram(system, levels, budget, usesStages).write();
    const [atoms] = (await runClingo({ format: "aspif", program, models: 1, flags: [] }, context)).answers;
    if (!atoms) continue;
    addCount(stats, "clingoAtoms", system.size);
    return { values: valuesOfModel(system, atoms) };
  }
  throw new Error("clingo found no proof of the solution");
}
