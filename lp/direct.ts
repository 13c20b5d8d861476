import { addCount, type Solution } from "../bes/solver.js";
import type { EquationSystem } from "../bes/system.js";
import { writeCertifiedRules } from "./encodings/certificate.js";
import { encodeProgram, firstAnswer, type ClingoContext } from "./clingo/run.js";
import { RuleText } from "./encodings/rule-text.js";
import { countRules, valuesOfModel } from "./rules.js";

/** Runs the program of `export --to asp` in one call, showing every variable's atom in place of `holds`. */
export async function solveDirectly(system: EquationSystem, context: ClingoContext): Promise<Solution> {
  const { budget, stats } = context;
  const text = new RuleText(system, { name: String });
  function* pieces(): Iterable<string> {
    yield "#show.\n";
    for (let variable = 0; variable < system.size; variable++) yield `#show ${variable} : ${text.atom(variable)}.\n`;
    yield* writeCertifiedRules(system, text, budget);
  }
  addCount(stats, "clingoRules", countRules(system));
  const program = encodeProgram(pieces(), budget);
  const atoms = await firstAnswer({ format: "text", program, flags: ["--warn=none"] }, context);
  addCount(stats, "clingoAtoms", system.size);
  return { values: valuesOfModel(system, atoms) };
}
