import { addCount, type Solution } from "../bes/solver.js";
import type { EquationSystem } from "../bes/system.js";
import { runClingo, type ClingoContext } from "./clingo/run.js";
import { SelfProvingProgram } from "./ground/self-proving.js";
import { findLevels } from "./preferred/levels.js";
import { countRules, valuesOfModel } from "./rules.js";

/** Random systems need about log n stages, and now and then a few more. The last try, with ranks, cannot fail. */
const STAGES_PER_BIT = [1, 2, 0];

/** Solves a program whose every stable model is the solution with a proof of it. It takes one call, or rarely up to three. */
export async function solveDirectly(system: EquationSystem, context: ClingoContext): Promise<Solution> {
  const { budget, stats } = context;
  const levels = findLevels(system, budget);
  for (const stagesPerBit of levels.depth.includes(2) ? STAGES_PER_BIT : [0]) {
    addCount(stats, "clingoRules", countRules(system));
    const program = new SelfProvingProgram(system, levels, budget, stagesPerBit).write();
    const [atoms] = (await runClingo({ format: "aspif", program, models: 1, flags: [] }, context)).answers;
    if (!atoms) continue;
    addCount(stats, "clingoAtoms", system.size);
    return { values: valuesOfModel(system, atoms) };
  }
  throw new Error("clingo found no proof of the solution");
}
